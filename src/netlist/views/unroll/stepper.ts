import { remember } from '../../../base/caches.js';
import { NONE } from '../../../base/lists.js';
import type { Gate } from '../../../logic/gate.js';
import type { Logic } from '../../../logic/logic.js';
import type { Signal } from '../../module.js';
import { inputsOf, type Register } from '../../register.js';
import { stateAfter, type Wires, withAllChanged } from '../../register-step.js';
import { FALSE_WIRE, truthOf, type Wire, withoutConstantInputs } from './fold.js';
import { type SymbolicState, UNSET } from './symbolic-state.js';
import { settledRelation } from './unrolled-builder.js';

/** A loop of n signals is given 2n + 2 laps to settle, but never more than this. */
const MAX_LAPS = 16;

/** A register or a loop's gate, which would give its output a new wire. */
type Change = readonly [part: number, wire: Wire];

/**
 * Lets a change of the sources take effect, as a simulator does. In each round the gates settle, and then all the
 * registers take their new states together, which may clock or reset others in the next.
 */
export class Stepper implements Wires<Wire> {
  readonly logic: Logic;
  isPowerUp = true;
  /** The signals whose feedback had to be cut short, and is required to have settled by then. */
  readonly unsettled = new Set<Signal>();
  /** The most times that the restless signals have changed within one step. */
  mostStirs = 0;
  readonly #registers: readonly Register[];
  /** The signal after the base's last stands for the implicit clock. */
  readonly #implicitClock: Signal;
  #clock = FALSE_WIRE;
  readonly #pins: readonly Signal[];
  readonly #before: Int32Array;
  readonly #edges = new Map<string, Wire>();
  #register = NONE;

  constructor(
    readonly symbolic: SymbolicState,
    readonly clocks: readonly Signal[],
    readonly feedback: readonly number[],
    /** How often they are to change in each step, in place of once for each round of flip-flops. */
    readonly stirs?: number,
  ) {
    const { logic, registers, alphabets } = symbolic.builder.base;
    this.logic = logic;
    this.#implicitClock = alphabets.length;
    const clock = { signal: this.#implicitClock, isActiveHigh: true };
    this.#registers = registers.map((register) =>
      register.kind === 'flip-flop' && !register.clock ? { ...register, clock } : register,
    );
    this.#pins = [...new Set(registers.flatMap(inputsOf))];
    this.#before = new Int32Array(alphabets.length + 1).fill(UNSET);
  }

  /**
   * Brings the clocks to a level, together with whatever else has been set since the last step. If it `stirs`, the restless
   * signals change along with each round of flip-flops, as a memory's output does after its clock's edge.
   */
  step(level: Wire, stirs = false): void {
    const { symbolic } = this;
    this.#clock = level;
    for (const clock of this.clocks) symbolic.set(clock, level);
    const [least, most] = stirs ? [this.stirs ?? 0, this.stirs ?? Infinity] : [0, 0];
    const clocked = new Set<number>();
    let laps = new Laps();
    let round = 0;
    for (let changes = this.#round(); changes.length > 0 || round < least; changes = this.#round()) {
      if (laps.isOver(changes)) {
        for (const [register, wire] of changes) this.#require(this.#registers[register].q, wire, NONE, register);
        break;
      }
      for (const [register, wire] of changes) symbolic.set(this.#registers[register].q, wire);
      if (round === most) continue;
      // Only a flip-flop's first change counts, or else one on a restless clock would never let the step end.
      const before = clocked.size;
      for (const [register] of changes) if (this.#registers[register].kind === 'flip-flop') clocked.add(register);
      if (clocked.size === before && changes.length > 0) continue;
      symbolic.stir(++round);
      laps = new Laps();
    }
    this.mostStirs = Math.max(this.mostStirs, round);
    this.isPowerUp = false;
  }

  /** Records the wires on the registers' pins, against which the next round detects changes. */
  catchUp(): void {
    for (const pin of this.#pins) this.#before[pin] = this.symbolic.wires[pin];
    this.#before[this.#implicitClock] = this.#clock;
  }

  before(pin: Signal): Wire {
    return this.#before[pin];
  }

  now(pin: Signal): Wire {
    return pin === this.#implicitClock ? this.#clock : this.symbolic.get(pin);
  }

  truth = truthOf;

  apply(gate: Gate, inputs: readonly Wire[]): Wire {
    const { symbolic } = this;
    const add = (of: Signal): Wire =>
      symbolic.folder.fold(gate, inputs) ??
      symbolic.add(...withoutConstantInputs(gate, inputs, this.logic), of, NONE, this.#register);
    if (gate.role === 'store') return add(this.#registers[this.#register].q);
    // All the flip-flops on a clock share its edge.
    return remember(this.#edges, `${gate.name} ${inputs}`, () => add(NONE));
  }

  #round(): Change[] {
    this.#settleLoops();
    const changes: Change[] = [];
    for (this.#register = 0; this.#register < this.#registers.length; this.#register++) {
      const register = this.#registers[this.#register];
      const held = this.symbolic.wires[register.q];
      const state = stateAfter(register, held, this);
      if (state !== held) changes.push([this.#register, this.#withUnknownLoads(register, state)]);
    }
    this.catchUp();
    return changes;
  }

  /**
   * A cell's next state has its loads folded in. Where one loads an `x`, as when the power is off, that is then only an entry
   * of a table. So such a load acts once more, to give the state the `x` as a signal, which can stand for 0 or 1.
   */
  #withUnknownLoads(register: Register, state: Wire): Wire {
    if (!register.loads.some(({ value }) => this.symbolic.isRestless(value))) return state;
    return stateAfter({ ...register, clock: undefined }, state, withAllChanged(this, UNSET));
  }

  #settleLoops(): void {
    const { symbolic } = this;
    const { pins } = symbolic.builder.base;
    const pass = (act: (cell: number, output: Signal, wire: Wire) => void): Change[] =>
      this.feedback.flatMap((cell): Change[] => {
        const wire = symbolic.outputOf(cell);
        if (wire === symbolic.wires[pins.last(cell)]) return [];
        act(cell, pins.last(cell), wire);
        return [[cell, wire]];
      });
    for (const laps = new Laps(); ; ) {
      const changes = pass((_, output, wire) => symbolic.set(output, wire));
      if (changes.length === 0) return;
      if (laps.isOver(changes)) break;
    }
    pass((cell, output, wire) => {
      this.#require(output, wire, cell, NONE);
      symbolic.assume(cell, symbolic.wires[output]);
    });
  }

  #require(signal: Signal, wire: Wire, cell: number, register: number): void {
    const { builder, wires } = this.symbolic;
    const pins = [builder.carrier(wire), builder.carrier(wires[signal])];
    builder.add(settledRelation(builder.base.alphabets[signal]), pins, cell, register);
    this.unsettled.add(signal);
  }
}

/** Counts how often the same set of parts changes. A long chain never repeats a set, whereas feedback does. */
class Laps {
  readonly #counts = new Map<string, number>();

  isOver(changes: readonly Change[]): boolean {
    const key = changes.map(([part]) => part).join();
    const laps = this.#counts.get(key) ?? 0;
    this.#counts.set(key, laps + 1);
    return laps >= Math.min(MAX_LAPS, 2 * changes.length + 2);
  }
}
