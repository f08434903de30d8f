import { counted, figure, listed, listedBriefly } from '../../base/words.js';
import { instancePath, type Scope } from '../../netlist/netlist.js';
import { alignTable, heading, indent, type Line, type Span, toned } from '../../render/lines.js';
import { andMore, incomplete, type Report, SHOW_MORE, truncated } from '../../render/report.js';
import { globMatcher } from '../../render/signal-rows.js';
import { fileAndLine } from '../../source/files.js';
import { host } from '../../source/host.js';
import { byInstance, firstDetections, leftOutOf, namesOfFaults } from './facts.js';
import { faultName } from './faults/fault-names.js';
import { type Coverage, type FaultStatus, faultsThatAre } from './generation/generate.js';
import type { Grading, Mismatch } from './grade.js';
import { heldItem } from './held.js';
import type { ScanCircuit } from './scan-circuit.js';

/** The faults of a list that are printed without `--show`. */
const MAX_NAMES = 8;
/** Patterns that are written nowhere are printed, if they are this few and this narrow. */
const SMALL_SET = { patterns: 20, width: 78 };

const NO_TEST = {
  redundant: 'no input makes them show',
  untestable: 'they could show only through values that a tester cannot set or see',
  undecided: 'time ran out',
} as const;

export function atpgText(coverage: Coverage, show?: string, output?: string): Report {
  const { circuit, status, vectors } = coverage;
  const lists = (['redundant', 'untestable', 'undecided'] as const).flatMap((verdict): Line[] => {
    const names = namesShown(coverage, faultsThatAre(verdict, coverage), show, MAX_NAMES);
    if (names.length === 0) return [];
    const title = [toned('strong', verdict[0].toUpperCase() + verdict.slice(1)), `: ${NO_TEST[verdict]}`];
    return [title, ...indent(faultList(names, show)), ''];
  });
  const [detected, redundant] = (['detected', 'redundant'] as const).map(
    (verdict) => faultsThatAre(verdict, coverage).length,
  );
  const total = circuit.faults.length;
  const rest =
    redundant > 0 && redundant < total
      ? `, and ${share(detected, total - redundant)} of those that are not redundant`
      : '';
  const isSmall =
    vectors.length <= SMALL_SET.patterns &&
    [...circuit.inputs, ...circuit.outputs].reduce((width, { name }) => width + name.length + 1, 0) <= SMALL_SET.width;
  const advice = [
    ...(output === undefined && vectors.length > 0 ? ['-o FILE.test, .json or .v writes the patterns.'] : []),
    ...(lists.length > 0 && status === 'ok' ? ["--fault 'NAME' tells why a fault has no test."] : []),
  ];
  const lines = [
    scanHeading(circuit),
    '',
    ...(output === undefined && isSmall && vectors.length > 0 ? [...patternLines(coverage), ''] : []),
    ...tally(coverage),
    '',
    ...lists,
    [headline(coverage), ` of the faults${rest}.`],
    ...(status === 'timeout' ? [stopped(coverage)] : []),
    ...caveats(circuit),
  ];
  const footer = [
    ...(output !== undefined && output !== '-' ? [`The patterns are in ${output}.`] : []),
    ...(advice.length > 0 ? [toned('faint', advice.join(' '))] : []),
  ];
  return { lines, footer };
}

/** The detected faults that a testbench passes. */
export function unseenLines(circuit: ScanCircuit, unseen: readonly number[], show?: string): Line[] {
  if (unseen.length === 0) return [];
  const title = [toned('warning', 'The testbench cannot see'), ` ${counted(unseen.length, 'detected fault')}:`];
  return [title, ...indent(faultList(namesShown({ circuit }, unseen, show, MAX_NAMES), show))];
}

function faultList(names: readonly string[], show: string | undefined): readonly string[] {
  if (show !== undefined) return names;
  return [listed(names, 'and', MAX_NAMES) + (names.length > MAX_NAMES ? ` (${SHOW_MORE})` : '')];
}

function stopped({ statuses }: Coverage): Line {
  const rest = statuses.includes('undecided')
    ? 'The verdicts shown are proved'
    : 'Every fault is decided, but fewer patterns may do';
  return incomplete(`the work was stopped early. ${rest}.`);
}

