// Event-driven simulation in Verilog's four values, with no delays, for replaying a dump.
//
// A change wakes the drivers that read it. Woken gates are evaluated in topological order. Then all woken registers take
// their next states at once, as under `<=`, and that is one round. Rounds repeat until nothing changes, so a divided clock
// acts a round after its source. Whatever still changes after `MAX_ROUNDS` is oscillating, and becomes X.

import { lowestBit } from '../../base/bits.js';
import { IntList, NONE } from '../../base/lists.js';
import { HIGH, X, Z } from '../../formats/dump/change-log.js';
import type { Value } from '../../logic/domain.js';
import type { Gate } from '../../logic/gate.js';
import type { Signal } from '../../netlist/module.js';
import type { Register } from '../../netlist/register.js';
import { stateAfter, type Wires } from '../../netlist/register-step.js';
import type { SimulatedGraph } from './simulated-graph.js';

/** A signal's role: its driver is not evaluated, or sets the signal, or is only compared with the dump's value. */
export const [IGNORE, COMPUTE, COMPARE] = [0, 1, 2];

const MAX_ROUNDS = 200;

/** Splits a register into its clocked part, which samples before the edge, and its asynchronous part, which sees new values. */
export function halvesOf(register: Register): readonly [Register, Register?] {
  if (register.loads.length === 0) return [register];
  return [
    { ...register, loads: [] },
    { ...register, clock: undefined },
  ];
}

export class EventSimulator implements Wires<Value> {
  readonly values: Uint8Array;
  /** For a signal that is compared: what its driver gives, while its readers get the dump's value. */
  readonly expected: Uint8Array;
  /** The signals that changed in the last step, and the compared ones whose drivers were evaluated. Some repeat. */
  readonly changed = new IntList();
  readonly compared = new IntList();
  readonly logic;
  isPowerUp = true;
  /** Driver evaluations so far. */
  work = 0;
  /** The values at the end of the step before, and of the round before. */
  readonly #stepValues: Uint8Array;
  readonly #roundValues: Uint8Array;
  /** Gates wait in a bit set by their place in the order, so that each is worked out once. */
  readonly #places: Int32Array;
  readonly #waiting: Int32Array;
  readonly #tables: readonly (Uint8Array | undefined)[];
  readonly #halves: readonly ReturnType<typeof halvesOf>[];
  /** For the output of a register with no asynchronous controls, its data. */
  readonly #plainData: Int32Array;
  readonly #clocked = new IntList();
  readonly #isClocked: Uint8Array;
  readonly #states = new IntList();
  /** The data pin that `now` reads as it was before this timestamp. */
  #sampled = NONE;

