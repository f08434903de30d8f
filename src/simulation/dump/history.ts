// The value of every signal at every time, although a dump records only some nets and never the insides of cells.
//
// A signal that is a few gates away from dumped ones is evaluated on demand. Any other, and each register that the dump
// lacks, is simulated once over the whole dump into a second log. So a look-up costs a bounded number of gates.

import type { Deadline } from '../../base/deadline.js';
import { NONE } from '../../base/lists.js';
import { ChangeLog, X, Z } from '../../formats/dump/change-log.js';
import type { Dump } from '../../formats/dump/read-dump.js';
import type { Value } from '../../logic/domain.js';
import type { Gate } from '../../logic/gate.js';
import { boxOutputs } from '../../netlist/black-boxes.js';
import type { Signal } from '../../netlist/module.js';
import type { Register } from '../../netlist/register.js';
import { isXOrZ } from '../four-values.js';
import { type Deposit, DumpBinding, playChanges } from './binding.js';
import { COMPUTE, EventSimulator } from './event-simulator.js';
import { checkTimed, type SimulatedGraph } from './simulated-graph.js';

/** The most gate evaluations that one look-up may cost. */
const MAX_ON_DEMAND = 24;

interface ValueChange {
  readonly time: number;
  readonly value: Value;
}

/** Another reading of the same dump. */
interface Revision {
  /** To be simulated anew, in place of the dump's values. */
  readonly distrusted?: Iterable<Signal>;
  readonly deposits?: readonly Deposit[];
  readonly graph?: SimulatedGraph;
}

export class DumpHistory {
  /**
   * The sources that reach a clock pin and keep changing, as an enable or a reset does not, and their least period. These
   * are estimates. They choose what to show and which times to try, and bound what passes for a cell's delay.
   */
  readonly clocks: readonly Signal[];
  readonly period: number;
  /** The sources that the dump lacks, and what they are taken to be throughout. */
  readonly fixed = new Map<Signal, Value>();
  /** The flip-flops that a simulation or a walk gave their old data, though it changed in the very timestamp of an edge. */
  readonly racers = new Set<Signal>();
  readonly #derived: DumpBinding;
  readonly #derivedLog: ChangeLog;

