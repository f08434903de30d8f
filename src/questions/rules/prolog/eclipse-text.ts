import type { RuleSet } from '../rule-sets.js';
import { redundancyLines, ruleSetFacts } from '../text.js';
import { formatPropagationRule, propagationRule } from './propagation-rule.js';
import { compound, prologVariable } from './terms.js';

/** Rules in the notation of Apt and Monfroy's paper, which is CHR for ECLiPSe. */
export function* eclipseText(ruleSets: readonly RuleSet[]): Generator<string> {
  for (const ruleSet of ruleSets) {
    const { relation, rules } = ruleSet;
    if (ruleSet !== ruleSets[0]) yield '';
    yield* commentOn(ruleSet);
    if (relation.rowCount === 0)
      yield `${compound(relation.name, [...relation.columns.keys()].map(prologVariable))} ==> fail.`;
    for (const rule of rules) yield formatPropagationRule(propagationRule(relation, rule, 'paper'));
  }
}

/** `% and(a, b, y): 4 rows, 6 inclusion rules`. */
export function commentOn(ruleSet: RuleSet): string[] {
  const { name, columns } = ruleSet.relation;
  const signature = `${name}(${columns.map((column) => column.name).join(', ')})`;
  return [`${signature}: ${ruleSetFacts(ruleSet).join(', ')}`, ...redundancyLines(ruleSet)].map((line) => `% ${line}`);
}
