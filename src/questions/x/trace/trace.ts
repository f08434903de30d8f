// X tracing: where does an X in a simulator's dump come from, and would silicon have it too?
//
// 1. Audit (audit.ts). Replay the dump against the netlist, to learn the cells' delays and to find contradictions.
//    Flip-flops that may have missed the edges of an X clock are simulated anew (missed-edges.ts), and audited again.
// 2. Walk (walk/). From each signal that is X, go back through gates, registers and time, along the X inputs that matter.
//    This is a dynamic backward slice. It gives the X as a function of *roots*, the places where an X begins.
// 3. Judge (window.ts). Make that function a combinational netlist, and ask the X judge whether 0 and 1 for the roots
//    always give one value (a *false* X, the simulator's pessimism) or can give two (a *real* X).
//    A function that is too large to build is judged by simulation instead (long-run.ts).
// 4. Path (path.ts). Choose one chain from a root to the signal that bears the verdict out.
//
// A verdict is given only where the dump agrees with the netlist, and everything else that it rests on is returned as an
// assumption. The roots and the path are found even where the verdict is `undecided`.

import { Deadline, rethrowUnlessTimeout } from '../../../base/deadline.js';
import type { DumpPlacement } from '../../../formats/dump/find-design.js';
import { assumptionsOf } from '../../../netlist/black-boxes.js';
import type { NamedSignal, Signal } from '../../../netlist/module.js';
import { Names } from '../../../netlist/naming/names.js';
import type { DumpHistory } from '../../../simulation/dump/history.js';
import { isXOrZ } from '../../../simulation/dump/simulated-graph.js';
import { type Assumption, assumingOf } from '../../../source/assumption.js';
import type { Note } from '../../../source/diagnostic.js';
import { type Audit, auditDump, type Contradiction } from './audit.js';
import type { TracedSignal, TraceStep, TraceVerdict } from './finding.js';
import { judgeLongRun, Rerun } from './long-run.js';
import { withMissedEdges } from './missed-edges.js';
import { pathThrough, stepsOf } from './path.js';
import { type Carried, isSetup, type Root, type RootKind, type Unknown, unknownsBehind } from './walk/unknown.js';
import { Follower, type StepLimits } from './walk/walk.js';
import { judgeUnknowns, type Ruling } from './window.js';

interface TraceProblem {
  readonly history: DumpHistory;
  readonly audit: Audit;
  readonly signals: readonly NamedSignal[];
  readonly time: number;
  readonly limits: StepLimits;
  /** Verdicts must come by the first. The search for roots has until the second, which may be later. */
  readonly deadline: Deadline;
  readonly rootsDeadline: Deadline;
}

export interface Traced {
  readonly status: 'ok' | 'conflict' | 'timeout';
  /** One for each signal that is X or Z. */
  readonly findings: readonly TracedSignal[];
  /** The first contradiction that a verdict would rest on, or else the first of all. */
  readonly contradiction?: Contradiction;
  readonly assumptions: readonly Assumption[];
}

/** An X that has been followed to its roots, and awaits a verdict. */
interface Suspect extends NamedSignal {
  readonly wire: Carried;
  readonly roots: readonly Root[];
  /** Whether `wire` is the X's whole function, and not only a way to its first causes. */
  readonly isWhole: boolean;
}

export async function traceSignals(problem: TraceProblem): Promise<Traced> {
  const { time, limits, deadline, rootsDeadline } = problem;
  const signals = problem.signals.filter(({ signal }) => isXOrZ(problem.history.valueAt(signal, time)));
  const contradictions = problem.audit.contradictions.filter((contradiction) => contradiction.time <= time);
  const mended = signals.length > 0 ? withMissedEdges(problem.history, time, rootsDeadline) : undefined;
  try {
    const history = mended ?? problem.history;
    const { delays } = mended ? auditDump(mended, history.dump.end, rootsDeadline) : problem.audit;
    const follower = new Follower(history, delays, time, rootsDeadline, limits);
    const suspects = signals.map((named) => followToRoots(named, follower));
    const rulingOn = await judgeSuspects(suspects, follower, contradictions, deadline);
    const findings = suspects.map((suspect) => findingFor(suspect, rulingOn(suspect), history, time));
    const undecided = new Set(findings.map(({ verdict }) => verdict.x === 'undecided' && verdict.why));
    const cone = undecided.has('contradiction') ? history.graph.behind(signals.map(({ signal }) => signal)) : undefined;
    return {
      status: cone ? 'conflict' : undecided.has('timeout') ? 'timeout' : 'ok',
      findings,
      contradiction: contradictions.find(({ signal }) => cone?.has(signal) ?? true),
      assumptions: findings.length > 0 ? assumptionsBehind(findings, history, problem.audit, follower.racers) : [],
    };
  } finally {
    mended?.close();
  }
}

function followToRoots({ name, signal }: NamedSignal, follower: Follower): Suspect {
  const { wire, reach } = follower.follow(signal);
  const roots = typeof wire === 'number' ? [] : [...new Set(unknownsBehind([wire]).flatMap(({ root }) => root ?? []))];
  // While a supply is off or a cell's model is broken, no other root means anything.
  return { name, signal, wire, roots: roots.some(isSetup) ? roots.filter(isSetup) : roots, isWhole: reach === 'all' };
}

