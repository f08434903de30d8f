import { isUnrolled } from '../../netlist/timeline.js';
import type { EquivAnswer } from '../../render/json/answers.js';
import type { Equivalence } from './equiv.js';

export function equivAnswer({ query, matching, status, counterexample, assumptions }: Equivalence): EquivAnswer {
  const [first] = query.netlists;
  const scope = { ignored: matching.ignored, assumptions, ...(isUnrolled(first) && { cycles: first.time.cycles }) };
  if (!counterexample) return { equivalent: status === 'ok' || null, status, ...scope };
  const { values, differences, onlyIn } = counterexample;
  return {
    equivalent: false,
    status,
    counterexample: Object.fromEntries(values.map(({ name, value }) => [name, value])),
    differences: Object.fromEntries(differences.map(({ name, values: both }) => [name, [...both]])),
    ...(onlyIn !== undefined && { onlyIn: onlyIn === 0 ? 'first' : 'second' }),
    ...scope,
  };
}