  constructor(
    readonly graph: SimulatedGraph,
    readonly dump: Dump,
    readonly dumped: DumpBinding,
    deadline: Deadline,
    /** All that the dump has, where `dumped` leaves out what is not to be believed. */
    readonly whole: DumpBinding = dumped,
    /** In order of time. */
    readonly deposits: readonly Deposit[] = [],
  ) {
    const { netlist } = graph;

    const boxPins = boxOutputs(netlist);
    for (let signal = 0; signal < graph.size; signal++) {
      if (graph.isSource(signal) && !dumped.has(signal))
        this.fixed.set(signal, graph.inputs.has(signal) || boxPins.has(signal) ? X : Z);
    }
    for (const { signal, supply } of graph.supplies) if (this.fixed.has(signal)) this.fixed.set(signal, supply);
    const recorded = this.#toRecord();
    this.#derived = new DumpBinding(graph.size);
    for (const [bit, signal] of recorded.entries()) this.#derived.bits[signal] = bit;
    this.#derivedLog = new ChangeLog(recorded.length);
    this.clocks = graph.clocks.filter((clock) => this.#periodOf(clock) < Infinity);
    this.period = Math.min(...this.clocks.map((clock) => this.#periodOf(clock)));
    if (recorded.length > 0) this.#record(recorded, deadline);
  }

  valueAt(signal: Signal, time: number): Value {
    const { dumped, graph } = this;
    if (dumped.has(signal)) return dumped.read(signal, this.dump.log.valueAt(dumped.bits[signal], time));
    if (this.#derived.has(signal)) return this.#derivedLog.valueAt(this.#derived.bits[signal], time);
    const fixed = this.fixed.get(signal);
    if (fixed !== undefined) return fixed;
    return (graph.gate(signal) as Gate).evaluate(graph.fanIn.at(signal).map((input) => this.valueAt(input, time)));
  }

  /** A time from which a signal has had its value. It may have had it for longer: `onset` tells. */
  since(signal: Signal, time: number): number {
    const { dumped, dump } = this;
    if (dumped.has(signal)) return Math.max(dump.start, dump.log.changedAt(dumped.bits[signal], time));
    if (this.#derived.has(signal))
      return Math.max(dump.start, this.#derivedLog.changedAt(this.#derived.bits[signal], time));
    let since = dump.start;
    for (const input of this.graph.fanIn.at(signal)) since = Math.max(since, this.since(input, time));
    return since;
  }

  /** When a signal took the value that it has at a time, or `limit` if that is later. */
  onset(signal: Signal, time: number, limit = this.dump.start): number {
    const value = this.valueAt(signal, time);
    let since = this.since(signal, time);
    while (since > Math.max(limit, this.dump.start) && this.valueAt(signal, since - 1) === value)
      since = this.since(signal, since - 1);
    return Math.max(since, limit);
  }

  /** The latest stretch in which a signal is X or z, up to a time. */
  lastUnknown(signal: Signal, end: number): { from: number; to: number } | undefined {
    for (let to = end; to >= this.dump.start; to = this.since(signal, to) - 1)
      if (isXOrZ(this.valueAt(signal, to))) return { from: this.onset(signal, to), to };
    return undefined;
  }

  /** A time in a stretch at which the gates have settled: just before its last change of a clock, if it has one. */
  settledWithin({ from, to }: { from: number; to: number }): number {
    const beforeEdge = Math.max(...this.clocks.map((clock) => this.since(clock, to))) - 1;
    return beforeEdge >= from ? beforeEdge : to;
  }

  /** A signal's value at `from`, and its changes up to `to`. */
  changes(signal: Signal, from: number, to: number): ValueChange[] {
    const changes: ValueChange[] = [];
    for (let time = to; time >= from; ) {
      const onset = this.onset(signal, time, from);
      changes.push({ time: onset, value: this.valueAt(signal, time) });
      time = onset - 1;
    }
    return changes.reverse();
  }

  /** The last timestamp at which the dump shows any change, up to a time. */
  stepAt(time: number): number {
    return Math.max(this.dump.start, this.dump.log.stepAt(time));
  }

  /** What a register holds when the dump begins, before anything acts on it. */
  startOf({ q, initial }: Register): Value {
    const { whole, dump } = this;
    if (whole.has(q)) return whole.read(q, dump.log.valueAt(whole.bits[q], dump.start));
    return dump.start === 0 ? (initial ?? X) : X;
  }

  /** A replay that begins at a time, with all that the dump does not drive as it was then. */
  replay(roles: Uint8Array, from: number): EventSimulator {
    const replay = new EventSimulator(this.graph, roles);
    for (const [signal, value] of this.fixed) replay.set(signal, value);
    for (const register of this.graph.netlist.registers) {
      const { q } = register;
      if (roles[q] === COMPUTE) replay.set(q, from > this.dump.start ? this.valueAt(q, from) : this.startOf(register));
      // Later than time 0, the dump may show a register that is just about to change.
      else if (from === 0) replay.expected[q] = this.startOf(register);
    }
    return replay;
  }

  revised(
    { distrusted = [], deposits = this.deposits, graph = this.graph }: Revision,
    deadline: Deadline,
  ): DumpHistory {
    const binding = new DumpBinding(graph.size);
    binding.bits.set(this.dumped.bits);
    binding.isInverted.set(this.dumped.isInverted);
    for (const signal of distrusted) binding.bits[signal] = NONE;
    return new DumpHistory(graph, this.dump, binding, deadline, this.whole, deposits);
  }

  /** Leaves the dump open, for whoever read it to close. */
  close(): void {
    this.#derivedLog.close();
  }

  /** A clock's period, measured over its last few changes. */
  #periodOf(clock: Signal): number {
    const { start, end } = this.dump;
    const times = [this.onset(clock, end)];
    while (times.length < 16 && times[times.length - 1] > start)
      times.push(this.onset(clock, times[times.length - 1] - 1));
    return Math.min(...times.slice(2, -1).map((time, i) => times[i] - time));
  }

  #toRecord(): Signal[] {
    const { graph, dumped } = this;
    const { starts, items } = graph.fanIn;
    const costs = new Int32Array(graph.size);
    const recorded: Signal[] = [];
    for (const signal of graph.signals) {
      if (dumped.has(signal) || graph.isSource(signal)) continue;
      let cost = 1;
      for (let i = starts[signal]; i < starts[signal + 1]; i++) cost += costs[items[i]];
      if (cost > MAX_ON_DEMAND || graph.register(signal) || graph.loopCuts.has(signal)) recorded.push(signal);
      else costs[signal] = cost;
    }
    return recorded;
  }

  #record(recorded: readonly Signal[], deadline: Deadline): void {
    const { graph, dumped, dump } = this;
    const cone = [...graph.behind(recorded, (signal) => !dumped.has(signal))];
    const roles = new Uint8Array(graph.size);
    for (const signal of cone) if (!dumped.has(signal)) roles[signal] = COMPUTE;
    for (const register of graph.netlist.registers) if (roles[register.q] === COMPUTE) checkTimed(register);
    const replay = this.replay(roles, dump.start);
    const [{ bits }, log] = [this.#derived, this.#derivedLog];
    const step = (time: number): void => {
      replay.settle();
      log.advance(time);
      for (const signal of replay.changed.view()) if (bits[signal] >= 0) log.set(bits[signal], replay.values[signal]);
      replay.endStep();
    };
    const heard = [...new Set([...cone, ...graph.supplies.map(({ signal }) => signal)])].filter((signal) =>
      dumped.has(signal),
    );
    const listener = { set: replay.set.bind(replay), step };
    for (const status of playChanges(dump, dumped, heard, [dump.start, dump.end], listener, this.deposits))
      deadline.check(status);
    for (const q of replay.racers) this.racers.add(q);
  }
}