  constructor(
    readonly graph: SimulatedGraph,
    readonly roles: Uint8Array,
    readonly distrusted: ReadonlySet<Signal>,
  ) {
    const { size, signals: order, netlist } = graph;
    this.logic = netlist.logic;
    const unknown = (): Uint8Array => new Uint8Array(size).fill(X);
    [this.values, this.expected, this.#stepValues, this.#roundValues] = [unknown(), unknown(), unknown(), unknown()];
    this.#places = new Int32Array(size);
    for (let place = 0; place < size; place++) this.#places[order[place]] = place;
    this.#waiting = new Int32Array((size + 31) >> 5);
    this.#tables = Array.from({ length: size }, (_, signal) => graph.gate(signal)?.entries);
    this.#halves = netlist.registers.map(halvesOf);
    this.#plainData = new Int32Array(size).fill(NONE);
    for (const { q, d, loads } of netlist.registers) if (loads.length === 0) this.#plainData[q] = d;
    this.#isClocked = new Uint8Array(size);
    for (let signal = 0; signal < size; signal++) this.#wake(signal);
  }

  set(signal: Signal, value: Value): void {
    if (this.values[signal] === value) return;
    this.values[signal] = value;
    this.changed.push(signal);
    const { starts, items } = this.graph.fanOut;
    for (let i = starts[signal]; i < starts[signal + 1]; i++) this.#wake(items[i]);
  }

  /** Works out what follows from the values that have been set. */
  settle(): void {
    for (let round = 0, seen = 0; ; round++) {
      this.#settleGates();
      if (this.#clocked.length === 0) return;
      const clocked = this.#clocked.view().slice();
      this.#clocked.length = this.#states.length = 0;
      for (const q of clocked) this.#states.push(round < MAX_ROUNDS ? this.#nextState(q) : X);
      for (; seen < this.changed.length; seen++)
        this.#roundValues[this.changed.items[seen]] = this.values[this.changed.items[seen]];
      for (let i = 0; i < clocked.length; i++) this.#isClocked[clocked[i]] = 0;
      for (let i = 0; i < clocked.length; i++) this.#drive(clocked[i], this.#states.items[i]);
    }
  }

  /** Whether a signal has another value than at the end of the step before. */
  hasChanged(signal: Signal): boolean {
    return this.values[signal] !== this.#stepValues[signal];
  }

  endStep(): void {
    const { items, length } = this.changed;
    for (let i = 0; i < length; i++) this.#stepValues[items[i]] = this.#roundValues[items[i]] = this.values[items[i]];
    this.changed.length = this.compared.length = 0;
    this.isPowerUp = false;
  }

  before(pin: Signal): Value {
    return this.#roundValues[pin];
  }

  now(pin: Signal): Value {
    return pin === this.#sampled ? this.#stepValues[pin] : this.values[pin];
  }

  truth(value: Value): boolean | undefined {
    return value > HIGH ? undefined : value === HIGH;
  }

  apply(gate: Gate, inputs: readonly Value[]): Value {
    return gate.evaluate(inputs);
  }

  #wake(signal: Signal): void {
    if (this.roles[signal] === IGNORE) return;
    if (this.graph.cellOf[signal] !== NONE) this.#waiting[this.#places[signal] >> 5] |= 1 << this.#places[signal];
    else if (this.graph.registerOf[signal] !== NONE && !this.#isClocked[signal] && !this.#isIdle(signal)) {
      this.#isClocked[signal] = 1;
      this.#clocked.push(signal);
    }
  }

  /** Most registers, at most edges, would only store what they hold. */
  #isIdle(q: Signal): boolean {
    const d = this.#plainData[q];
    if (d === NONE) return false;
    const held = this.roles[q] === COMPARE ? this.expected[q] : this.values[q];
    return this.values[d] === held && this.#stepValues[d] === held;
  }

  #settleGates(): void {
    const { signals: order, fanIn } = this.graph;
    const { starts, items } = fanIn;
    const { values } = this;
    const waiting = this.#waiting;
    // Only a loop wakes a gate that comes earlier, and so needs another pass.
    for (let pass = 0, isBusy = true; isBusy; pass++) {
      isBusy = false;
      for (let word = 0; word < waiting.length; word++) {
        for (let ahead = -1; (waiting[word] & ahead) !== 0; ) {
          const bit = lowestBit(waiting[word] & ahead);
          waiting[word] ^= 1 << bit;
          // Only the bits above this one are left for this pass.
          ahead = -2 << bit;
          const signal = order[32 * word + bit];
          const count = starts[signal + 1] - starts[signal];
          let row = 0;
          for (let i = starts[signal]; i < starts[signal + 1]; i++) row = 4 * row + values[items[i]];
          this.#drive(signal, pass < MAX_ROUNDS ? (this.#tables[signal] as Uint8Array)[row * (count + 1) + count] : X);
          isBusy = this.graph.loopCuts.size > 0;
        }
      }
    }
  }

  #nextState(q: Signal): Value {
    const index = this.graph.registerOf[q];
    const [clocked, loaded] = this.#halves[index];
    // A divided clock comes a round late, and finds the data that its own cause has brought.
    this.#sampled = clocked.kind === 'flip-flop' && this.graph.clockDepths[index] === 0 ? clocked.d : NONE;
    let state = stateAfter(clocked, this.roles[q] === COMPARE ? this.expected[q] : this.values[q], this);
    this.#sampled = NONE;
    if (loaded) state = stateAfter(loaded, state, this);
    const mayTick = clocked.clock !== undefined && this.values[clocked.clock.signal] > HIGH && this.distrusted.has(q);
    return mayTick && state !== this.values[clocked.d] ? X : state === Z ? X : state;
  }

  #drive(signal: Signal, value: Value): void {
    this.work++;
    if (this.roles[signal] === COMPUTE) this.set(signal, value);
    else {
      this.expected[signal] = value;
      this.compared.push(signal);
    }
  }
}
