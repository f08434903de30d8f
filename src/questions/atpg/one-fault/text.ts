import { counted, listed } from '../../../base/words.js';
import { alignTable, indent, type Line, toned } from '../../../render/lines.js';
import { clipped, incomplete, type Report } from '../../../render/report.js';
import { formatAuthor, formatGates, formatLiteral, stepLines } from '../../../render/steps.js';
import { fileAndLine } from '../../../source/files.js';
import { faultPath, gatesUsed, needsUsed } from '../facts.js';
import type { Vector } from '../patterns/pattern.js';
import type { ScanCircuit } from '../scan-circuit.js';
import { heldLines, scanHeading } from '../text.js';
import type { FaultReport } from './one-fault.js';
import type { Redundancy } from './redundancy.js';
import type { ShownTest } from './shown-test.js';

/** Unless `--show all` is given. */
const MOST = { lines: 40, inputs: 40, names: 8 };

export const CANCELS = 'Unknowns cancel in it, so it works whatever they are. Here each is taken for 0.';

export function faultText(report: FaultReport, inFull: boolean): Report {
  const { circuit, name, equivalents, status } = report;
  const most = inFull ? { lines: Infinity, inputs: Infinity, names: Infinity } : MOST;
  const isDecided = report.verdict !== 'undecided';
  const rest = isDecided ? 'The verdict is proved, but may have a shorter reason' : 'There may be a test or not';
  const closing = [
    ...heldLines(circuit),
    ...(equivalents.length > 0
      ? [toned('faint', `The same holds for ${listed(equivalents, 'and', most.names)}.`)]
      : []),
    ...(status === 'timeout' ? [incomplete(`the work was stopped early. ${rest}.`)] : []),
  ];
  const lines = [
    scanHeading(circuit, `fault ${name}`),
    '',
    verdictLine(report),
    ...groundsLines(report, most),
    ...(closing.length > 0 ? ['', ...closing] : []),
  ];
  return { lines, needsGap: closing.length === 0 };
}

export function verdictLine(report: FaultReport): Line {
  switch (report.verdict) {
    case 'detected': {
      const column = report.circuit.outputs.findIndex(({ name }) => name === report.output);
      const good = Number(report.vector.out[column]);
      const claim = ` ${report.output} is ${good} in the good circuit, and ${1 - good} with the fault.`;
      return [toned('gain', 'Detected:'), claim];
    }
    case 'redundant':
      return [
        toned('error', 'Redundant:'),
        report.reason === 'unobserved' ? ' no path leads from it to an output.' : ' no input makes it show.',
      ];
    case 'untestable':
      return [toned('error', 'Untestable:'), ' it could show only through values that a tester cannot set or see.'];
    case 'undecided':
      return toned('warning', 'Undecided.');
  }
}

function groundsLines(report: FaultReport, most: typeof MOST): Line[] {
  if (report.verdict === 'detected')
    return [
      testLine(report.circuit, report, most.inputs),
      ...(report.cancels ? [CANCELS] : []),
      '',
      ...clipped(pathLines(report), most.lines),
    ];
  if (report.verdict === 'redundant') return proofLines(report, most);
  if (report.verdict === 'undecided') return [];
  const list = (title: string, items: readonly string[]): Line[] =>
    items.length > 0 ? ['', title, ...clipped(indent(items), most.names)] : [];
  return [
    ...list('On its way to the outputs it depends on:', report.unknowns),
    ...list('These are held, and bear on its way there:', report.heldPins),
    ...list('Nobody sees its effect on:', report.unseen),
  ];
}

/** The inputs that a test sets, as `--inputs` takes them. */
export function testLine({ inputs }: ScanCircuit, { vector }: { vector: Vector }, most: number, separator = ','): Line {
  const set = inputs.flatMap(({ name }, i) => (vector.in[i] === 'x' ? [] : `${name}=${vector.in[i]}`));
  if (set.length === 0) return 'Test: any input.';
  const items = set.length > most ? [...set.slice(0, most), '… (--show all)'].join(separator) : set.join(separator);
  const open = inputs.length - set.length;
  return ['Test: ', toned('given', items), open > 0 ? `, with ${counted(open, 'input')} left open` : ''];
}

function pathLines(test: ShownTest): Line[] {
  const rows = faultPath(test).map(({ signal, value, author, sides }) => [
    toned('strong', `${signal} = ${value}`),
    `by ${formatAuthor(author)}`,
    toned('faint', fileAndLine(author.at)),
    sides.length > 0 ? `with ${sides.join(', ')}` : '',
  ]);
  return indent(alignTable(rows));
}

function proofLines(proof: Redundancy, most: typeof MOST): Line[] {
  if (proof.reason === 'unobserved') return [];
  if (proof.reason === 'solver') return ['The solver has proved that.'];
  const { netlist } = proof.derivation.model;
  const literals = needsUsed(proof).map((need) => formatLiteral(need, netlist));
  const needs = ['A test needs ', toned('given', listed(literals, 'and', most.names)), '.'];
  if (proof.reason === 'rules') return [needs, '', ...clipped(stepLines(proof.chain, netlist), most.lines)];
  const gates = gatesUsed(proof);
  return [
    needs,
    '',
    `No chain of rules refutes that. The solver does, with ${counted(gates.length, 'gate')}:`,
    `  ${formatGates(gates, most.lines)}`,
  ];
}
