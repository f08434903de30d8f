import { DIGITS } from '../../../../formats/dump/change-log.js';
import type { Signal } from '../../../../netlist/module.js';
import { render } from '../../../../render/lines.js';
import { assumptionRemarks } from '../../../../render/report.js';
import { type TimingDiagram, valueOfDigits, type Wave } from '../../../../render/timing/diagram.js';
import type { TracedSignal, TraceStep } from '../finding.js';
import type { TraceReport } from '../trace.js';
import { shortPath, TraceLabels } from './labels.js';
import { describeRoot } from './roots.js';
import { alone, traceVerdictLines } from './verdicts.js';

const MAX_INSTANCE = 18;

/** A finding's path as a timing diagram, under the clocks. */
export function pathDiagram(report: TraceReport, finding: TracedSignal): TimingDiagram {
  const { history, placement, time: to } = report;
  const labels = new TraceLabels(history);
  const steps = shortPath(finding.path, labels).filter((part): part is TraceStep => typeof part !== 'number');
  const margin = 10 ** Math.floor(Math.log10(Math.max(1, (to - steps[0].time) / 4)));
  const from = Math.max(history.dump.start, (Math.floor(steps[0].time / margin) - 1) * margin);
  const wave = (signal: Signal, name: string): Wave => ({
    name,
    note: labels.cell(signal, MAX_INSTANCE),
    changes: history.changes(signal, from, to).map(({ time, value }) => ({ time, ...valueOfDigits(DIGITS[value]) })),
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
