import { counted, figure, listed } from '../../base/words.js';
import { formatName } from '../../formats/inputs/givens.js';
import { assumptionsOf } from '../../netlist/black-boxes.js';
import { isUnrolled } from '../../netlist/timeline.js';
import { assumptionLines } from '../../render/assumptions.js';
import { alignTable, heading, indent, type Line, toned } from '../../render/lines.js';
import type { Counterexample } from './comparison.js';
import type { Equivalence } from './equiv.js';
import { fileOf } from './matching/pairing.js';

const MAX_DIFFERENCES_SHOWN = 12;
const MAX_MEANINGS_SHOWN = 3;
const MAX_STARTS_SHOWN = 6;

export function equivText(result: Equivalence): Line[] {
  const { query, matching, status, counterexample, assumptions } = result;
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
  if (status === 'conflict') return [title, '', [toned('error', 'Conflict:'), ' the given values allow no input.']];
  if (status === 'timeout')
    return [
      title,
      '',
      [toned('warning', 'Incomplete:'), ' the work was stopped with neither a proof nor a counterexample.'],
    ];
  // A counterexample rests on how the files were read, and on nothing that a proof needs besides.
  const read = [...new Set(query.netlists.flatMap(assumptionsOf))];
  if (counterexample)
    return [
      title,
      '',
      ...refutation(cycles ? untilItDiffers(counterexample) : counterexample, files),
      ...powerUpAdvice(result),
      ...assumptionLines(read),
      ...ignored,
    ];
  const scope = query.givens.flat().length > 0 ? 'every input that the given values allow' : 'every input';
  const verdict = [toned('gain', 'Equivalent:'), ` they agree on ${scope}${cycles ? `, for ${cycles}` : ''}.`];
  return [title, '', verdict, ...assumptionLines(assumptions), proof(result), ...ignored];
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
  const cycleOf = ({ name }: { name: string }): number => Number(/@(\d+)[^@]*$/.exec(name)?.[1] ?? 0);
  const first = differences.reduce((least, difference) => Math.min(least, cycleOf(difference)), Infinity);
  const isEarly = (item: { name: string }): boolean => cycleOf(item) <= first;
  return { ...counterexample, values: values.filter(isEarly), differences: differences.filter(isEarly) };
}

/** Two encodings of one state machine differ from some power-up states, though never after a reset. */
function powerUpAdvice({ query, matching }: Equivalence): Line[] {
  const lone = matching.inputs.filter(({ signals, domain }) => signals.includes(undefined) && domain === undefined);
  if (!isUnrolled(query.netlists[0]) || lone.length === 0) return [];
  const names = listed(
    lone.map(({ name }) => name),
    'and',
    MAX_STARTS_SHOWN,
  );
  return [
    '',
    `The difference may rest on how registers with no partner power up: ${names}.`,
    toned('faint', 'To compare from a reset, add --init zero, and assert the reset in cycle 0 with --inputs.'),
  ];
}

function refutation({ values, differences, onlyIn }: Counterexample, files: readonly string[]): Line[] {
  const items = toned('given', values.map(({ name, value }) => `${formatName(name)}=${value}`).join(','));
  const verdict = toned('error', 'Not equivalent.');
  if (onlyIn !== undefined) return [[verdict, ` Only ${files[onlyIn]} allows `, items]];
  const rows = differences.slice(0, MAX_DIFFERENCES_SHOWN).map(({ name, values: results }) => [name, ...results]);
  const more = differences.length - rows.length;
  const meanings = [...new Set(differences.flatMap(({ meaning }) => meaning ?? []))].slice(0, MAX_MEANINGS_SHOWN);
  return [
    values.length > 0 ? [verdict, ' They differ at ', items] : verdict,
    '',
    ...indent(alignTable([['output', ...files].map((text) => toned('strong', text)), ...rows])),
    ...(more > 0 ? [toned('faint', `  … and ${counted(more, 'more output')}`)] : []),
    ...(meanings.length > 0 ? ['', ...meanings.map((meaning) => `${meaning}.`)] : []),
  ];
}
