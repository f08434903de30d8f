import { basename } from 'node:path';
import { faultsThatAre } from '../../analysis/atpg/atpg.js';
import type { Grading } from '../../analysis/atpg/grade.js';
import { counted, figure, listed } from '../../base/words.js';
import { fileAndLine } from '../../source/source.js';
import { byInstance, firstDetections, namesOfFaults } from '../atpg-facts.js';
import { alignTable, indent, type Line, type Span, toned } from '../lines.js';
import { caveats, headline, MORE, scanHeading, tally, wanted } from './coverage.js';

/** Unless `--show` says otherwise, so many rows of a list are printed, and so many faults in a row. */
const MAX_ROWS = 10;
const MAX_NAMES = 4;

export function gradeText(grading: Grading, path: string, show?: string): Line[] {
  const { circuit, status, mismatches, unlisted } = grading;
  const undetected = faultsThatAre('undecided', grading);
  const faultRows = (groups: readonly (readonly [string, readonly number[]])[], noun: string): Line[] => {
    const rows = groups
      .map(([title, faults]) => ({ title, names: wanted(namesOfFaults(grading, faults), show) }))
      .filter(({ names }) => names.length > 0)
      .map(({ title, names }): Span[] => [
        title,
        counted(names.length, 'fault'),
        listed(names, 'and', show ? Infinity : MAX_NAMES),
      ]);
    return cutShort(alignTable(show ? rows : rows.slice(0, MAX_ROWS)), rows.length, noun);
  };
  const section = (title: string, lines: readonly Line[]): Line[] =>
    lines.length > 0 ? [toned('strong', title), ...indent(lines), ''] : [];
  const detections = firstDetections(grading);
  const instances = byInstance(circuit, undetected).map(
    ([{ parent, prefix, module }, faults]) =>
      [parent ? `${prefix.slice(0, -1)} (${module.name})` : module.name, faults] as const,
  );
  const wrong = (show ? mismatches : mismatches.slice(0, MAX_ROWS)).map(({ pattern, output, expected, actual, at }) => [
    toned('faint', fileAndLine(at)),
    `pattern ${pattern + 1}`,
    `${output} is ${actual === 'x' ? 'unknown' : actual}, not ${expected}`,
  ]);
  const idle = detections.filter(({ length }) => length === 0).length;
  return [
    scanHeading(circuit, basename(path)),
    '',
    ...tally(grading, [
      ['detected', 'detected'],
      ['undecided', 'undetected'],
    ]),
    '',
    ...section(
      'First detected by',
      faultRows(
        detections.map((faults, i) => [`pattern ${i + 1}`, faults]),
        'pattern',
      ),
    ),
    ...section('Undetected', faultRows(instances, 'instance')),
    ...section('Wrong expected outputs', cutShort(alignTable(wrong), mismatches.length, 'output')),
    [
      headline(grading),
      ` of the faults.${idle > 0 && status === 'ok' ? ` ${figure(idle)} of them ${idle === 1 ? 'adds' : 'add'} nothing.` : ''}`,
    ],
    ...(mismatches.length > 0
      ? [
          [
            toned('error', 'Wrong:'),
            ` the good circuit would fail on ${counted(mismatches.length, 'expected output')}.`,
          ],
        ]
      : []),
    ...(status === 'timeout'
      ? [[toned('warning', 'Incomplete:'), ' the work was stopped early, so the patterns may detect more.']]
      : []),
    ...(unlisted.inputs.length > 0 ? [`Not in the file, and so left open: ${listed(unlisted.inputs, 'and', 6)}.`] : []),
    ...(unlisted.outputs.length > 0
      ? [`Not in the file, and so not looked at: ${listed(unlisted.outputs, 'and', 6)}.`]
      : []),
    ...caveats(circuit),
  ];
}

function cutShort(rows: readonly Line[], count: number, noun: string): Line[] {
  return count > rows.length
    ? [...rows, toned('faint', `… and ${counted(count - rows.length, `more ${noun}`)} ${MORE}`)]
    : [...rows];
}
