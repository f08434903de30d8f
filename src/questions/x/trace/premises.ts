import { assumptionsOf, boxesOf } from '../../../netlist/black-boxes.js';
import type { Signal } from '../../../netlist/module.js';
import { controlsOf, type Register } from '../../../netlist/register.js';
import type { DumpHistory } from '../../../simulation/dump/history.js';
import { isXOrZ } from '../../../simulation/four-values.js';
import { type Assumption, assuming, assumingOf } from '../../../source/assumption.js';
import type { Audit } from './audit.js';
import type { TracedSignal, TraceVerdict } from './finding.js';
import { hasOnePowerDomain, isInLibraryCell } from './optimism.js';
import { TraceLabels } from './report/labels.js';
import type { Root } from './walk/unknown.js';
import type { Walk } from './walk/walk.js';

/** How the verdicts of a trace were reached. */
interface Method {
  readonly walk: Walk;
  readonly audit: Audit;
  /** All that the signals depend on, and those among it that were simulated anew, though the dump has them. */
  readonly cone: ReadonlySet<Signal>;
  readonly distrusted: ReadonlySet<Signal>;
  /** Whether some X was judged by running the dump again. */
  readonly isRerun: boolean;
}

/** What the verdicts of a trace take for granted. */
export function premisesOf(findings: readonly TracedSignal[], method: Method): Assumption[] {
  const { walk, audit, cone, distrusted, isRerun } = method;
  const { history, sampling, start } = walk;
  const { graph, dump, dumped } = history;
  const labels = new TraceLabels(history);
  const namesOf = (signals: Iterable<Signal>): string[] => [...new Set(Array.from(signals, (one) => labels.name(one)))];
  const rootsOf = (x: TraceVerdict['x']): Root[] =>
    findings.filter(({ verdict }) => verdict.x === x).flatMap(({ roots }) => roots);
  const [real, unreal] = [rootsOf('real'), rootsOf('false')];
  const signalsOf = (roots: readonly Root[], test: (root: Root) => boolean): Signal[] =>
    roots.filter(test).map(({ signal }) => signal);

  const showsSupplies = graph.supplies.every(({ signal }) => dumped.has(signal));
  const startsFree = real.some(({ kind }) => kind === 'power-up');
  const cameOn = graph.supplies.filter(({ signal }) => history.onset(signal, walk.time) > dump.start);
  const isOnSupplies = ({ kind, signal }: Root): boolean =>
    kind !== 'power-up' || (hasOnePowerDomain(graph) && isInLibraryCell(signal, graph));
  const simulated = [...cone].flatMap((signal) => (dumped.has(signal) ? [] : (graph.register(signal) ?? [])));
  const registers = [...new Set([...sampling.passed, ...simulated])];
  const storing = [...sampling.storing, ...simulated];
  // A clock that gates also lead to the data changes that with every edge.
  const fromClocks = graph.ahead(graph.clocks, (signal) => !graph.register(signal));
  const readingClocks = storing.filter(({ d }) => fromClocks.has(d) && !graph.register(d)).map(({ q }) => q);
  const glitchy = registers.flatMap(controlsOf).filter(({ signal }) => mayGlitch(signal, history));
  // A gate's delay is only estimated, a rerun has none at all, and nor has a divider that the dump lacks.
  const isDividedUnseen = ({ clock }: Register): boolean =>
    !!clock && graph.originsOf(clock.signal).some((q) => graph.register(q)?.kind === 'flip-flop' && !dumped.has(q));
  const ignoresDelays =
    audit.delays.hasSlowGates ||
    registers.some(isDividedUnseen) ||
    (!audit.delays.isNone && (isRerun || distrusted.size > 0));
  const believed = [
    ...[...audit.unconfirmed, ...boxOutputsAfterX(history, cone, walk.time)].filter(
      (signal) => cone.has(signal) && dumped.has(signal),
    ),
    ...history.deposits.map(({ signal }) => signal).filter((signal) => distrusted.has(signal)),
  ];
  return [
    ...assumptionsOf(graph.netlist).filter(({ kind }) => !(showsSupplies && kind === 'supplies on')),
    ...assumingOf(
      'registers free at start',
      startsFree && dump.start > 0 && start === dump.start ? [labels.time(start)] : [],
    ),
    ...assumingOf('one power domain', real.every(isOnSupplies) ? [] : cameOn.map(({ name }) => name)),
    ...assumingOf('box pins are free', namesOf(signalsOf(real, ({ kind }) => kind === 'black-box'))),
    ...assumingOf('feedback settles', namesOf(signalsOf(unreal, ({ doubt }) => doubt === 'loop'))),

    ...assumingOf('races go one way', namesOf(storing.filter((one) => sampling.mayRace(one)).map(({ q }) => q))),
    ...assumingOf('edges take old data', namesOf([...history.racers, ...readingClocks].filter((q) => cone.has(q)))),
    ...assumingOf('edges took new data', namesOf(sampling.lateTakers)),
    ...assumingOf('pads left alone', unreal.length > 0 ? namesOf(walk.unknowns.quietPads) : []),
    ...assumingOf('no glitches', namesOf(glitchy.map(({ signal }) => signal))),
    ...(ignoresDelays ? [assuming('no delays')] : []),
    ...assumingOf('known values are right', namesOf(believed)),
    ...assumingOf('dump fits throughout', audit.skipped?.map((time) => labels.time(time)) ?? []),
  ];
}

/**
 * Whether gates make a clock, a gate or a reset of signals that one edge can change together. A pulse that is too short for
 * the dump could then store a value. The latch in a library's clock gate is there to prevent that.
 */
function mayGlitch(pin: Signal, { graph, clocks }: DumpHistory): boolean {
  const origins = graph.originsOf(pin);
  const registers = origins.filter(
    (q) => graph.register(q) && (graph.register(q)?.kind === 'flip-flop' || graph.isNet[q]),
  );
  return registers.length > 0 && registers.length + origins.filter((origin) => clocks.includes(origin)).length > 1;
}

/** The outputs of black boxes that the dump shows as known, though an X had gone into their box. */
function boxOutputsAfterX(history: DumpHistory, cone: ReadonlySet<Signal>, time: number): Signal[] {
  const { graph, dump } = history;
  const isEverKnown = (signal: Signal): boolean =>
    !isXOrZ(history.valueAt(signal, time)) || history.onset(signal, time) > dump.start;
  return boxesOf(graph.netlist).flatMap(({ inputs, outputs }) => {
    const known = outputs.map(({ signal }) => signal).filter((signal) => cone.has(signal) && isEverKnown(signal));
    return known.length > 0 && inputs.some(({ signal }) => history.lastUnknown(signal, time)) ? known : [];
  });
}
