import { counted, figure, listed, quoted } from '../../../../base/words.js';
import { type BusGroup, groupByBus, sliceNames } from '../../../../netlist/buses.js';
import { alignTable, heading, indent, type Line, type Span, toned } from '../../../../render/lines.js';
import { andMore, type Report, truncated } from '../../../../render/report.js';
import { globMatcher } from '../../../../render/signal-rows.js';
import type { Diagnostic } from '../../../../source/diagnostic.js';
import { moreVerdicts, STOPPED_EARLY, tallyOfKinds } from '../../verdict-text.js';
import type { Contradiction } from '../audit.js';
import { onlyFloats, type TracedSignal, type TraceStep } from '../finding.js';
import type { TraceReport } from '../trace.js';
import { boxLines, boxReading } from './boxes.js';
import { shortPath, TraceLabels } from './labels.js';
import { describeRoot, leadingFinding, type RootGroup, rootGroups } from './roots.js';
import { alone, traceVerdictLines } from './verdicts.js';

/** Without `--show`: the groups of roots, the buses of each verdict, and the letters of an instance's name. */
const MAX_SHOWN = { roots: 6, verdicts: 4, instance: 18 };
const VERDICTS = ['setup', 'false', 'real', 'undecided'] as const;

export function traceText(report: TraceReport, show?: string): Report {
  const { history, placement, time, findings, status } = report;
  const labels = new TraceLabels(history);
  const title = heading(history.graph.netlist.top.name, placement.scope, `at ${labels.time(time)}`);
  if (findings.length === 0) return { lines: [title, '', noX(report, labels), ...undumpedLines(report)] };
  const groups = rootGroups(report, labels);
  const leading = leadingFinding(groups);
  const inFull = show !== undefined;
  const shown =
    show === undefined || show === 'all' ? findings : findings.filter(({ name }) => globMatcher(show)(name));
  const sections = inFull
    ? shown.map((finding) => [
        ...pathLines(finding, labels, true),
        ...traceVerdictLines(alone(finding), labels, true),
        ...behindBox(finding, labels),
      ])
    : [
        leading ? pathLines(leading, labels, false) : [],
        briefVerdicts(findings, labels, leading),
        behindBox([...(leading ? [leading] : []), ...findings].find(hasBoxRoot), labels),
      ];
  const lines = [
    title,
    '',
    ...[rootLines(groups, report, labels, inFull), ...sections].flatMap((lines) =>
      lines.length > 0 ? [...lines, ''] : [],
    ),
    summary(report),
    ...undumpedLines(report),
    ...advice(groups),
    ...(status === 'timeout' ? [STOPPED_EARLY] : []),
  ];
  return { lines };
}

export function contradictionOf({ signal, time, dumped }: Contradiction, { history }: TraceReport): Diagnostic {
  const labels = new TraceLabels(history);
  const claim = `${quoted(labels.ownName(signal))} is ${dumped} in the dump, but ${labels.cell(signal)} gives ${1 - dumped}`;
  return {
    message: `the dump first contradicts the netlist at ${labels.time(time)}: ${claim}`,
    at: labels.origin(signal)?.at,
    hint: 'check that this netlist and library are the ones that were simulated, and that the testbench forces nothing',
  };
}

function noX({ signals, isOnOutputs, xTimes, time }: TraceReport, labels: TraceLabels): string {
  const subject =
    signals.length === 1 ? `${signals[0].name} is not` : `No ${isOnOutputs ? 'output' : 'signal asked for'} is`;
  const now = `${subject} X or Z at ${labels.time(time)}`;
  if (!xTimes) return `${now}, nor at any other time.${isOnOutputs ? ' --registers looks at the registers too.' : ''}`;
  const [first, last, toAsk] = [xTimes.first, xTimes.last, xTimes.toAsk].map((time) => labels.time(time));
  return `${now}. The first X is at ${first} and the last at ${last}: try --at ${toAsk.replace(' ', '')}.`;
}

function undumpedLines({ signals, history }: TraceReport): Line[] {
  const names = sliceNames(signals.filter(({ signal }) => !history.dumped.has(signal)).map(({ name }) => name));
  return names.length > 0
    ? [toned('faint', `Not in the dump, and so worked out from it: ${listed(names, 'and', 4)}.`)]
    : [];
}

