import { randomWords } from '../../../base/random.js';
import { HIGH, LOW } from '../../../formats/dump/change-log.js';
import type { Value } from '../../../logic/domain.js';
import type { Signal } from '../../../netlist/module.js';
import { isXOrZ } from '../../../simulation/dump/history.js';
import type { RootMeeting, RootWitness, TraceVerdict } from './finding.js';
import type { Rerun } from './rerun.js';
import type { Follower } from './walk/follower.js';
import type { Root, Unknown } from './walk/unknown.js';
import { Walk } from './walk/walk.js';
import { judgeUnknowns } from './window.js';

/** The first look for false X in the registers is after so many cycles, and each next after this many times as many. */
const FIRST_CYCLES = 16;
const GROWTH = 4;
/** After the runs with all 0 and all 1, so many more are tried, unless they have come to this much work. */
const RANDOM_RUNS = 4;
const MAX_WORK = 30_000_000;

/**
 * Verdicts on X that have been worked on for too long to unroll. One is real if two reruns of the whole dump differ.
 * It is false if the registers' X are so early on, and a rerun from their true values leaves no X in it.
 */
export async function judgeLongRun(
  rerun: Rerun,
  roots: readonly Root[],
  { start, limits }: Follower,
  verdicts: Map<Signal, TraceVerdict>,
): Promise<void> {
  const { history, signals, cone } = rerun;
  const isOpen = (): boolean => signals.some((signal) => !verdicts.has(signal));
  const powerUps = cone
    .filter((signal) => history.fabric.register(signal) && isXOrZ(history.valueAt(signal, start)))
    .map((signal): Root => ({ signal, kind: 'power-up', time: start }));
  const isSettable = ({ signal, doubt }: Root): boolean => !doubt && !history.fabric.gate(signal);
  const bySignal = (roots: readonly Root[]): Root[] => [
    ...new Map(roots.filter(isSettable).map((root) => [root.signal, root])).values(),
  ];

  const settled = new Set<Signal>();
  for (const free of [bySignal(roots), bySignal([...powerUps, ...roots])]) {
    const random = randomWords();
    const firsts = new Map<Signal, RootWitness>();
    const choosers = [() => LOW, () => HIGH, ...new Array(RANDOM_RUNS).fill(() => (random() >>> 9) & 1)];
    for (const choose of choosers) {
      if (rerun.work > MAX_WORK && choose !== choosers[1]) break;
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
  const { fabric } = history;
  let found: { time: number; values: Map<Signal, Value>; gates: RootMeeting[] } | undefined;
  for (let cycles = FIRST_CYCLES; start + cycles * history.period < end; cycles *= GROWTH) {
    // Just before a clock changes, nothing is still on its way.
    const time = Math.max(...history.clocks.map((clock) => history.since(clock, start + cycles * history.period))) - 1;
    const walk = new Walk(history, delays, Math.max(start, time), 'all', deadline);
    const registers = cone.filter((signal) => fabric.register(signal) && isXOrZ(history.valueAt(signal, walk.time)));
    const wires = registers.map((q) => walk.from(q, maxSteps - walk.work));
    if (wires.includes(undefined)) break;
    const rulings = await judgeUnknowns(
      fabric.netlist,
      wires.filter((wire) => typeof wire === 'object'),
      deadline,
    );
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
