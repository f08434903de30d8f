// Verdicts by simulation, for an X whose function is too large to unroll, as after a million cycles of a processor.
//
// The X is real if two reruns of the whole dump, with 0 or 1 for each root, give it different values. It is false if the
// registers' X can be proved false early in the dump, and a rerun from their proved values leaves no X in the signal.
// Both are proofs. Where neither is found, the signal gets no verdict.

import type { Deadline } from '../../../base/deadline.js';
import { randomWords } from '../../../base/random.js';
import { HIGH, LOW } from '../../../formats/dump/change-log.js';
import type { Value } from '../../../logic/domain.js';
import type { Signal } from '../../../netlist/module.js';
import { playChanges } from '../../../simulation/dump/binding.js';
import { COMPUTE } from '../../../simulation/dump/event-simulator.js';
import type { DumpHistory } from '../../../simulation/dump/history.js';
import { areOpposite, isXOrZ } from '../../../simulation/dump/simulated-graph.js';
import type { Delays } from './audit.js';
import type { RootMeeting, RootWitness, TraceVerdict } from './finding.js';
import type { Root, Unknown } from './walk/unknown.js';
import { type Follower, Walk } from './walk/walk.js';
import { judgeUnknowns } from './window.js';

/** False X in the registers are first looked for after `FIRST_CYCLES`, and then `GROWTH` times as late, and so on. */
const FIRST_CYCLES = 16;
const GROWTH = 4;
/** After a rerun with all roots 0 and one with all 1 come random reruns, until `MAX_WORK` driver evaluations. */
const RANDOM_RUNS = 4;
const MAX_WORK = 30_000_000;

/** Adds what it proves to `verdicts`, so that a timeout loses nothing. */
export async function judgeLongRun(
  rerun: Rerun,
  roots: readonly Root[],
  { start, limits }: Follower,
  verdicts: Map<Signal, TraceVerdict>,
): Promise<void> {
  const { history, signals, cone } = rerun;
  const isOpen = (): boolean => signals.some((signal) => !verdicts.has(signal));
  const powerUps = cone
    .filter((signal) => history.graph.register(signal) && isXOrZ(history.valueAt(signal, start)))
    .map((signal): Root => ({ signal, kind: 'power-up', time: start }));
  const isSettable = ({ signal, doubt }: Root): boolean => !doubt && !history.graph.gate(signal);
  const bySignal = (roots: readonly Root[]): Root[] => [
    ...new Map(roots.filter(isSettable).map((root) => [root.signal, root])).values(),
  ];

  // The roots that were found make the plainest witness. They may not be all, so next every register that starts at X joins.
  const settled = new Set<Signal>();
  for (const free of [bySignal(roots), bySignal([...powerUps, ...roots])]) {
    const random = randomWords();
    const firsts = new Map<Signal, RootWitness>();
    const [allLow, allHigh, atRandom] = [() => LOW, () => HIGH, () => (random() >>> 9) & 1];
    for (const choose of [allLow, allHigh, ...new Array(RANDOM_RUNS).fill(atRandom)]) {
      // One rerun alone proves nothing, so the second is made whatever it costs.
      if (rerun.work > MAX_WORK && choose !== allHigh) break;
      const choices = free.map((root) => ({ root, value: choose() }));
      const values = await rerun.run(start, new Map(choices.map(({ root, value }) => [root.signal, value])));
      if (values.size === 0) break;
      for (const [signal, value] of values) {
        const first = firsts.get(signal) ?? { choices, value };
        firsts.set(signal, first);
        settled.add(signal);
        if (first.value !== value && !verdicts.has(signal))
          verdicts.set(signal, { x: 'real', witnesses: [first, { choices, value }] });
      }
      if (!isOpen()) return;
    }
    if (settled.size === signals.length) break;
  }

  const early = await falseRegisters(rerun, start, limits.total);
  for (const [signal, value] of early ? await rerun.run(early.time, early.values) : [])
    if (early && !verdicts.has(signal)) verdicts.set(signal, { x: 'false', value, gates: early.gates });
}

