// Event-driven simulation in Verilog's four values, with no delays, for replaying a dump.
//
// A change wakes the drivers that read it. Woken gates are evaluated in topological order. Then all woken registers take
// their next states at once, as under `<=`, and that is one round. Rounds repeat until nothing changes, so a divided clock
// acts a round after its source. Whatever still changes after `MAX_ROUNDS` is oscillating, and becomes X.
//
// Invariant: a signal that is 0 or 1 here has that value whatever each X really is. An ordinary simulator breaks that in
// two ways, and this one does not: a clock that stays X may have edges all the same, and a state is lost with the power.

import { lowestBit } from '../../base/bits.js';
import { remember } from '../../base/caches.js';
import { IntList, NONE } from '../../base/lists.js';
import { HIGH, X, Z } from '../../formats/dump/change-log.js';
import type { Value } from '../../logic/domain.js';
import type { Gate } from '../../logic/gate.js';
import type { Signal } from '../../netlist/module.js';
import { type Control, controlsOf, type Register } from '../../netlist/register.js';
import { stateAfter, type Wires, withAllChanged } from '../../netlist/register-step.js';
import { isXOrZ, makesUnknown } from '../four-values.js';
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

/** Carries something along with each X, such as where it came from. */
export interface Rider {
  /** A register is about to take its next state, and so are the others of its round. */
  prepare(register: Register): void;
  /** A driver has given a value. Returns whether what rides on the signal has changed. */
  update(signal: Signal, value: Value): boolean;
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
  rider: Rider | undefined;
  /** The flip-flops whose data was set in the very step of their edge, and that took the old value. */
  readonly racers = new Set<Signal>();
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
  /** The flip-flops whose clock was X when they were last evaluated. */
  readonly #onUnknownClock = new Set<Register>();
  #isPowered = true;

  readonly #anew: Wires<Value>;

