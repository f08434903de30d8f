import { counted, quoted } from '../../base/words.js';
import type { Query } from '../../deduction/derive.js';
import { portTable } from '../../deduction/table.js';
import type { Relation } from '../../logic/relation.js';
import { premiseBound } from '../../render/heading.js';
import { listRules } from '../../rules/generate.js';
import { irredundant } from '../../rules/irredundant.js';
import { conclusionCount, type Rule, type RuleKind } from '../../rules/rule.js';
import { InputError, type Note } from '../../source/diagnostic.js';
import { phrase } from '../../source/message.js';

export interface RuleSet {
  readonly relation: Relation;
  readonly kind: RuleKind;
  readonly maxPremise?: number;
  readonly rules: readonly Rule[];
  /** Where redundant conclusions were dropped, the rules as they were before. */
  readonly before?: readonly Rule[];
}

interface Pruning {
  /** Drop each conclusion that the remaining rules derive. */
  readonly irredundant?: boolean;
}

/** The minimal valid rules of the top's relation over its ports. */
function topRules(query: Query, options: Pruning): RuleSet {
  return rulesOf(portTable(query), query, options);
}

/** The rules of each declared relation and of the top. A top circuit that is past a limit is left out, with a note. */
export function allRules(
  query: Query,
  declared: readonly Relation[],
  options: Pruning,
): { ruleSets: RuleSet[]; notes: Note[] } {
  const { name } = query.model.netlist.top;
  const ruleSets = declared.map((relation) =>
    relation.name === name ? topRules(query, options) : rulesOf(relation, query, options),
  );
  try {
    if (!declared.some((relation) => relation.name === name)) ruleSets.push(topRules(query, options));
    return { ruleSets, notes: [] };
  } catch (error) {
    if (!(error instanceof InputError) || declared.length === 0) throw error;
    const [{ message, hint }] = error.diagnostics;
    const note: Note = { severity: 'warning', message: phrase`${quoted(name)} is left out: ${message}`, hint };
    return { ruleSets, notes: [note] };
  }
}

function rulesOf(relation: Relation, { model, deadline }: Query, options: Pruning): RuleSet {
  const { kind, maxPremise } = model.settings;
  const found = listRules(relation, model.settings, deadline);
  const ruleSet = { relation, kind, maxPremise, rules: found };
  return options.irredundant ? { ...ruleSet, rules: irredundant(relation, found, deadline), before: found } : ruleSet;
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
