import type { Deadline } from '../../../base/deadline.js';
import type { Value } from '../../../logic/domain.js';
import type { Signal } from '../../../netlist/module.js';
import { COMPUTE } from '../../../simulation/dump/event-simulator.js';
import { playChanges } from '../../../simulation/dump/feed.js';
import { type DumpHistory, isXOrZ } from '../../../simulation/dump/history.js';
import type { Delays } from './delays.js';

/** Runs the netlist by itself on the dump's inputs, with the supplies on, for the values of some signals at a time. */
export class Rerun {
  /** All that the signals depend on. */
  readonly cone: readonly Signal[];
  /** How many times a driver has been asked, in all runs. */
  work = 0;
  readonly #roles: Uint8Array;

  constructor(
    readonly history: DumpHistory,
    readonly delays: Delays,
    readonly signals: readonly Signal[],
    readonly time: number,
    readonly deadline: Deadline,
  ) {
    this.cone = [...history.fabric.behind(signals)];
    this.#roles = new Uint8Array(history.fabric.size);
    for (const signal of this.cone) this.#roles[signal] = COMPUTE;
  }

  /**
   * Begins with the registers as the dump has them. `chosen` values replace the X of a source, or of a register at the
   * beginning. A signal is left out of the result if it is X, or is just changing. With no delays the run may go
   * another way than the simulation did, and then the result is empty.
   */
  async run(from: number, chosen: ReadonlyMap<Signal, Value> = new Map()): Promise<Map<Signal, Value>> {
    const { history, cone, signals, time } = this;
    const { fabric, dump, dumped } = history;
    const replay = history.replay(this.#roles, dump.start);
    const supplies = new Map(history.supplies.map(({ signal, supply }) => [signal, supply]));
    const set = (signal: Signal, value: Value): void =>
      replay.set(signal, supplies.get(signal) ?? (isXOrZ(value) ? (chosen.get(signal) ?? value) : value));
    for (const signal of cone) if (!fabric.gate(signal)) set(signal, history.valueAt(signal, from));

    const settledAt = Math.max(from, time - this.delays.longest);
    const registers = cone.filter((signal) => fabric.register(signal) && dumped.has(signal));

    const step = (): void => {
      replay.settle();
      replay.endStep();
    };
    const listener = { set, step };
    const inputs = cone.filter((signal) => fabric.isSource(signal) && dumped.has(signal));
    const runThrough = async (...span: [number, number]): Promise<void> => {
      for (const status of playChanges(dump, dumped, inputs, span, listener)) await this.deadline.yieldAndCheck(status);
    };
    await runThrough(from, settledAt);
    const earlier = replay.values.slice();
    await runThrough(settledAt, time);
    this.work += replay.work;
    const { values } = replay;
    const isSettled = (signal: Signal): boolean => !isXOrZ(values[signal]) && values[signal] === earlier[signal];
    if (registers.some((q) => isSettled(q) && values[q] + history.valueAt(q, time) === 1)) return new Map();
    return new Map(signals.filter(isSettled).map((signal) => [signal, values[signal]]));
  }
}
