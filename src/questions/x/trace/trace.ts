// X tracing: where does an X in a simulator's dump come from, and would silicon have it too?
//
// 1. Audit (audit.ts). Replay the dump against the netlist, to learn the cells' delays and to find contradictions.
//    Signals that the simulator showed as known though they depend on an X (optimism.ts) are simulated anew.
// 2. Walk (walk/). From each signal that is X, go back through gates, registers and time, along the X inputs that matter.
//    This is a dynamic backward slice. It gives the X as a function of *roots*, the places where an X begins.
// 3. Judge (window.ts). Make that function a combinational netlist, and ask the X judge whether 0 and 1 for the roots
//    always give one value (a *false* X, the simulator's pessimism) or can give two (a *real* X).
//    A function that is too large to build gets its roots (provenance.ts) and its verdict (long-run.ts) by simulation.
// 4. Path (path.ts). Choose one chain from a root to the signal that bears the verdict out.
//
// A verdict is given only where the dump agrees with the netlist, and everything else that it rests on is returned as an
// assumption (premises.ts). The roots and the path are found even where the verdict is `undecided`.

import { Deadline, rethrowUnlessTimeout } from '../../../base/deadline.js';
import type { DumpPlacement } from '../../../formats/dump/find-design.js';
import type { NamedSignal, Signal } from '../../../netlist/module.js';
import type { DumpHistory } from '../../../simulation/dump/history.js';
import { SimulatedGraph } from '../../../simulation/dump/simulated-graph.js';
import { isXOrZ } from '../../../simulation/four-values.js';
import type { Assumption } from '../../../source/assumption.js';
import type { Note } from '../../../source/diagnostic.js';
import { type Audit, auditDump, type Contradiction } from './audit.js';
import type { TracedSignal, TraceStep, TraceVerdict } from './finding.js';
import { judgeLongRun } from './long-run.js';
import { pathOfRerun, pathThrough, readTimesIn, stepsOf } from './path.js';
import { premisesOf } from './premises.js';
import type { Provenance } from './provenance.js';
import { Rerun } from './rerun.js';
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
  /** Where `roots` come from, if a rerun found them in place of the walk. */
  readonly provenance?: Provenance;
}

export async function traceSignals(problem: TraceProblem): Promise<Traced> {
  const { time, audit, limits, deadline, rootsDeadline } = problem;
  const signals = problem.signals.filter(({ signal }) => isXOrZ(problem.history.valueAt(signal, time)));
  const contradictions = audit.contradictions.filter((contradiction) => contradiction.time <= time);
  if (signals.length === 0) return { status: 'ok', findings: [], contradiction: contradictions[0], assumptions: [] };
  const { graph } = problem.history;
  const cone = graph.behind(signals.map(({ signal }) => signal));
  const distrusted = graph.ahead(
    audit.optimistic.filter((signal) => cone.has(signal)),
    (signal) => cone.has(signal),
  );

  const deposits = audit.deposits.filter(({ signal }) => cone.has(signal));
  let history = problem.history;
  const replace = (other: DumpHistory): void => {
    if (history !== problem.history) history.close();
    history = other;
  };
  const walk = (): [Follower, Suspect[]] => {
    const { delays } = distrusted.size > 0 ? auditDump(history, history.dump.end, rootsDeadline) : audit;
    const follower = new Follower(history, delays, time, rootsDeadline, limits);
    return [follower, signals.map((named) => followToRoots(named, follower))];
  };
  try {
    if (distrusted.size > 0 || deposits.length > 0) replace(history.revised({ distrusted, deposits }, rootsDeadline));
    let [follower, suspects] = walk();
    // Where the dump lacks the nets, a cell's model may have made an X that its function does not. That is no fault.
    if (suspects.some(({ roots }) => roots.some((root) => blamesUnseen(root, history)))) {
      replace(history.revised({ graph: new SimulatedGraph(graph.netlist, true) }, rootsDeadline));
      [follower, suspects] = walk();
    }
    suspects = await withAllRoots(suspects, follower, rootsDeadline);
    const rulingOn = await judgeSuspects(suspects, follower, contradictions, deadline);
    const findings = suspects.map((suspect) => findingFor(suspect, rulingOn(suspect), history, time));
    const undecided = new Set(findings.map(({ verdict }) => verdict.x === 'undecided' && verdict.why));
    const isConflict = undecided.has('contradiction');
    const isRerun = suspects.some(({ isWhole }) => !isWhole);
    return {
      status: isConflict ? 'conflict' : undecided.has('timeout') ? 'timeout' : 'ok',
      findings,
      contradiction: contradictions.find(({ signal }) => !isConflict || cone.has(signal)),
      assumptions: premisesOf(findings, { walk: follower.whole, audit, cone, distrusted, isRerun }),
    };
  } finally {
    replace(problem.history);
  }
}

