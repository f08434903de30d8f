import type { Deadline } from '../../../base/deadline.js';
import type { Value } from '../../../logic/domain.js';
import type { Signal } from '../../../netlist/module.js';
import { playChanges } from '../../../simulation/dump/binding.js';
import { COMPUTE, type EventSimulator } from '../../../simulation/dump/event-simulator.js';
import type { DumpHistory } from '../../../simulation/dump/history.js';
import { areOpposite, isXOrZ } from '../../../simulation/four-values.js';
import type { Delays } from './audit.js';
import { Provenance } from './provenance.js';
import type { Walk } from './walk/walk.js';

type Setter = (signal: Signal, value: Value) => void;

/** Runs the netlist by itself on the dump's inputs, with the supplies on, for the values of some signals at a time. */
export class Rerun {
  /** All that the signals depend on. */
  readonly cone: readonly Signal[];
  /** Driver evaluations, in all runs. */
  work = 0;
  readonly #roles: Uint8Array;
  /** Those of the cone, but for the supplies. */
  readonly #sources: readonly Signal[];

  constructor(
    readonly history: DumpHistory,
    readonly delays: Delays,
    readonly signals: readonly Signal[],
    readonly time: number,
    readonly deadline: Deadline,
  ) {
    const { graph } = history;
    const supplies = new Set(graph.supplies.map(({ signal }) => signal));
    this.cone = [...graph.behind(signals)];
    this.#sources = this.cone.filter((signal) => graph.isSource(signal) && !supplies.has(signal));
    this.#roles = new Uint8Array(history.graph.size);
    for (const signal of this.cone) this.#roles[signal] = COMPUTE;
  }

  /**
   * Begins with the registers as the dump has them. `chosen` values replace the X of a source, or of a register at the
   * beginning. A signal is left out of the result if it is X, or is just changing. With no delays the run may go
   * another way than the simulation did, and then the result is empty.
   */
  async run(from: number, chosen: ReadonlyMap<Signal, Value> = new Map()): Promise<Map<Signal, Value>> {
    const { history, cone, signals, time } = this;
    const { graph, dumped } = history;
    const replay = this.#replay();
    const set = (signal: Signal, value: Value): void =>
      replay.set(signal, isXOrZ(value) ? (chosen.get(signal) ?? value) : value);
    const settledAt = Math.max(from, time - this.delays.tolerance);
    this.#begin(from, set);
    await this.#play(replay, [from, settledAt], set);
    const earlier = replay.values.slice();
    await this.#play(replay, [settledAt, time], set);
    this.work += replay.work;

    const { values } = replay;
    const registers = cone.filter((signal) => graph.register(signal) && dumped.has(signal));
    const isSettled = (signal: Signal): boolean => !isXOrZ(values[signal]) && values[signal] === earlier[signal];
    if (registers.some((q) => isSettled(q) && areOpposite(values[q], history.valueAt(q, time)))) return new Map();
    return new Map(signals.filter(isSettled).map((signal) => [signal, values[signal]]));
  }

  /** Runs with every X left as it is, to find out where each comes from. */
  async provenance({ start, unknowns }: Walk): Promise<Provenance> {
    const replay = this.#replay();
    const provenance = new Provenance(replay, unknowns);
    replay.rider = provenance;
    const changes: [Signal, Value][] = [];
    const set = (signal: Signal, value: Value): void => {
      replay.set(signal, value);
      changes.push([signal, value]);
    };
    this.#begin(start, set);
    await this.#play(replay, [start, this.time], set, (time) => {
      provenance.time = time;
      for (const [signal, value] of changes.splice(0)) provenance.begin(signal, value, time);
    });
    return provenance;
  }

  #replay(): EventSimulator {
    const replay = this.history.replay(this.#roles, this.history.dump.start);
    for (const { signal, supply } of this.history.graph.supplies) replay.set(signal, supply);
    return replay;
  }

  #begin(from: number, set: Setter): void {
    const { history } = this;
    for (const signal of this.#sources) set(signal, history.valueAt(signal, from));
    for (const q of this.cone) if (history.graph.register(q)) set(q, history.valueAt(q, from));
  }

  async #play(
    replay: EventSimulator,
    span: [number, number],
    set: Setter,
    before?: (time: number) => void,
  ): Promise<void> {
    const { dump, dumped, deposits, racers } = this.history;
    const step = (time: number): void => {
      before?.(time);
      replay.settle();
      replay.endStep();
    };
    const inputs = this.#sources.filter((signal) => dumped.has(signal));
    for (const status of playChanges(dump, dumped, inputs, span, { set, step }, deposits))
      await this.deadline.yieldAndCheck(status);
    for (const q of replay.racers) racers.add(q);
  }
}
