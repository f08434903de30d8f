import { quoted } from '../../../../base/words.js';
import { DIGITS } from '../../../../formats/dump/change-log.js';
import { bitsOf, dumpScopePath } from '../../../../formats/dump/header.js';
import type { Match } from '../../../../formats/dump/net-names.js';
import type { Signal } from '../../../../netlist/module.js';
import { printable, render } from '../../../../render/lines.js';
import { assumptionRemarks } from '../../../../render/report.js';
import { type TimingDiagram, valueOfDigits, type Wave } from '../../../../render/timing/diagram.js';
import { timingDiagram } from '../../../../render/timing/timing-diagram.js';
import { host } from '../../../../source/host.js';
import { type OutputFile, refuseUsage } from '../../../question.js';
import type { TracedSignal, TraceStep } from '../finding.js';
import type { TraceReport } from '../trace.js';
import { shortPath, TraceLabels } from './labels.js';
import { describeRoot, leadingFinding, rootGroups } from './roots.js';
import { alone, traceVerdictLines } from './verdicts.js';

/** The path that the text shows, as a timing diagram or as a save file for GTKWave. */
export function pathFile(path: string): OutputFile<TraceReport> {
  const format = /\.(svg|gtkw)$/i.exec(path)?.[1].toLowerCase();
  if (!format)
    refuseUsage(
      `trace cannot write ${quoted(path)}`,
      'end its name with .svg for a timing diagram, or with .gtkw for GTKWave',
    );
  return {
    path,
    ifNothing: { severity: 'warning', message: `there is no path to show, so ${path} is not written` },
    content(report) {
      const finding = leadingFinding(rootGroups(report, new TraceLabels(report.history)));
      return finding && (format === 'svg' ? timingDiagram(pathDiagram(report, finding)) : saveFile(report, finding));
    },
  };
}

const MAX_INSTANCE = 18;

/** A finding's path as a timing diagram, under the clocks. */
function pathDiagram(report: TraceReport, finding: TracedSignal): TimingDiagram {
  const { history, placement, time: to } = report;
  const labels = new TraceLabels(history);
  const steps = shortPath(finding.path, labels).filter((part): part is TraceStep => typeof part !== 'number');
  const margin = 10 ** Math.floor(Math.log10(Math.max(1, (to - steps[0].time) / 4)));
  const from = Math.max(history.dump.start, (Math.floor(steps[0].time / margin) - 1) * margin);
  const wave = (signal: Signal, name: string): Wave => ({
    name,
    note: labels.cell(signal, MAX_INSTANCE),
    changes: history
      .changes(labels.net(signal).signal, from, to)
      .map(({ time, value }) => ({ time, ...valueOfDigits(DIGITS[value]) })),
  });
  const signals = [...new Set(steps.map(({ signal }) => signal))];
  const behind = history.graph.behind(signals);
  const clocks = history.clocks.filter((clock) => behind.has(clock) && !signals.includes(clock)).slice(0, 2);
  const [root] = finding.roots;
  return {
    title: `The X on ${finding.name}`,
    subtitle: [history.graph.netlist.top.name, placement.scope, `at ${labels.time(to)}`].filter(Boolean).join(' · '),
    remarks: [
      `${labels.name(root.signal)}: ${describeRoot(root, report, labels)}`,
      ...traceVerdictLines(alone(finding), labels, false).map((line) => render(line, false).trim()),
      ...assumptionRemarks(report.assumptions),
    ],
    axis: { from, to, format: (time) => labels.time(time) },
    waves: [
      ...clocks.map((clock) => wave(clock, labels.name(clock))),
      ...signals.map((signal) => wave(signal, signal === finding.signal ? finding.name : labels.name(signal))),
    ],
    markers: [...(root.time < to ? [{ time: root.time, label: 'root' }] : []), { time: to, label: 'asked' }],
    path: steps.map(({ signal, time }) => ({ wave: clocks.length + signals.indexOf(signal), time })),
  };
}

/** GTKWave's named markers are A to Z. */
const MARKERS = 26;
/** The flags of the lines that follow: bits, or a comment. */
const [BITS, COMMENT] = ['@28', '@200'];
/** GTKWave takes a line's first character for a command, and a space for the end of a name. */
const IS_TRACE = /^(?:\(\d+\))?[\w\\$][^\s]*$/;

/** A GTKWave save file with the clocks, a path's signals in order, and a marker at each of its times. */
function saveFile(report: TraceReport, finding: TracedSignal): string {
  const { history, placement, time } = report;
  const { file, timescale } = history.dump;
  const labels = new TraceLabels(history);
  const matches = new Map(placement.matches.toReversed().map((match) => [match.signal, match]));
  const trace = (signal: Signal): string[] => {
    const match = matches.get(signal);
    if (!match) return [COMMENT, `-${labels.name(signal)} is not in the dump`];
    const name = traceName(match);
    return IS_TRACE.test(name)
      ? [BITS, name]
      : [COMMENT, `-${labels.name(signal)} has a name that GTKWave cannot be given`];
  };
  // GTKWave counts in the timescale's unit, and not in ticks.
  const units = (ticks: number): number => ticks * timescale.count;
  const times = [...new Set(finding.path.map((step) => units(step.time)))];
  const marked = times.length > MARKERS ? [...times.slice(0, MARKERS / 2), ...times.slice(-MARKERS / 2)] : times;
  const margin = Math.ceil((units(time) - times[0]) / 8 + 1);
  const from = Math.max(0, times[0] - margin);
  // At zoom -z, a frame of 200 pixels is 2^z units long.
  const zoom = -Math.log2(Math.max(1, (units(time) + margin - from) / 4));
  const lines = [
    `[*] The path of the X on ${finding.name}, root first`,
    `[dumpfile] "${host().path.resolve(file)}"`,
    `[timestart] ${from}`,
    '[size] 1400 700',
    `*${zoom.toFixed(6)} ${units(time)} ${Array.from({ length: MARKERS }, (_, i) => marked[i] ?? -1).join(' ')}`,
    ...history.clocks.flatMap(trace),
    COMMENT,
    `-Path to ${finding.name}`,
    ...[...new Set(finding.path.map(({ signal }) => signal))].flatMap(trace),
  ];
  return `${lines.map(printable).join('\n')}\n`;
}

/** One bit of a vector goes by its place from the left: `(7)tb.dut.y[7:0]`. */
function traceName({ scope, variable, bit }: Match): string {
  const { stem, range } = bitsOf(variable);
  const name = [dumpScopePath(scope), stem.replace(/\s+/g, '')].filter(Boolean).join('.');
  if (!range) return name;
  return variable.width === 1 ? `${name}[${range[0]}]` : `(${bit})${name}[${range.join(':')}]`;
}
