import { counted, figure, listed, listedBriefly } from '../../base/words.js';
import { instancePath, type Scope } from '../../netlist/netlist.js';
import { alignTable, indent, type Line, type Span, toned } from '../../render/lines.js';
import { andMore, incomplete, SHOW_MORE, truncated } from '../../render/report.js';
import { fileAndLine } from '../../source/files.js';
import { host } from '../../source/host.js';
import { byInstance, firstDetections } from './facts.js';
import { faultsThatAre } from './generation/generate.js';
import type { Grading, Mismatch } from './grade.js';
import { caveats, headline, namesShown, scanHeading, tally } from './text.js';

/** The rows of a list, and the faults in a row, that are printed without `--show`. */
const MAX_ROWS = 10;
const MAX_NAMES = 4;

export function gradeText(grading: Grading, path: string, show?: string): Line[] {
  const { circuit, mismatches, unconfirmed } = grading;
  const section = (title: string, noun: string, rows: readonly Span[][]): Line[] => {
    const rest = (count: number): Line => andMore(counted(count, `more ${noun}`), SHOW_MORE);
    const lines = truncated(rows, show === undefined ? MAX_ROWS : Infinity, alignTable, rest);
    return rows.length > 0 ? [toned('strong', title), ...indent(lines), ''] : [];
  };
  const faultRow = (title: string, faults: readonly number[]): Span[][] => {
    const names = namesShown(grading, faults, show, MAX_NAMES);
    const most = show === undefined ? MAX_NAMES : Infinity;
    return names.length > 0 ? [[title, counted(names.length, 'fault'), listed(names, 'and', most)]] : [];
  };
  const detections = firstDetections(grading);
  const firsts = detections.flatMap((faults, i) => faultRow(`pattern ${i + 1}`, faults));
  const undetected = byInstance(circuit, faultsThatAre('undecided', grading));
  const instances = undetected.flatMap(([scope, faults]) => faultRow(titleOf(scope), faults));
  return [
    scanHeading(circuit, host().path.basename(path)),
    '',
    ...tally(grading, { undecided: 'undetected' }),
    '',
    ...section('First detected by', 'pattern', firsts),
    ...section('Undetected', 'instance', instances),
    ...section('Wrong expected outputs', 'output', mismatches.map(mismatchRow)),
    ...section('Expected outputs that simulate as x', 'output', unconfirmed.map(mismatchRow)),
    ...closing(grading, detections.filter(({ length }) => length === 0).length),
    ...caveats(circuit),
  ];
}

function titleOf(scope: Scope): string {
  return scope.parent ? `${instancePath(scope)} (${scope.module.name})` : scope.module.name;
}

function mismatchRow({ pattern, output, expected, actual, at }: Mismatch): Span[] {
  return [toned('faint', fileAndLine(at)), `pattern ${pattern + 1}`, `${output} is ${actual}, not ${expected}`];
}

/** `idle` patterns are the first to detect nothing. */
function closing(grading: Grading, idle: number): Line[] {
  const { status, mismatches, unlisted } = grading;
  const waste = idle > 0 && status === 'ok' ? ` ${counted(idle, 'pattern adds', 'patterns add')} nothing.` : '';
  const lines: Line[] = [[headline(grading), ` of the faults.${waste}`]];
  if (mismatches.length > 0)
    lines.push([
      toned('error', 'Wrong:'),
      ` a good circuit fails on ${figure(mismatches.length)} of the expected outputs.`,
    ]);
  if (status === 'timeout') lines.push(incomplete('the work was stopped early, so the patterns may detect more.'));
  if (unlisted.inputs.length > 0) lines.push(`Not in the file, and so left open: ${listedBriefly(unlisted.inputs)}.`);
  if (unlisted.outputs.length > 0)
    lines.push(`Not in the file, and so not looked at: ${listedBriefly(unlisted.outputs)}.`);
  return lines;
}
