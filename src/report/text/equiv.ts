import type { Counterexample, Equivalence } from '../../analysis/equiv/equiv.js';
import { counted, figure, listed } from '../../base/words.js';
import { only } from '../../logic/domain.js';
import { formatGivens } from '../facts.js';
import { alignTable, heading, indent, type Line, toned } from '../lines.js';

const MAX_DIFFERENCES_SHOWN = 12;

export function equivText(result: Equivalence): Line[] {
  const { netlists, matching, status, counterexample, givens } = result;
  const [first, second] = netlists.map(({ top }) => top.at.source.name);
  const cut = netlists[0].registers.length;
  const title = heading(
    `${first} against ${second}`,
    netlists[0].logic.name,
    cut > 0 && `${counted(cut, 'flip-flop')} cut`,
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
  if (counterexample) return [title, '', ...refutation(result, counterexample), ...ignored];
  const scope = givens.length > 0 ? 'every input that the given values allow' : 'every input';
  return [title, '', [toned('gain', 'Equivalent:'), ` they agree on ${scope}.`], proof(result), ...ignored];
}

function proof({ matching: { outputs }, identical }: Equivalence): string {
  if (identical === undefined) return 'Their tables over the ports are the same.';
  const total = counted(outputs.length, 'output');
  if (identical === outputs.length)
    return `Identical structure proves it for ${outputs.length > 1 ? 'all' : 'the'} ${total}.`;
  return `Of ${total}, ${figure(identical)} proved by identical structure and ${figure(outputs.length - identical)} by exhaustive search.`;
}

function refutation({ netlists }: Equivalence, { values, differences, onlyIn }: Counterexample): Line[] {
  const files = netlists.map(({ top }) => top.at.source.name);
  const givens = values.map(({ pair, value }) => ({ name: pair.name, signal: pair.signals[0], domain: only(value) }));
  const items = toned('given', formatGivens(givens, netlists[0]).join(','));
  const verdict = toned('error', 'Not equivalent.');
  if (onlyIn !== undefined) return [[verdict, ` Only ${files[onlyIn]} allows `, items]];
  const rows = differences
    .slice(0, MAX_DIFFERENCES_SHOWN)
    .map(({ pair, values: results }) => [
      pair.name,
      ...results.map((value) => netlists[0].alphabets[pair.signals[0]].values[value]),
    ]);
  const more = differences.length - rows.length;
  return [
    values.length > 0 ? [verdict, ' They differ at ', items] : verdict,
    '',
    ...indent(alignTable([['output', ...files].map((text) => toned('strong', text)), ...rows])),
    ...(more > 0 ? [toned('faint', `  … and ${counted(more, 'more output')}`)] : []),
  ];
}
