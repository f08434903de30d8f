import { remember } from '../../../base/caches.js';
import { NONE } from '../../../base/lists.js';
import type { Gate } from '../../../logic/gate.js';
import type { Logic } from '../../../logic/logic.js';
import type { Signal } from '../../module.js';
import { inputsOf, type Register } from '../../register.js';
import { stateAfter, type Wires } from '../../register-step.js';
import { FALSE_WIRE, truthOf, type Wire, withoutConstantInputs } from './fold.js';
import { type SymbolicState, UNSET } from './symbolic-state.js';
import { settledRelation } from './unrolled-builder.js';

/** Feedback goes round twice for each signal in it, and twice more, but no more often than this. */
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
  readonly restless = new Set<Signal>();
  readonly #registers: readonly Register[];
  /** The signal after the base's last stands for the implicit clock. */
  readonly #implicitClock: Signal;
  #clock = FALSE_WIRE;
  readonly #pins: readonly Signal[];
  readonly #before: Int32Array;
  readonly #edges = new Map<string, Wire>();
  #register = NONE;

  constructor(
    readonly instant: SymbolicState,
    readonly clocks: readonly Signal[],
    readonly feedback: readonly number[],
  ) {
    const { logic, registers, alphabets } = instant.tape.base;
    this.logic = logic;
    this.#implicitClock = alphabets.length;
    const clock = { signal: this.#implicitClock, isActiveHigh: true };
    this.#registers = registers.map((register) =>
      register.kind === 'flip-flop' && !register.clock ? { ...register, clock } : register,
    );
    this.#pins = [...new Set(registers.flatMap(inputsOf))];
    this.#before = new Int32Array(alphabets.length + 1).fill(UNSET);
  }

  /** Brings the clocks to a level, together with whatever else has been set since the last step. */
  step(level: Wire): void {
    const { instant } = this;
    this.#clock = level;
    for (const clock of this.clocks) instant.set(clock, level);
    const laps = new Laps();
    for (let changes = this.#round(); changes.length > 0; changes = this.#round()) {
      if (laps.isOver(changes)) {
        for (const [register, wire] of changes) this.#require(this.#registers[register].q, wire, NONE, register);
        break;
      }
      for (const [register, wire] of changes) instant.set(this.#registers[register].q, wire);
    }
    this.isPowerUp = false;
  }

  /** Takes the wires on the registers' pins as those that they have seen. */
  catchUp(): void {
    for (const pin of this.#pins) this.#before[pin] = this.instant.wires[pin];
    this.#before[this.#implicitClock] = this.#clock;
  }

  before(pin: Signal): Wire {
    return this.#before[pin];
  }

  now(pin: Signal): Wire {
    return pin === this.#implicitClock ? this.#clock : this.instant.get(pin);
  }

  truth = truthOf;

  apply(gate: Gate, inputs: readonly Wire[]): Wire {
    const { instant } = this;
    const add = (of: Signal): Wire =>
      instant.folder.fold(gate, inputs) ??
      instant.add(...withoutConstantInputs(gate, inputs, this.logic), of, NONE, this.#register);
    if (gate.role === 'store') return add(this.#registers[this.#register].q);
    // All the flip-flops on a clock share its edge.
    return remember(this.#edges, `${gate.name} ${inputs}`, () => add(NONE));
  }

  #round(): Change[] {
    this.#settleLoops();
    const changes: Change[] = [];
    for (this.#register = 0; this.#register < this.#registers.length; this.#register++) {
      const register = this.#registers[this.#register];
      const held = this.instant.wires[register.q];
      const state = stateAfter(register, held, this);
      if (state !== held) changes.push([this.#register, state]);
    }
    this.catchUp();
    return changes;
  }

  #settleLoops(): void {
    const { instant } = this;
    const { pins } = instant.tape.base;
    const pass = (act: (cell: number, output: Signal, wire: Wire) => void): Change[] =>
      this.feedback.flatMap((cell): Change[] => {
        const wire = instant.outputOf(cell);
        if (wire === instant.wires[pins.last(cell)]) return [];
        act(cell, pins.last(cell), wire);
        return [[cell, wire]];
      });
    for (const laps = new Laps(); ; ) {
      const changes = pass((_, output, wire) => instant.set(output, wire));
      if (changes.length === 0) return;
      if (laps.isOver(changes)) break;
    }
    pass((cell, output, wire) => {
      this.#require(output, wire, cell, NONE);
      instant.assume(cell, instant.wires[output]);
    });
  }

  #require(signal: Signal, wire: Wire, cell: number, register: number): void {
    const { tape, wires } = this.instant;
    const pins = [tape.carrier(wire), tape.carrier(wires[signal])];
    tape.add(settledRelation(tape.base.alphabets[signal]), pins, cell, register);
    this.restless.add(signal);
  }
}

/** Tells feedback from a long chain, which never brings the same set of changes twice. */
class Laps {
  readonly #counts = new Map<string, number>();

  isOver(changes: readonly Change[]): boolean {
    const key = changes.map(([part]) => part).join();
    const laps = this.#counts.get(key) ?? 0;
    this.#counts.set(key, laps + 1);
    return laps >= Math.min(MAX_LAPS, 2 * changes.length + 2);
  }
}
