import { counted, figure, listed } from '../../base/words.js';
import { formatName } from '../../formats/inputs/givens.js';
import { isUnrolled } from '../../netlist/timeline.js';
import { alignTable, heading, indent, type Line, toned } from '../../render/lines.js';
import { andMore, incomplete, type Report, truncated } from '../../render/report.js';
import type { Counterexample, Difference } from './comparison.js';
import type { Equivalence } from './equiv.js';
import { fileOf } from './matching/pairing.js';

const MAX_DIFFERENCES_SHOWN = 12;
const MAX_MEANINGS_SHOWN = 3;
const MAX_STARTS_SHOWN = 6;

export function equivText(result: Equivalence): Report {
  const { query, matching, status, counterexample } = result;
  const files = query.netlists.map(fileOf);
  const [first] = query.netlists;
  const { logic, registers } = first;
  const cycles = isUnrolled(first) && counted(first.time.cycles, 'cycle');
  const title = heading(
    files.join(' against '),
    logic.name,
    cycles,
    registers.length > 0 && `${counted(registers.length, 'flip-flop')} cut`,
  );
  const ignored =
    matching.ignored.length > 0
      ? [toned('faint', `Ignored, since no output depends on them: ${listed(matching.ignored)}.`)]
      : [];
  if (status === 'conflict')
    return { lines: [title, '', [toned('error', 'Conflict:'), ' the given values allow no input.']] };
  if (status === 'timeout')
    return { lines: [title, '', incomplete('the work was stopped with neither a proof nor a counterexample.')] };
  if (counterexample) {
    const shown = cycles ? untilItDiffers(counterexample) : counterexample;
    return { lines: [title, '', ...refutation(shown, files), ...powerUpAdvice(result)], footer: ignored };
  }
  const scope = query.givens.flat().length > 0 ? 'every input that the given values allow' : 'every input';
  const verdict = [toned('gain', 'Equivalent:'), ` they agree on ${scope}${cycles ? `, for ${cycles}` : ''}.`];
  return { lines: [title, '', verdict], footer: [proof(result), ...ignored] };
}

function proof({ compared, identical }: Equivalence): string {
  if (identical === undefined || !compared) return 'Their tables over the ports are the same.';
  const pins = compared.filter(({ meaning }) => meaning).length;
  const ports = counted(compared.length - pins, 'output');
  const total = pins > 0 ? `${ports} and ${counted(pins, 'inner pin')}` : ports;
  if (identical === compared.length)
    return `Identical structure proves it for ${pins === 0 && compared.length > 1 ? 'all' : 'the'} ${total}.`;
  return `Of ${total}, ${figure(identical)} proved by identical structure and ${figure(compared.length - identical)} by exhaustive search.`;
}

/** The first cycle in which the circuits differ, and the values that lead to it. */
function untilItDiffers(counterexample: Counterexample): Counterexample {
  const { values, differences } = counterexample;
  const first = differences.reduce((least, { cycle = 0 }) => Math.min(least, cycle), Infinity);
  const isEarly = ({ cycle = 0 }: { readonly cycle?: number }): boolean => cycle <= first;
  return { ...counterexample, values: values.filter(isEarly), differences: differences.filter(isEarly) };
}

/** Two encodings of one state machine differ from some power-up states, though never after a reset. */
function powerUpAdvice({ query, matching }: Equivalence): Line[] {
  const unpaired = matching.inputs.filter(({ isStart, domain }) => isStart && domain === undefined);
  if (!isUnrolled(query.netlists[0]) || unpaired.length === 0) return [];
  const names = unpaired.map(({ name }) => name);
  return [
    '',
    `The difference may rest on how registers with no partner power up: ${listed(names, 'and', MAX_STARTS_SHOWN)}.`,
    toned('faint', 'To compare from a reset, add --init zero, and assert the reset in cycle 0 with --inputs.'),
  ];
}

function refutation({ values, differences, onlyIn }: Counterexample, files: readonly string[]): Line[] {
  const items = toned('given', values.map(({ name, value }) => `${formatName(name)}=${value}`).join(','));
  const verdict = toned('error', 'Not equivalent.');
  if (onlyIn !== undefined) return [[verdict, ` Only ${files[onlyIn]} allows `, items]];
  const header = ['output', ...files].map((text) => toned('strong', text));
  const table = (shown: readonly Difference[]): Line[] =>
    alignTable([header, ...shown.map(({ name, values: results }) => [name, ...results])]);
  const meanings = [...new Set(differences.flatMap(({ meaning }) => meaning ?? []))].slice(0, MAX_MEANINGS_SHOWN);
  return [
    values.length > 0 ? [verdict, ' They differ at ', items] : verdict,
    '',
    ...indent(truncated(differences, MAX_DIFFERENCES_SHOWN, table, (count) => andMore(counted(count, 'more output')))),
    ...(meanings.length > 0 ? ['', ...meanings.map((meaning) => `${meaning}.`)] : []),
  ];
}