function rootLines(groups: readonly RootGroup[], report: TraceReport, labels: TraceLabels, inFull: boolean): Line[] {
  if (groups.length === 0) return [];
  const most = inFull || groups.length <= MAX_SHOWN.roots + 1 ? Infinity : MAX_SHOWN.roots;
  const rowOf = ({ name, roots, reached }: RootGroup): Span[] => {
    const again = roots.filter(({ signal }) => signal === roots[0].signal).length - 1;
    const reach =
      report.findings.length > 1 ? [`reaches ${counted(reached.size, report.isOnOutputs ? 'output' : 'signal')}`] : [];
    const description =
      describeRoot(roots[0], report, labels) + (again > 0 ? `, and ${counted(again, 'more time')}` : '');
    return [toned('strong', name), ...reach, description];
  };
  const isPartial = report.findings.some(({ hasAllRoots }) => !hasAllRoots);
  const title = groups.length > 1 || groups[0].roots.length > 1 ? 'Roots' : 'Root';
  const rest = (count: number): Line => andMore(`${figure(count)} more`, '--show all');
  const rows = truncated(groups, most, (shown) => alignTable(shown.map(rowOf)), rest);
  return [isPartial ? 'First roots (others may have joined them since)' : title, ...indent(rows)];
}

function pathLines(finding: TracedSignal, labels: TraceLabels, inFull: boolean): Line[] {
  if (finding.path.length === 0) return [];
  const parts = inFull ? finding.path : shortPath(finding.path, labels);
  const steps = parts.filter((part): part is TraceStep => typeof part !== 'number');
  const width = Math.max(...steps.map(({ time }) => labels.time(time).length));
  const rows = alignTable(
    steps.map((step) => {
      const pin = labels.controlPin(step);
      const cell = labels.cell(step.signal, inFull ? Infinity : MAX_SHOWN.instance) + (pin ? `, at its ${pin}` : '');
      return [
        labels.time(step.time).padStart(width),
        labels.stepName(step, finding),
        cell,
        toned('faint', labels.place(step.signal)),
      ];
    }),
  );
  const lines = parts.map((part) =>
    typeof part === 'number'
      ? toned('faint', `${' '.repeat(width)}  … ${counted(part, 'cell')}`)
      : rows[steps.indexOf(part)],
  );
  return [`Path to ${finding.name}`, ...indent(lines)];
}

function hasBoxRoot({ readTimes }: TracedSignal): boolean {
  return readTimes.size > 0;
}

function behindBox(finding: TracedSignal | undefined, labels: TraceLabels): Line[] {
  const root = finding?.roots.find((one) => finding.readTimes.has(one));
  const reading = finding && root && boxReading(root, finding, labels);
  return reading ? boxLines(reading, labels) : [];
}

function briefVerdicts(findings: readonly TracedSignal[], labels: TraceLabels, leading?: TracedSignal): Line[] {
  return VERDICTS.flatMap((x) => {
    const rank = ({ members }: BusGroup<TracedSignal>): number =>
      Number(members.includes(leading as TracedSignal)) - Number(onlyFloats(members[0]));
    const buses = groupByBus(
      findings.filter(({ verdict }) => verdict.x === x),
      ({ name }) => name,
      { kindOf: (finding) => (finding.verdict.x === 'undecided' ? finding.verdict.why : onlyFloats(finding)) },
    );
    return truncated(
      buses.sort((a, b) => rank(b) - rank(a)),
      MAX_SHOWN.verdicts,
      (shown) => withoutRepeats(shown.map((bus) => traceVerdictLines(bus, labels, false))),
      (_, others) => moreVerdicts(others.flatMap(({ members }) => members).length, x),
    );
  });
}

/** Verdicts that have the same lines under them stand together, above one copy of those. */
function withoutRepeats(verdicts: readonly Line[][]): Line[] {
  const details = verdicts.map((lines) => JSON.stringify(lines.slice(1)));
  return verdicts.flatMap((lines, i) => (details[i] === details[i + 1] ? lines.slice(0, 1) : lines));
}

function summary({ findings, signals, isOnOutputs }: TraceReport): string {
  const tally = tallyOfKinds(findings.map(({ verdict }) => verdict.x));
  const asked = counted(signals.length, isOnOutputs ? 'output' : 'signal');
  return `${figure(findings.length)} of ${asked} ${findings.length === 1 ? 'is' : 'are'} X: ${tally}.`;
}

/** What to check, where the simulation and not the netlist is at fault. */
function advice(groups: readonly RootGroup[]): Line[] {
  const supplies = groups.filter(({ roots }) => roots[0].kind === 'power').map(({ name }) => name);
  if (supplies.length > 0) return [`Check that the testbench connects and drives ${listed(supplies)}.`];
  if (!groups.some(({ roots }) => roots[0].kind === 'model')) return [];
  return [
    "Check the cells' models. They may need a macro such as FUNCTIONAL, a supply, or specify blocks that the simulator",
    'does not run. If the cell worked before, look for a timing violation or a force at that time.',
  ];
}
