import { DIGITS } from '../../../../formats/dump/change-log.js';
import type { Signal } from '../../../../netlist/module.js';
import type { Origin } from '../../../../netlist/origin.js';
import type { Body } from '../../../../render/answer.js';
import { lineOf } from '../../../../render/json.js';
import { oneLine } from '../../../../source/diagnostic.js';
import type { PathStepAnswer, RootAnswer, TraceAnswer, TracedAnswer } from '../api.js';
import type { TracedSignal } from '../finding.js';
import type { TraceReport } from '../trace.js';
import type { Root } from '../walk/unknown.js';
import { boxReading } from './boxes.js';
import { TraceLabels } from './labels.js';

export function traceAnswer(report: TraceReport): Body<TraceAnswer> {
  const { history, placement, time, status, findings, xTimes, contradiction, notes } = report;
  const labels = new TraceLabels(history);
  return {
    circuit: history.graph.netlist.top.name,
    scope: placement.scope,
    timescale: history.dump.timescale.name ?? null,
    at: time,
    status,
    signals: Object.fromEntries(findings.map((finding) => [finding.name, tracedAnswer(finding, labels)])),
    ...(xTimes && { firstX: xTimes.first, lastX: xTimes.last }),
    ...(contradiction && {
      contradiction: {
        ...stepAnswer(contradiction.signal, contradiction.time, labels),
        signal: labels.ownName(contradiction.signal),
        dumped: DIGITS[contradiction.dumped],
        expected: DIGITS[1 - contradiction.dumped],
      },
    }),
    notes: notes.map((note) => oneLine(note, 'command')),
  };
}

function stepAnswer(signal: Signal, time: number, labels: TraceLabels): PathStepAnswer {
  const origin = labels.origin(signal);
  const cell = origin && { cell: origin.instance ?? origin.type, type: origin.type, ...lineOf(origin.at) };
  return { signal: labels.name(signal), time, ...cell };
}

function rootAnswer(root: Root, finding: TracedSignal, labels: TraceLabels): RootAnswer {
  const { signal, kind, time } = root;
  const [name, net] = [labels.name(signal), labels.ownName(signal)];
  const reading = boxReading(root, finding, labels);
  const box = reading && { readAt: reading.readAt, xInputs: [...reading.inputs] };
  return { signal: name, kind, time, ...(net !== name && { net }), ...box };
}

function tracedAnswer(finding: TracedSignal, labels: TraceLabels): TracedAnswer {
  const { verdict } = finding;
  const traced = {
    roots: finding.roots.map((root) => rootAnswer(root, finding, labels)),
    ...(!finding.hasAllRoots && { partialRoots: true as const }),
    path: finding.path.map((step) => {
      const pin = labels.controlPin(step);
      return {
        ...stepAnswer(step.signal, step.time, labels),
        signal: labels.stepName(step, finding),
        ...(pin && { pin }),
      };
    }),
  };
  switch (verdict.x) {
    case 'undecided':
      return { ...verdict, ...traced };
    case 'setup':
      return { x: 'setup', ...(verdict.value !== undefined && { value: DIGITS[verdict.value] }), ...traced };
    case 'real':
      return {
        x: 'real',
        ...traced,
        witnesses: verdict.witnesses.map(({ choices }) => Object.fromEntries(labels.choices(choices, (time) => time))),
        values: verdict.witnesses.map(({ value }) => DIGITS[value]),
        ...(verdict.ifSteady !== undefined && { ifSteady: DIGITS[verdict.ifSteady] }),
      };
    case 'false': {
      const gates = labels.meetings(verdict.gates).map(({ signal, time, sources }) => {
        const { type, instance, at } = labels.origin(signal) as Origin;
        return { signal: labels.name(signal), gate: type, ...(instance && { instance }), ...lineOf(at), time, sources };
      });
      return { x: 'false', value: DIGITS[verdict.value], ...traced, gates };
    }
  }
}