  constructor(
    readonly graph: SimulatedGraph,
    readonly roles: Uint8Array,
  ) {
    const { size, signals: order, netlist } = graph;
    this.logic = netlist.logic;
    this.#anew = withAllChanged(this, NONE);
    const unknown = (): Uint8Array => new Uint8Array(size).fill(X);
    [this.values, this.expected, this.#stepValues, this.#roundValues] = [unknown(), unknown(), unknown(), unknown()];
    this.#places = new Int32Array(size);
    for (let place = 0; place < size; place++) this.#places[order[place]] = place;
    this.#waiting = new Int32Array((size + 31) >> 5);
    this.#tables = Array.from({ length: size }, (_, signal) => graph.gate(signal)?.entries);
    this.#halves = netlist.registers.map(halvesOf);
    this.#plainData = new Int32Array(size).fill(NONE);
    for (const { q, d, loads } of netlist.registers) if (loads.length === 0 && !graph.isWary) this.#plainData[q] = d;
    this.#isClocked = new Uint8Array(size);
    for (let signal = 0; signal < size; signal++) this.#wake(signal);
  }

  set(signal: Signal, value: Value): void {
    if (this.values[signal] === value) return;
    this.values[signal] = value;
    this.changed.push(signal);
    this.#wakeReaders(signal);
  }

  /** Works out what follows from the values that have been set. */
  settle(): void {
    this.#followSupplies();
    for (let round = 0, seen = 0; ; round++) {
      this.#settleGates();
      if (this.#clocked.length === 0 && !this.#tickUnseen()) return;
      const clocked = this.#clocked.view().slice();
      this.#clocked.length = this.#states.length = 0;
      for (const q of clocked) this.#states.push(round < MAX_ROUNDS ? this.#nextState(q, round) : X);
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

  /** Whether a pin is X or z, or was at the end of the step before. */
  isOrWasUnknown(signal: Signal): boolean {
    return isXOrZ(this.values[signal]) || (!this.isPowerUp && isXOrZ(this.#stepValues[signal]));
  }

  /** Whether a register's clock, gate, set or reset may have acted in this step. */
  mayHaveActed(control: Control, { kind, clock }: Register): boolean {
    const value = this.values[control.signal];
    if (isXOrZ(value)) return true;
    const [isActive, hasChanged] = [value === Number(control.isActiveHigh), this.hasChanged(control.signal)];
    return kind === 'flip-flop' && control === clock ? isActive && hasChanged : isActive;
  }

  get isPowered(): boolean {
    return this.#isPowered;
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

  #wakeReaders(signal: Signal): void {
    const { starts, items } = this.graph.fanOut;
    for (let i = starts[signal]; i < starts[signal + 1]; i++) this.#wake(items[i]);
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
    if (d === NONE || this.rider) return false;
    const held = this.#held(q);
    return this.values[d] === held && this.#stepValues[d] === held && this.values[q] === held;
  }

  #held(q: Signal): Value {
    return this.roles[q] === COMPARE ? this.expected[q] : this.values[q];
  }

  /** Every register is evaluated anew as the power goes, and as it comes back. */
  #followSupplies(): void {
    const { supplies, netlist } = this.graph;
    const isPowered = supplies.every(({ signal, supply }) => this.values[signal] === supply);
    if (isPowered === this.#isPowered) return;
    this.#isPowered = isPowered;
    for (const { q } of netlist.registers) {
      if (this.roles[q] === IGNORE || this.#isClocked[q]) continue;
      this.#isClocked[q] = 1;
      this.#clocked.push(q);
    }
  }

  /** Makes X of each flip-flop that an edge within its clock's X would change. Returns whether there was one. */
  #tickUnseen(): boolean {
    if (this.#onUnknownClock.size === 0) return false;
    const { values } = this;
    const moved = new Map<Signal, boolean>();
    let hasTicked = false;
    for (const register of this.#onUnknownClock) {
      const { q, d, loads } = register;
      const { signal: clock } = register.clock as Control;
      const held = this.#held(q);
      if (held === X || !isXOrZ(values[clock])) this.#onUnknownClock.delete(register);
      else if (values[d] === held && (this.isPowerUp || this.#stepValues[d] === held)) continue;
      else if (loads.some(({ signal, isActiveHigh }) => values[signal] === Number(isActiveHigh))) continue;
      else if (remember(moved, clock, () => this.#mayMoveUnseen(clock))) {
        this.rider?.prepare(register);
        this.#drive(q, X);
        hasTicked = true;
      }
    }
    return hasTicked;
  }

  /** Whether an X may stand for another value than before this step, or come to before the next. */
  #mayMoveUnseen(unknown: Signal): boolean {
    const { graph, values } = this;
    const cone = graph.behind([unknown], (signal) => isXOrZ(values[signal]) && !graph.register(signal));
    return [...cone].some((signal) => {
      if (this.hasChanged(signal) && !this.isPowerUp && signal !== unknown) return true;
      if (!isXOrZ(values[signal])) return false;
      const [gate, register] = [graph.gate(signal), graph.register(signal)];
      if (register) return controlsOf(register).some((control) => this.mayHaveActed(control, register));
      return !gate || makesUnknown(gate) || graph.loopCuts.has(signal);
    });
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

  #nextState(q: Signal, round: number): Value {
    const { graph, values } = this;
    const index = graph.registerOf[q];
    const register = graph.netlist.registers[index];
    const [clocked, loaded] = this.#halves[index];
    const { kind, clock, d } = clocked;
    this.rider?.prepare(register);
    if (!this.#isPowered) return X;
    if (kind === 'flip-flop' && clock) {
      // A divided clock comes a round late, and finds the data that its own cause has brought.
      if (round === 0 && (graph.clockDepths[index] === 0 || graph.hasDirectClock(register))) this.#sampled = d;
      if (this.#sampled === d && this.hasChanged(d) && !this.isPowerUp && this.#isEdge(clock)) this.racers.add(q);
      if (isXOrZ(values[clock.signal])) this.#onUnknownClock.add(register);
    }
    let state = stateAfter(clocked, this.#held(q), kind === 'latch' ? this.#anew : this);
    this.#sampled = NONE;
    if (graph.isWary && controlsOf(register).some(({ signal }) => this.isOrWasUnknown(signal))) state = X;
    if (loaded) state = stateAfter(loaded, state, this.#anew);
    return state === Z ? X : state;
  }

  #isEdge({ signal, isActiveHigh }: Control): boolean {
    return this.hasChanged(signal) && this.values[signal] === Number(isActiveHigh);
  }

  #drive(signal: Signal, value: Value): void {
    this.work++;
    if (this.rider?.update(signal, value)) this.#wakeReaders(signal);
    if (this.roles[signal] === COMPUTE) this.set(signal, value);
    else {
      this.expected[signal] = value;
      this.compared.push(signal);
    }
  }
}