function followToRoots({ name, signal }: NamedSignal, follower: Follower): Suspect {
  const { wire, isWhole } = follower.follow(signal);
  const roots = typeof wire === 'number' ? [] : [...new Set(unknownsBehind([wire]).flatMap(({ root }) => root ?? []))];
  // While a supply is off or a cell's model is broken, no other root means anything.
  return { name, signal, wire, roots: roots.some(isSetup) ? roots.filter(isSetup) : roots, isWhole };
}

/** Whether a root blames a cell on values that were only worked out, and that may have been X in the simulation. */
function blamesUnseen({ signal, kind }: Root, { graph, dumped }: DumpHistory): boolean {
  if (kind !== 'model') return false;
  const cone = graph.behind(graph.fanIn.at(signal), (wire) => !dumped.has(wire));
  return [...cone].some((wire) => !dumped.has(wire) && (graph.isNet[wire] || graph.register(wire)));
}

/** Gives each X that was too long to walk the roots that one rerun finds, if there is time. */
async function withAllRoots(suspects: Suspect[], follower: Follower, deadline: Deadline): Promise<Suspect[]> {
  const long = suspects.filter(({ isWhole, roots }) => !isWhole && !roots.some(isSetup));
  if (long.length === 0) return suspects;
  try {
    const provenance = await rerunFor(long, follower, deadline).provenance(follower.narrow);
    return suspects.map((suspect) => {
      const roots = long.includes(suspect) ? provenance.rootsOf(suspect.signal) : [];
      return roots.length > 0 ? { ...suspect, roots, provenance } : suspect;
    });
  } catch (error) {
    rethrowUnlessTimeout(error);
    return suspects;
  }
}

function rerunFor(suspects: readonly Suspect[], { history, delays, time }: Follower, deadline: Deadline): Rerun {
  return new Rerun(history, delays, [...new Set(suspects.map(({ signal }) => signal))], time, deadline);
}

/** Decides what needs no search, sends the rest to the X judge or to reruns, and returns each suspect's ruling. */
async function judgeSuspects(
  suspects: readonly Suspect[],
  follower: Follower,
  contradictions: readonly Contradiction[],
  deadline: Deadline,
): Promise<(suspect: Suspect) => Ruling> {
  const { history } = follower;
  const contradicted = history.graph.ahead(contradictions.map(({ signal }) => signal));
  const verdicts = new Map<Signal, TraceVerdict>();
  for (const { signal, wire, roots, isWhole } of suspects) {
    if (contradicted.has(signal)) verdicts.set(signal, { x: 'undecided', why: 'contradiction' });
    else if (typeof wire === 'number' && isWhole) verdicts.set(signal, { x: 'false', value: wire, gates: [] });
    else if (roots.some(isSetup)) verdicts.set(signal, { x: 'setup' });
  }
  const open = suspects.filter(({ signal }) => !verdicts.has(signal));
  const whole = open.filter(({ isWhole }) => isWhole).map(({ wire }) => wire as Unknown);
  const long = open.filter(({ isWhole }) => !isWhole);
  const longRoots = long.flatMap(({ roots }) => roots);
  const badlySetUp = suspects.filter(({ signal }) => verdicts.get(signal)?.x === 'setup');

  let rulings = new Map<Unknown, Ruling>();
  let why: 'length' | 'timeout' = 'length';
  try {
    if (whole.length > 0) rulings = await judgeUnknowns(history.graph.netlist, whole, deadline);
    if (long.length > 0) await judgeLongRun(rerunFor(long, follower, deadline), longRoots, follower, verdicts);
    for (const [signal, value] of badlySetUp.length > 0
      ? await rerunFor(badlySetUp, follower, deadline).run(history.dump.start)
      : [])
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
  const { name, signal, wire, roots, isWhole, provenance } = suspect;
  // An input that the dump lacks had some value in the simulation, and a loop has a say in its own, so neither is free.
  const doubt = ruling.verdict.x === 'real' && isWhole ? roots.find(({ doubt }) => doubt)?.doubt : undefined;
  const isStillX = (root: Root): boolean => isXOrZ(history.valueAt(root.signal, time));
  const cone = typeof wire === 'number' || provenance ? [] : unknownsBehind([wire]);
  const walked = cone.length > 0 ? pathThrough(cone, ruling, isStillX) : [];
  const path = provenance ? pathOfRerun(signal, roots, ruling, provenance) : walked;
  const beginsPath = (root: Root): number => Number(root === path[0].root);
  return {
    name,
    signal,
    roots: roots.toSorted((a, b) => beginsPath(b) - beginsPath(a) || a.time - b.time || a.signal - b.signal),
    hasAllRoots: isWhole || provenance !== undefined,
    path: path.length > 0 ? stepsOf(path, signal, history) : [],
    verdict: doubt ? { x: 'undecided', why: doubt } : ruling.verdict,
    readTimes: readTimesIn(cone, walked, history, time),
  };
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
