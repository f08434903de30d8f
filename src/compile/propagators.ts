import { remember } from '../base/caches.js';
import type { Deadline } from '../base/deadline.js';
import type { Propagator } from '../engine/propagator.js';
import { RulePropagator } from '../engine/rule-propagator.js';
import { TablePropagator } from '../engine/table-propagator.js';
import { WideRulePropagator } from '../engine/wide-rule-propagator.js';
import type { Relation } from '../logic/relation.js';
import { generateRules } from '../rules/generate.js';
import { listRules } from '../rules/list.js';
import type { Rule, RuleChoice } from '../rules/rule.js';

/** Up to these sizes, listing a relation's rules costs less than it saves. */
const MAX_LISTED_ROWS = 128;
const MAX_LISTED_RULES = 2000;

const propagators = new WeakMap<Relation, Map<string, Propagator>>();
const boundedRuleLists = new WeakMap<Relation, Map<string, readonly Rule[]>>();

/** The propagator of a relation, made once however many cells use it. */
export function propagatorFor(relation: Relation, choice: RuleChoice, deadline?: Deadline): Propagator {
  const known = remember(propagators, relation, () => new Map<string, Propagator>());
  return remember(known, `${choice.kind} ${choice.maxPremise}`, () => {
    const bounded = boundedRules(relation, choice, deadline);
    const fits = RulePropagator.fits(relation);
    if (bounded) return fits ? new RulePropagator(relation, bounded, false) : new WideRulePropagator(relation, bounded);
    const isSmall = fits && relation.rowCount > 0 && relation.rowCount <= MAX_LISTED_ROWS;
    const rules = isSmall ? generateRules(relation, choice.kind, { maxRules: MAX_LISTED_RULES }) : undefined;
    // Equality rules fire a round at a time, so that each removal has a single rule as its reason.
    if (rules) return new RulePropagator(relation, rules, choice.kind === 'inclusion');
    return new TablePropagator(relation, choice.kind);
  });
}

/** The rules in force for a relation, where the bound on premises leaves some out. No table can stand in for those. */
export function boundedRules(relation: Relation, choice: RuleChoice, deadline?: Deadline): readonly Rule[] | undefined {
  const { kind, maxPremise = Infinity } = choice;
  // An empty relation has no feasible rule, yet is a conflict, which only its table shows.
  if (maxPremise >= relation.arity - 1 || relation.rowCount === 0) return undefined;
  const known = remember(boundedRuleLists, relation, () => new Map<string, readonly Rule[]>());
  return remember(known, `${kind} ${maxPremise}`, () => listRules(relation, choice, deadline));
}
