import { listed } from '../../base/words.js';
import { indent, type Line, toned } from '../../render/lines.js';
import { incomplete, type Report, SHOW_MORE } from '../../render/report.js';
import { type Coverage, faultsThatAre } from './coverage.js';
import { caveats, headline, scanHeading, share, tally, wanted } from './coverage-text.js';

/** Unless `--show` says otherwise, a list has so many faults. */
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
  const lists = (['redundant', 'untestable', 'undecided'] as const).flatMap((fate): Line[] => {
    const names = wanted(coverage, faultsThatAre(fate, coverage), show, MAX_NAMES);
    if (names.length === 0) return [];
    const title = [toned('strong', fate[0].toUpperCase() + fate.slice(1)), `: ${NO_TEST[fate]}`];
    const more = show === undefined && names.length > MAX_NAMES ? ` (${SHOW_MORE})` : '';
    const shown = show === undefined ? [listed(names, 'and', MAX_NAMES) + more] : names;
    return [title, ...indent(shown), ''];
  });
  const [detected, redundant] = (['detected', 'redundant'] as const).map(
    (fate) => faultsThatAre(fate, coverage).length,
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

function stopped({ fates }: Coverage): Line {
  const rest = fates.includes('undecided')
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