/** Decides what needs no search, sends the rest to the X judge or to reruns, and returns each suspect's ruling. */
async function judgeSuspects(
  suspects: readonly Suspect[],
  follower: Follower,
  contradictions: readonly Contradiction[],
  deadline: Deadline,
): Promise<(suspect: Suspect) => Ruling> {
  const { history, delays, time } = follower;
  const contradicted = history.graph.ahead(contradictions.map(({ signal }) => signal));
  const verdicts = new Map<Signal, TraceVerdict>();
  for (const { signal, wire, roots } of suspects) {
    if (contradicted.has(signal)) verdicts.set(signal, { x: 'undecided', why: 'contradiction' });
    else if (typeof wire === 'number') verdicts.set(signal, { x: 'false', value: wire, gates: [] });
    else if (roots.some(isSetup)) verdicts.set(signal, { x: 'setup' });
    else if (roots.some(({ doubt }) => doubt === 'loop')) verdicts.set(signal, { x: 'undecided', why: 'loop' });
  }
  const open = suspects.filter(({ signal }) => !verdicts.has(signal));
  const whole = open.filter(({ isWhole }) => isWhole).map(({ wire }) => wire as Unknown);
  const long = open.filter(({ isWhole }) => !isWhole);
  const longRoots = long.flatMap(({ roots }) => roots);
  const badlySetUp = suspects.filter(({ signal }) => verdicts.get(signal)?.x === 'setup');
  const rerunFor = (some: readonly Suspect[]): Rerun =>
    new Rerun(history, delays, [...new Set(some.map(({ signal }) => signal))], time, deadline);

  let rulings = new Map<Unknown, Ruling>();
  let why: 'length' | 'timeout' = 'length';
  try {
    if (whole.length > 0) rulings = await judgeUnknowns(history.graph.netlist, whole, deadline);
    if (long.length > 0) await judgeLongRun(rerunFor(long), longRoots, follower, verdicts);
    for (const [signal, value] of badlySetUp.length > 0 ? await rerunFor(badlySetUp).run(history.dump.start) : [])
      verdicts.set(signal, { x: 'setup', value });
  } catch (error) {
    rethrowUnlessTimeout(error);
    why = 'timeout';
  }
  return ({ signal, wire }) => {
    const ruling = rulings.get(wire as Unknown);
    return { ...ruling, verdict: verdicts.get(signal) ?? ruling?.verdict ?? { x: 'undecided', why } };
  };
}

function findingFor(suspect: Suspect, ruling: Ruling, history: DumpHistory, time: number): TracedSignal {
  const { name, signal, wire, roots, isWhole } = suspect;
  // An input that the dump lacks had some value in the simulation, so it is not free to be either.
  const isUnproved = ruling.verdict.x === 'real' && roots.some(({ doubt }) => doubt === 'missing');
  const isStillX = (root: Root): boolean => isXOrZ(history.valueAt(root.signal, time));
  const path = typeof wire === 'number' ? [] : pathThrough(unknownsBehind([wire]), ruling, isStillX);
  const beginsPath = (root: Root): number => Number(root === path[0].root);
  return {
    name,
    signal,
    roots: roots.toSorted((a, b) => beginsPath(b) - beginsPath(a) || a.time - b.time || a.signal - b.signal),
    hasAllRoots: isWhole,
    path: path.length > 0 ? stepsOf(path, signal, history) : [],
    verdict: isUnproved ? { x: 'undecided', why: 'missing' } : ruling.verdict,
  };
}

/** What the verdicts take for granted. `racers` are the flip-flops whose data may come with their clock's edge. */
function assumptionsBehind(
  findings: readonly TracedSignal[],
  { graph, dump, supplies, dumped }: DumpHistory,
  { skipped }: Audit,
  racers: readonly Signal[],
): Assumption[] {
  const { netlist } = graph;
  const format = (time: number): string => dump.timescale.format(time);
  const namesOf = (signals: readonly Signal[]): string[] =>
    [...new Set(signals)].map((signal) => Names.of(netlist).name(signal));
  const showsSupplies = supplies.every(({ signal }) => dumped.has(signal));
  const realRoots = findings.filter(({ verdict }) => verdict.x === 'real').flatMap(({ roots }) => roots);
  const boxPins = realRoots.filter(({ kind }) => kind === 'black-box').map(({ signal }) => signal);
  const beginsLate = dump.start > 0 && realRoots.some(({ kind }) => kind === 'power-up');
  return [
    ...assumptionsOf(netlist).filter(({ kind }) => !(showsSupplies && kind === 'supplies on')),
    ...assumingOf('registers free at start', beginsLate ? [format(dump.start)] : []),
    ...assumingOf('box pins are free', namesOf(boxPins)),
    ...assumingOf('races go one way', namesOf(racers)),
    ...assumingOf('dump fits throughout', skipped?.map(format) ?? []),
  ];
}

/** For the explorer: a shortest path from a root to a signal that is X or Z at a time, with no verdict. */
export function pathToRoot(
  history: DumpHistory,
  { delays }: Audit,
  signal: Signal,
  time: number,
): { steps: TraceStep[]; kind: RootKind } | undefined {
  const { wire } = new Follower(history, delays, time, new Deadline()).follow(signal);
  if (typeof wire === 'number') return undefined;
  const path = pathThrough(unknownsBehind([wire]));
  return { steps: stepsOf(path, signal, history), kind: (path[0].root as Root).kind };
}

/** All that the text, the JSON and the pictures of a trace are made from. */
export interface TraceReport extends Traced {
  readonly history: DumpHistory;
  close(): void;
  readonly placement: DumpPlacement;
  readonly notes: readonly Note[];
  readonly time: number;
  /** The signals that were asked about, X or not. */
  readonly signals: readonly NamedSignal[];
  readonly isOnOutputs: boolean;
  /** Present if none is X at `time`, but some are at other times. */
  readonly xTimes?: XTimes;
}

/** The first and the last time at which a signal is X, and a good time to ask about. */
export type XTimes = Readonly<Record<'first' | 'last' | 'toAsk', number>>;
