import type { Equivalence } from '../../analysis/equiv/equiv.js';
import type { Pair } from '../../analysis/equiv/match-ports.js';
import type { Value } from '../../logic/domain.js';
import type { EquivAnswer } from './answers.js';

export function equivAnswer({
  netlists: [{ alphabets }],
  matching: { ignored },
  status,
  counterexample,
}: Equivalence): EquivAnswer {
  if (!counterexample) return { equivalent: status === 'ok' || null, status, ignored, assumptions: [] };
  const { values, differences, onlyIn } = counterexample;
  const spelled = ({ signals }: Pair, value: Value): string => alphabets[signals[0]].values[value];
  return {
    equivalent: false,
    status,
    counterexample: Object.fromEntries(values.map(({ pair, value }) => [pair.name, spelled(pair, value)])),
    differences: Object.fromEntries(
      differences.map(({ pair, values: both }) => [pair.name, both.map((value) => spelled(pair, value))]),
    ),
    ...(onlyIn !== undefined && { onlyIn: onlyIn === 0 ? 'first' : 'second' }),
    ignored,
    assumptions: [],
  };
}