function patternLines({ circuit, vectors }: Coverage): Line[] {
  const [inputs, outputs] = [circuit.inputs, circuit.outputs].map((columns) =>
    columns.map(({ name }) => name).join(' '),
  );
  return [
    toned('faint', `${inputs} → ${outputs}`),
    ...vectors.map((vector, i) => `${String(i + 1).padStart(4)}: ${vector.in} ${vector.out}`),
  ];
}

export function scanHeading({ pinLevel }: ScanCircuit, subject = 'stuck-at faults'): Line {
  const { top, registers } = pinLevel.original;
  return heading(top.name, subject, registers.length > 0 && `${counted(registers.length, 'register')} in full scan`);
}

function caveats(circuit: ScanCircuit): Line[] {
  const { clocks, supplies } = leftOutOf(circuit);
  const parts = [
    ...(circuit.leftOut.clock.length > 0
      ? [`the clock pins${clocks.length > 0 ? ` (${listed(clocks, 'and', 4)})` : ''}`]
      : []),
    ...(supplies.length > 0 ? [`the supplies (${listed(supplies, 'and', 4)})`] : []),
  ];
  return [...heldLines(circuit), ...(parts.length > 0 ? [`Left out: ${listed(parts)}.`] : [])];
}

export function heldLines({ held }: ScanCircuit): Line[] {
  return held.length > 0 ? [`Held in every pattern: ${listed(held.map(heldItem))}.`] : [];
}

/** A table with a row for all the faults, and one for each verdict that occurs. */
function tally(coverage: Coverage, titles: Partial<Record<FaultStatus, string>> = {}): Line[] {
  const { classOf, statuses } = coverage;
  const width = Math.max('collapsed'.length, figure(classOf.length).length) + 2;
  const row = (title: string, ...cells: string[]): string =>
    title.padEnd('undetected'.length) + cells.map((cell) => cell.padStart(width)).join('');
  const rows = (['detected', 'redundant', 'untestable', 'undecided'] as const).flatMap((verdict) => {
    const [all, classes] = [faultsThatAre(verdict, coverage), statuses.filter((one) => one === verdict)];
    return all.length > 0 || verdict === 'detected'
      ? row(titles[verdict] ?? verdict, figure(all.length), figure(classes.length))
      : [];
  });
  return [
    toned('faint', row('', 'faults', 'collapsed')),
    row('total', figure(classOf.length), figure(statuses.length)),
    ...rows,
  ];
}

/** The names of the faults that `--show` asks for. Without it, all but the first `most` are blank, to be counted only. */
function namesShown(
  coverage: Pick<Coverage, 'circuit'>,
  faults: readonly number[],
  show: string | undefined,
  most: number,
): string[] {
  if (show === undefined) return faults.map((fault, i) => (i < most ? faultName(coverage.circuit, fault) : ''));
  const names = namesOfFaults(coverage, faults);
  return show === 'all' ? names : names.filter(globMatcher(show));
}

/** Rounded down, so that 100% means every fault. */
function share(part: number, whole: number): string {
  return part === whole ? '100%' : `${(Math.floor((10_000 * part) / whole) / 100).toFixed(2)}%`;
}

/** `12 patterns detect 98.84%`. */
function headline(coverage: Coverage): Span {
  const { vectors, classOf } = coverage;
  const part = share(faultsThatAre('detected', coverage).length, classOf.length);
  return toned('strong', `${counted(vectors.length, 'pattern detects', 'patterns detect')} ${part}`);
}

/** The rows of a list, and the faults in a row, that are printed without `--show`. */
const MAX_ROWS = 10;
const MAX_NAMES_IN_ROW = 4;

export function gradeText(grading: Grading, path: string, show?: string): Line[] {
  const { circuit, mismatches, unconfirmed } = grading;
  const section = (title: string, noun: string, rows: readonly Span[][]): Line[] => {
    const rest = (count: number): Line => andMore(counted(count, `more ${noun}`), SHOW_MORE);
    const lines = truncated(rows, show === undefined ? MAX_ROWS : Infinity, alignTable, rest);
    return rows.length > 0 ? [toned('strong', title), ...indent(lines), ''] : [];
  };
  const faultRow = (title: string, faults: readonly number[]): Span[][] => {
    const names = namesShown(grading, faults, show, MAX_NAMES_IN_ROW);
    const most = show === undefined ? MAX_NAMES_IN_ROW : Infinity;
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
