import { NONE } from '../../../base/lists.js';
import { constantGate } from '../../../logic/gate.js';
import type { Signal } from '../../module.js';
import type { Netlist } from '../../netlist.js';
import type { Register } from '../../register.js';
import { momentOf, type Phase, SETTLED } from '../../timeline.js';
import { FALSE_WIRE, TRUE_WIRE, truthOf } from './fold.js';
import { type Roles, rolesOf } from './roles.js';
import { Stepper } from './stepper.js';
import { SymbolicState } from './symbolic-state.js';
import { identityGate, UnrolledBuilder } from './unrolled-builder.js';

/** How registers start, where not as they declare. */
export type Init = 'free' | 'zero';

/** Simulates a netlist with signals in place of values, a cycle at a time. */
export class Unroller {
  readonly builder: UnrolledBuilder;
  readonly stepper: Stepper;
  readonly frames: Int32Array[] = [];
  readonly powerUps = new Map<Signal, Signal>();
  readonly #symbolic: SymbolicState;
  readonly #roles: Roles;

  constructor(
    readonly base: Netlist,
    readonly clocks: readonly Signal[],
    init: Init | undefined,
    stirs?: number,
  ) {
    const roles = rolesOf(base);
    const isFree = (signal: Signal): boolean => !clocks.includes(signal);
    this.#roles = { ...roles, inputs: roles.inputs.filter(isFree), restless: roles.restless.filter(isFree) };
    this.builder = new UnrolledBuilder(base);
    this.#symbolic = new SymbolicState(this.builder, this.#roles.restless);
    this.stepper = new Stepper(this.#symbolic, clocks, roles.feedback, stirs);
    for (const clock of clocks) this.builder.constant(FALSE_WIRE, clock);
    this.#enter(0, 'start');
    for (const [index, register] of base.registers.entries()) this.#powerUp(register, index, init);
    for (const cell of roles.feedback) this.#holdAtPowerUp(base.pins.last(cell));
  }

  /** Moves the clock, which ends a cycle once it has risen and fallen. */
  tick(phase: 'rise' | 'fall'): void {
    this.#enter(this.frames.length - 1, phase);
    const level = phase === 'rise' ? TRUE_WIRE : FALSE_WIRE;
    this.stepper.step(level, this.restless.length > 0);
    if (this.restless.length === 0) return;
    this.#symbolic.stir(SETTLED);
    this.stepper.step(level);
  }

  get restless(): readonly Signal[] {
    return this.#roles.restless;
  }

  /** A signal that has the value which one of the base's has now. */
  now(signal: Signal): Signal {
    return this.builder.carrier(this.#symbolic.get(signal));
  }

  /** Sets new inputs, and gives the signals their values. */
  startCycle(): void {
    const { builder, stepper, frames } = this;
    const cycle = frames.length;
    frames.push(frames.at(-1)?.slice() ?? new Int32Array(this.base.alphabets.length).map((_, signal) => signal));
    this.#enter(cycle, 'cycle');
    const unknowns = this.#roles.unknowns.map((cell) => this.base.pins.last(cell));
    const sources = [...this.#roles.inputs, ...unknowns];
    for (const source of sources) this.#renew(source);
    for (const cell of this.#roles.unknowns) builder.copy(cell, frames[cycle]);
    const setSources = (): void => {
      for (const source of sources) this.#symbolic.set(source, frames[cycle][source]);
    };
    setSources();
    this.#enter(cycle, 'start');
    // A restless signal comes to its value for the cycle only once the new inputs have had their effect.
    if (cycle > 0 && this.restless.length > 0) {
      this.#symbolic.stir(0);
      stepper.step(FALSE_WIRE, true);
      setSources();
    }
    stepper.step(FALSE_WIRE);
    this.#enter(cycle, 'cycle');
    this.#nameValues();
  }

  #enter(cycle: number, phase: Phase): void {
    this.builder.moment = momentOf(cycle, phase);
  }

  #powerUp({ kind, q, loads, initial }: Register, index: number, init: Init | undefined): void {
    const { alphabets, logic } = this.base;
    if (kind === 'latch' || loads.length > 0) this.#holdAtPowerUp(q);
    else this.#symbolic.set(q, q);
    const zero = alphabets[q] === logic.alphabet ? logic.falseValue : (alphabets[q].parse('0') ?? 0);
    const value = init === undefined ? initial : init === 'zero' ? zero : undefined;
    if (value !== undefined)
      this.builder.add(constantGate(alphabets[q], value), [this.#symbolic.wires[q]], NONE, index);
  }

  #holdAtPowerUp(state: Signal): void {
    const signal = this.builder.signal(state);
    this.powerUps.set(state, signal);
    this.#symbolic.set(state, signal);
  }

  /** Makes the signal that stands for one of the base's in the latest cycle. */
  #renew(signal: Signal): Signal {
    const frame = this.frames[this.frames.length - 1];
    if (this.frames.length > 1) frame[signal] = this.builder.signal(signal);
    return frame[signal];
  }

  /** Copies the gates whose inputs are new in this cycle, unfolded, so that each signal can be given and explained. */
  #nameValues(): void {
    const { base, builder } = this;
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
        builder.copy(cell, frame);
      }
      this.#symbolic.adopt(cell, frame[items[last]]);
    }
    for (const cell of feedback) this.#symbolic.assume(cell, frame[base.pins.last(cell)]);
    for (const cell of constraints) builder.copy(cell, frame);
    this.stepper.catchUp();
  }

  #nameState(state: Signal, holder: string, cell: number, register: number): void {
    const { builder, frames } = this;
    const cycle = frames.length - 1;
    const held = this.#symbolic.wires[state];
    if (cycle === 0 && held === state) return;
    const moments = builder.signalMoments.items;
    if (cycle > 0 && builder.baseSignals.items[held] === state && moments[held] === momentOf(cycle, 'start')) {
      // A reset or an open latch has just made this value, and for nothing else.
      moments[held] = builder.moment;
      frames[cycle][state] = held;
      return;
    }
    const signal = this.#renew(state);
    if (truthOf(held) !== undefined) builder.constant(held, signal, register);
    else builder.add(identityGate(builder.alphabets[signal], holder), [held, signal], cell, register);
    this.#symbolic.set(state, signal);
  }
}
