import { figure, quoted } from '../base/words.js';
import type { Relation } from '../logic/relation.js';
import { generateRules } from '../rules/generate.js';
import type { Rule, RuleKind } from '../rules/rule.js';
import { InputError } from '../source/diagnostic.js';
import type { Query } from './query.js';
import { table } from './table.js';

export const MAX_RULES = 1_000_000;

export interface RuleSet {
  readonly relation: Relation;
  readonly kind: RuleKind;
  readonly rules: readonly Rule[];
}

/** The minimal valid rules of the top's relation over its ports. */
export function rules(query: Query): RuleSet {
  const relation = table(query);
  const { kind, maxPremise } = query.model.choice;
  const found = generateRules(relation, kind, { maxPremise, maxRules: MAX_RULES, deadline: query.deadline });
  if (found) return { relation, kind, rules: found };
  throw new InputError({
    message: `${quoted(relation.name)} has more than the limit of ${figure(MAX_RULES)} ${kind} rules`,
    hint: 'list only the short ones, with --max-premise 3, say',
  });
}
