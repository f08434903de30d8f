// Verdicts by simulation, for an X whose function is too large to unroll, as after a million cycles of a processor.
//
// The X is real if two reruns of the whole dump, with 0 or 1 for each root, give it different values. It is false if the
// registers' X can be proved false early in the dump, and a rerun from their proved values leaves no X in the signal.
// Both are proofs. Where neither is found, the signal gets no verdict.

import { randomWords } from '../../../base/random.js';
import { HIGH, LOW, X } from '../../../formats/dump/change-log.js';
import type { Value } from '../../../logic/domain.js';
import type { Signal } from '../../../netlist/module.js';
import { areOpposite, isXOrZ } from '../../../simulation/four-values.js';
import type { RootChoice, RootMeeting, TraceVerdict } from './finding.js';
import type { Rerun } from './rerun.js';
import type { Root, Unknown } from './walk/unknown.js';
import { type Follower, Walk } from './walk/walk.js';
import { judgeUnknowns } from './window.js';

/** False X in the registers are first looked for after `FIRST_CYCLES`, and then `GROWTH` times as late, and so on. */
const FIRST_CYCLES = 16;
const GROWTH = 4;
/** After a rerun with all roots 0 and one with all 1 come random reruns, until `MAX_WORK` driver evaluations. */
const RANDOM_RUNS = 4;
const MAX_WORK = 30_000_000;

/** The roots at 0 or 1, and the values that the signals then have. */
interface Run {
  readonly choices: readonly RootChoice[];
  readonly values: ReadonlyMap<Signal, Value>;
}

/** Adds what it proves to `verdicts`, so that a timeout loses nothing. */
export async function judgeLongRun(
  rerun: Rerun,
  roots: readonly Root[],
  { whole: { start }, limits }: Follower,
  verdicts: Map<Signal, TraceVerdict>,
): Promise<void> {
  const { history, signals } = rerun;
  const settable = roots.filter(({ signal, doubt }) => !doubt && !history.graph.gate(signal));
  const free = [...new Map(settable.map((root) => [root.signal, root])).values()];
  const runWith = async (choices: readonly RootChoice[]): Promise<Run> => {
    const chosen = new Map(choices.map(({ root, value }) => [root.signal, value]));
    return { choices, values: await rerun.run(start, chosen) };
  };
  const differing = ([a, b]: readonly Run[], among: readonly Signal[]): Signal[] =>
    among.filter((signal) => areOpposite(a.values.get(signal) ?? X, b.values.get(signal) ?? X));
  const accept = (pair: readonly Run[], among: readonly Signal[]): void => {
    for (const signal of differing(pair, among)) {
      const [first, second] = pair.map(({ choices, values }) => ({ choices, value: values.get(signal) as Value }));
      verdicts.set(signal, { x: 'real', witnesses: [first, second] });
    }
  };

  const random = randomWords();
  const [allLow, allHigh, atRandom] = [() => LOW, () => HIGH, () => (random() >>> 9) & 1];
  const first = await runWith(free.map((root) => ({ root, value: allLow() })));
  const open = (): Signal[] => signals.filter((signal) => first.values.has(signal) && !verdicts.has(signal));
  const pairs: [Run[], Signal[]][] = [];
  for (const choose of [allHigh, ...new Array(RANDOM_RUNS).fill(atRandom)]) {
    // One rerun alone proves nothing, so the second is made whatever it costs.
    if (open().length === 0 || (rerun.work > MAX_WORK && choose !== allHigh)) break;
    const pair = [first, await runWith(free.map((root) => ({ root, value: choose() })))];
    pairs.push([pair, differing(pair, open())]);
    accept(pair, open());
  }
  // Two runs that differ in one root show a root that matters. Such a pair found for one signal often serves many.
  for (const [pair, shown] of pairs) {
    for (let left = shown; left.length > 0 && rerun.work <= MAX_WORK; ) {
      const close = await oneFlipApart(pair, left[0], runWith, () => rerun.work <= MAX_WORK);
      const served = new Set(differing(close, left));
      accept(close, left);
      left = left.filter((signal) => !served.has(signal));
    }
  }
  if (signals.every((signal) => verdicts.has(signal))) return;

  const early = await falseRegisters(rerun, start, limits.total);
  for (const [signal, value] of early ? await rerun.run(early.time, early.values) : [])
    if (early && !verdicts.has(signal)) verdicts.set(signal, { x: 'false', value, gates: early.gates });
}

/** Binary search between two runs in which a signal differs, for two that differ in as few roots as `hasBudget` allows. */
async function oneFlipApart(
  pair: readonly Run[],
  signal: Signal,
  runWith: (choices: readonly RootChoice[]) => Promise<Run>,
  hasBudget: () => boolean,
): Promise<readonly Run[]> {
  const [low, high] = pair;
  const apart = [...low.choices.keys()].filter((i) => low.choices[i].value !== high.choices[i].value);
  if (apart.length < 2 || !hasBudget()) return pair;
  const split = apart[apart.length >> 1];
  const middle = await runWith([...high.choices.slice(0, split), ...low.choices.slice(split)]);
  const value = middle.values.get(signal);
  if (value === undefined) return pair;
  return oneFlipApart(value === low.values.get(signal) ? [middle, high] : [low, middle], signal, runWith, hasBudget);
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
