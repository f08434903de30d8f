import { NONE } from '../../../base/lists.js';
import { constantGate } from '../../../logic/gate.js';
import type { Signal } from '../../module.js';
import type { Netlist } from '../../netlist.js';
import type { Register } from '../../register.js';
import { momentOf, type Phase } from '../../timeline.js';
import { FALSE_WIRE, TRUE_WIRE, truthOf } from './fold.js';
import { type Roles, rolesOf } from './roles.js';
import { Stepper } from './stepper.js';
import { SymbolicState } from './symbolic-state.js';
import { identityGate, UnrolledBuilder } from './unrolled-builder.js';

/** How registers start, where not as they declare. */
export type Init = 'free' | 'zero';

/** Simulates a netlist with signals in place of values, a cycle at a time. */
export class Unroller {
  readonly tape: UnrolledBuilder;
  readonly stepper: Stepper;
  readonly frames: Int32Array[] = [];
  readonly powerUps = new Map<Signal, Signal>();
  readonly #instant: SymbolicState;
  readonly #roles: Roles;

  constructor(
    readonly base: Netlist,
    readonly clocks: readonly Signal[],
    init: Init | undefined,
  ) {
    const roles = rolesOf(base);
    this.#roles = { ...roles, inputs: roles.inputs.filter((signal) => !clocks.includes(signal)) };
    this.tape = new UnrolledBuilder(base);
    this.#instant = new SymbolicState(this.tape);
    this.stepper = new Stepper(this.#instant, clocks, roles.feedback);
    for (const clock of clocks) this.tape.constant(FALSE_WIRE, clock);
    this.#enter(0, 'start');
    for (const [index, register] of base.registers.entries()) this.#powerUp(register, index, init);
    for (const cell of roles.feedback) this.#holdAtPowerUp(base.pins.last(cell));
  }

  /** Moves the clock, which ends a cycle once it has risen and fallen. */
  tick(phase: 'rise' | 'fall'): void {
    this.#enter(this.frames.length - 1, phase);
    this.stepper.step(phase === 'rise' ? TRUE_WIRE : FALSE_WIRE);
  }

  /** Sets new inputs, and gives the signals their values. */
  startCycle(): void {
    const { tape, stepper, frames } = this;
    const cycle = frames.length;
    frames.push(frames.at(-1)?.slice() ?? new Int32Array(this.base.alphabets.length).map((_, signal) => signal));
    this.#enter(cycle, 'cycle');
    for (const input of this.#roles.inputs) this.#instant.set(input, this.#renew(input));
    for (const cell of this.#roles.unknowns) {
      const output = this.base.pins.last(cell);
      this.#instant.set(output, this.#renew(output));
      tape.copy(cell, frames[cycle]);
    }
    this.#enter(cycle, 'start');
    stepper.step(FALSE_WIRE);
    this.#enter(cycle, 'cycle');
    this.#nameValues();
  }

  #enter(cycle: number, phase: Phase): void {
    this.tape.moment = momentOf(cycle, phase);
  }

  #powerUp({ kind, q, loads, initial }: Register, index: number, init: Init | undefined): void {
    const { alphabets, logic } = this.base;
    if (kind === 'latch' || loads.length > 0) this.#holdAtPowerUp(q);
    else this.#instant.set(q, q);
    const zero = alphabets[q] === logic.alphabet ? logic.falseValue : (alphabets[q].parse('0') ?? 0);
    const value = init === undefined ? initial : init === 'zero' ? zero : undefined;
    if (value !== undefined) this.tape.add(constantGate(alphabets[q], value), [this.#instant.wires[q]], NONE, index);
  }

  #holdAtPowerUp(state: Signal): void {
    const signal = this.tape.signal(state);
    this.powerUps.set(state, signal);
    this.#instant.set(state, signal);
  }

  /** Gives one of the base's signals its own in the latest cycle. */
  #renew(signal: Signal): Signal {
    const frame = this.frames[this.frames.length - 1];
    if (this.frames.length > 1) frame[signal] = this.tape.signal(signal);
    return frame[signal];
  }

  /** The cycle's one copy of the circuit, in which every signal is its own, so that it can be given and explained. */
  #nameValues(): void {
    const { base, tape } = this;
    const { gates, feedback, constraints } = this.#roles;
    const { starts, items } = base.pins;
    const [frame, previous] = [this.frames[this.frames.length - 1], this.frames.at(-2)];
    for (const [index, { q, kind }] of base.registers.entries()) this.#nameState(q, kind, NONE, index);
    for (const cell of feedback) this.#nameState(base.pins.last(cell), 'loop', cell, NONE);
    for (const cell of gates) {
      const last = starts[cell + 1] - 1;
      let pin = starts[cell];
      while (previous && pin < last && frame[items[pin]] === previous[items[pin]]) pin++;
      if (!previous || pin < last) {
        this.#renew(items[last]);
        tape.copy(cell, frame);
      }
      this.#instant.adopt(cell, frame[items[last]]);
    }
    for (const cell of feedback) this.#instant.assume(cell, frame[base.pins.last(cell)]);
    for (const cell of constraints) tape.copy(cell, frame);
    this.stepper.catchUp();
  }

  #nameState(state: Signal, holder: string, cell: number, register: number): void {
    const { tape, frames } = this;
    const cycle = frames.length - 1;
    const held = this.#instant.wires[state];
    if (cycle === 0 && held === state) return;
    const moments = tape.signalMoments.items;
    if (cycle > 0 && tape.baseSignals.items[held] === state && moments[held] === momentOf(cycle, 'start')) {
      // A reset or an open latch has just made this value, and for nothing else.
      moments[held] = tape.moment;
      frames[cycle][state] = held;
      return;
    }
    const signal = this.#renew(state);
    if (truthOf(held) !== undefined) tape.constant(held, signal, register);
    else tape.add(identityGate(holder, tape.alphabets[signal]), [held, signal], cell, register);
    this.#instant.set(state, signal);
  }
}