/** The registers whose X is false, as late in the dump as can be unrolled, or as soon as all are. */
async function falseRegisters({ history, delays, cone, time: end, deadline }: Rerun, start: number, maxSteps: number) {
  const { graph } = history;
  let found: { time: number; values: Map<Signal, Value>; gates: RootMeeting[] } | undefined;
  for (let cycles = FIRST_CYCLES; start + cycles * history.period < end; cycles *= GROWTH) {
    // Just before a clock changes, every gate has settled.
    const time = Math.max(...history.clocks.map((clock) => history.since(clock, start + cycles * history.period))) - 1;
    const walk = new Walk(history, delays, Math.max(start, time), 'all', deadline);
    const registers = cone.filter((signal) => graph.register(signal) && isXOrZ(history.valueAt(signal, walk.time)));
    const wires = registers.map((q) => walk.from(q, maxSteps - walk.work));
    if (wires.includes(undefined)) break;
    const unknowns = wires.filter((wire) => typeof wire === 'object');
    const rulings = await judgeUnknowns(graph.netlist, unknowns, deadline);
    const falses = registers.flatMap((q, i) => {
      const verdict = rulings.get(wires[i] as Unknown)?.verdict;
      return verdict?.x === 'false' ? [{ q, ...verdict }] : [];
    });
    if (falses.length === 0) continue;
    found = {
      time: walk.time,
      values: new Map(falses.map(({ q, value }) => [q, value])),
      gates: [...new Map(falses.flatMap(({ gates }) => gates.map((gate) => [gate.signal, gate]))).values()],
    };
    if (falses.length === registers.length) break;
  }
  return found;
}

/** Runs the netlist by itself on the dump's inputs, with the supplies on, for the values of some signals at a time. */
export class Rerun {
  /** All that the signals depend on. */
  readonly cone: readonly Signal[];
  /** Driver evaluations, in all runs. */
  work = 0;
  readonly #roles: Uint8Array;

  constructor(
    readonly history: DumpHistory,
    readonly delays: Delays,
    readonly signals: readonly Signal[],
    readonly time: number,
    readonly deadline: Deadline,
  ) {
    this.cone = [...history.graph.behind(signals)];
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
    const { graph, dump, dumped } = history;
    const replay = history.replay(this.#roles, dump.start);
    const supplies = new Map(history.supplies.map(({ signal, supply }) => [signal, supply]));
    const set = (signal: Signal, value: Value): void =>
      replay.set(signal, supplies.get(signal) ?? (isXOrZ(value) ? (chosen.get(signal) ?? value) : value));
    for (const signal of cone) if (!graph.gate(signal)) set(signal, history.valueAt(signal, from));

    const settledAt = Math.max(from, time - this.delays.tolerance);
    const registers = cone.filter((signal) => graph.register(signal) && dumped.has(signal));

    const step = (): void => {
      replay.settle();
      replay.endStep();
    };
    const listener = { set, step };
    const inputs = cone.filter((signal) => graph.isSource(signal) && dumped.has(signal));
    const runThrough = async (...span: [number, number]): Promise<void> => {
      for (const status of playChanges(dump, dumped, inputs, span, listener)) await this.deadline.yieldAndCheck(status);
    };
    await runThrough(from, settledAt);
    const earlier = replay.values.slice();
    await runThrough(settledAt, time);
    this.work += replay.work;
    const { values } = replay;
    const isSettled = (signal: Signal): boolean => !isXOrZ(values[signal]) && values[signal] === earlier[signal];
    if (registers.some((q) => isSettled(q) && areOpposite(values[q], history.valueAt(q, time)))) return new Map();
    return new Map(signals.filter(isSettled).map((signal) => [signal, values[signal]]));
  }
}
