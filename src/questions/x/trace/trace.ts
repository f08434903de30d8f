import { Deadline, rethrowUnlessTimeout } from '../../../base/deadline.js';
import type { DumpPlacement } from '../../../formats/dump/find-design.js';
import { assumptionsOf } from '../../../netlist/black-boxes.js';
import type { NamedSignal, Signal } from '../../../netlist/module.js';
import { Names } from '../../../netlist/naming/names.js';
import { type DumpHistory, isXOrZ } from '../../../simulation/dump/history.js';
import { type Assumption, assumingOf } from '../../../source/assumption.js';
import type { Note } from '../../../source/diagnostic.js';
import { type Audit, auditDump, type Contradiction } from './audit.js';
import type { TracedSignal, TraceStep, TraceVerdict } from './finding.js';
import { judgeLongRun, Rerun } from './long-run.js';
import { withMissedEdges } from './missed-edges.js';
import { stepsOf, wayThrough } from './path.js';
import { isSetup, type Root, type RootKind, type Unknown, unknownsBehind } from './walk/unknown.js';
import { Follower, type StepLimits } from './walk/walk.js';
import { judgeUnknowns, type Ruling } from './window.js';

interface TraceProblem {
  readonly history: DumpHistory;
  readonly audit: Audit;
  readonly signals: readonly NamedSignal[];
  readonly time: number;
  readonly limits: StepLimits;
}

export interface Traced {
  readonly status: 'ok' | 'conflict' | 'timeout';
  /** One for each signal that is X or Z. */
  readonly findings: readonly TracedSignal[];
  /** The first that a verdict would rest on, or else the first of all. */
  readonly contradiction?: Contradiction;
  readonly assumptions: readonly Assumption[];
}

/** Where does each X come from, and is it real? Roots are looked for by `grace`, which may outlast the `deadline`. */
export async function traceSignals(question: TraceProblem, deadline: Deadline, grace: Deadline): Promise<Traced> {
  const { history, time } = question;
  const signals = question.signals.filter(({ signal }) => isXOrZ(history.valueAt(signal, time)));
  const contradictions = question.audit.contradictions.filter((contradiction) => contradiction.time <= time);
  const mended = signals.length > 0 ? withMissedEdges(history, time, grace) : undefined;
  try {
    const { delays } = mended ? auditDump(mended, history.dump.end, grace) : question.audit;
    const audit = { ...question.audit, delays, contradictions };
    return await traceUnknown({ ...question, history: mended ?? history, audit, signals }, deadline, grace);
  } finally {
    mended?.close();
  }
}

async function traceUnknown(question: TraceProblem, deadline: Deadline, grace: Deadline): Promise<Traced> {
  const { history, audit, time } = question;
  const { graph } = history;
  const follower = new Follower(history, audit.delays, time, grace, question.limits);
  const spoilt = graph.ahead(audit.contradictions.map(({ signal }) => signal));
  const suspects = question.signals.map(({ name, signal }) => {
    const { wire, reach } = follower.follow(signal);
    const roots =
      typeof wire === 'number' ? [] : [...new Set(unknownsBehind([wire]).flatMap(({ root }) => root ?? []))];
    // Until the setup is mended, no other root means anything.
    return {
      name,
      signal,
      wire,
      roots: roots.some(isSetup) ? roots.filter(isSetup) : roots,
      isWhole: reach === 'all',
    };
  });

  const verdicts = new Map<Signal, TraceVerdict>();
  for (const { signal, wire, roots } of suspects) {
    if (spoilt.has(signal)) verdicts.set(signal, { x: 'undecided', why: 'contradiction' });
    else if (typeof wire === 'number') verdicts.set(signal, { x: 'false', value: wire, gates: [] });
    else if (roots.some(isSetup)) verdicts.set(signal, { x: 'setup' });
    else if (roots.some(({ doubt }) => doubt === 'loop')) verdicts.set(signal, { x: 'undecided', why: 'loop' });
  }
  const open = suspects.filter(({ signal }) => !verdicts.has(signal));
  const rerunFor = (some: readonly NamedSignal[]): Rerun =>
    new Rerun(history, audit.delays, [...new Set(some.map(({ signal }) => signal))], time, deadline);
  let rulings = new Map<Unknown, Ruling>();
  let isLate = false;
  try {
    const whole = open.filter(({ isWhole }) => isWhole).map(({ wire }) => wire as Unknown);
    if (whole.length > 0) rulings = await judgeUnknowns(graph.netlist, whole, deadline);
    const long = open.filter(({ isWhole }) => !isWhole);
    if (long.length > 0)
      await judgeLongRun(
        rerunFor(long),
        long.flatMap(({ roots }) => roots),
        follower,
        verdicts,
      );
    const broken = suspects.filter(({ signal }) => verdicts.get(signal)?.x === 'setup');
    for (const [signal, value] of broken.length > 0 ? await rerunFor(broken).run(history.dump.start) : [])
      verdicts.set(signal, { x: 'setup', value });
  } catch (error) {
    rethrowUnlessTimeout(error);
    isLate = true;
  }

  const isLasting = ({ signal }: Root): boolean => isXOrZ(history.valueAt(signal, time));
  const findings = suspects.map(({ name, signal, wire, roots, isWhole }): TracedSignal => {
    const ruling = rulings.get(wire as Unknown);
    let verdict = verdicts.get(signal) ?? ruling?.verdict ?? { x: 'undecided', why: isLate ? 'timeout' : 'length' };
    // The simulation had a value there, which the dump does not tell.
    if (verdict.x === 'real' && roots.some(({ doubt }) => doubt === 'missing'))
      verdict = { x: 'undecided', why: 'missing' };
    const way = typeof wire === 'number' ? [] : wayThrough(unknownsBehind([wire]), ruling, isLasting);
    const isFirst = (root: Root): number => Number(root === way[0].root);
    roots.sort((a, b) => isFirst(b) - isFirst(a) || a.time - b.time || a.signal - b.signal);
    return {
      name,
      signal,
      roots,
      hasAllRoots: isWhole,
      path: way.length > 0 ? stepsOf(way, signal, history) : [],
      verdict,
    };
  });
  const undecided = new Set(findings.map(({ verdict }) => verdict.x === 'undecided' && verdict.why));
  const behind = undecided.has('contradiction') ? graph.behind(suspects.map(({ signal }) => signal)) : undefined;
  return {
    status: behind ? 'conflict' : undecided.has('timeout') ? 'timeout' : 'ok',
    findings,
    contradiction: audit.contradictions.find(({ signal }) => behind?.has(signal) ?? true),
    assumptions: findings.length > 0 ? assumptionsBehind(findings, history, audit, follower.racers) : [],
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
  const way = wayThrough(unknownsBehind([wire]));
  return { steps: stepsOf(way, signal, history), kind: (way[0].root as Root).kind };
}

/** All that the text, the JSON and the pictures of a trace are made from. */
export interface TraceReport extends Traced {
  readonly history: DumpHistory;
  close(): void;
  readonly placement: DumpPlacement;
  readonly notes: readonly Note[];
  readonly time: number;
  /** Those that were asked about, X or not. */
  readonly signals: readonly NamedSignal[];
  readonly isOnOutputs: boolean;
  /** If none of them is X at that time: the first and the last at which one is, and a good one to ask. */
  readonly otherwise?: { readonly first: number; readonly last: number; readonly toAsk: number };
}
