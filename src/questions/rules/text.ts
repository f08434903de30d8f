import { counted } from '../../base/words.js';
import type { Netlist } from '../../netlist/netlist.js';
import { circuitHeading, premiseBound } from '../../render/heading.js';
import type { Line } from '../../render/lines.js';
import { ruleFormatter } from '../../rules/notation.js';
import { conclusionCount, type Rule } from '../../rules/rule.js';
import type { RuleSet } from './rule-sets.js';

export function* rulesText(ruleSet: RuleSet, netlist: Netlist): Generator<Line> {
  const { relation, rules } = ruleSet;
  yield circuitHeading(netlist, ...ruleSetFacts(ruleSet));
  yield* redundancyLines(ruleSet);
  yield '';
  if (relation.rowCount === 0) yield 'Conflict: the relation has no row, and so no feasible rule.';
  else if (rules.length === 0) yield 'No such rule removes a value.';
  const format = ruleFormatter(relation.columns);
  for (let i = 0; i < rules.length; i++) yield format(rules[i]);
}

/** `8 rows`, `52 inclusion rules`. */
export function ruleSetFacts({ relation, kind, maxPremise, rules }: RuleSet): string[] {
  return [counted(relation.rowCount, 'row'), counted(rules.length, `${kind} rule`) + premiseBound(maxPremise)];
}

/** The counts before and after, if redundant conclusions were dropped. */
export function redundancyLines({ rules, before }: RuleSet): string[] {
  const counts = (of: readonly Rule[]): string =>
    `${counted(of.length, 'rule')} (${counted(conclusionCount(of), 'conclusion')})`;
  return before ? [`irredundant: ${counts(before)} before, ${counts(rules)} after`] : [];
}
