import type { Deadline } from '../base/deadline.js';
import { counted } from '../base/words.js';
import { type Domain, only, valuesOf } from '../logic/domain.js';
import type { Relation } from '../logic/relation.js';
import { type Condition, PremiseSearch } from './premises.js';
import { ANY, premiseSize, type Rule, type RuleKind } from './rule.js';

export interface GenerateOptions {
  /** List only the rules whose premise names at most this many columns. */
  readonly maxPremise?: number;
  /** Give up past this many rules. */
  readonly maxRules?: number;
  readonly deadline?: Deadline;
}

class TooManyRules extends Error {}

const STEPS_BETWEEN_CHECKS = 4096;

/** All the minimal valid rules of a relation, shortest premise first. Nothing if there are more than `maxRules`. */
export function generateRules(relation: Relation, kind: RuleKind, options: GenerateOptions = {}): Rule[] | undefined {
  const { maxPremise = Infinity, maxRules = Infinity, deadline } = options;
  const supports = relation.columns.map((_, column) => relation.support(column));
  const conditions = supports.flatMap((support, column) => conditionsOn(column, support, kind));
  const rules = new Map<string, { premise: Domain[]; removals: Domain[] }>();
  let steps = 0;

  const step = (): void => {
    if (++steps % STEPS_BETWEEN_CHECKS === 0) deadline?.check(() => `${counted(rules.size, 'rule')} so far`);
  };
  const record = (premise: readonly Domain[], column: number, removal: Domain): void => {
    const key = premise.join();
    let rule = rules.get(key);
    if (!rule) {
      if (rules.size === maxRules) throw new TooManyRules();
      rule = { premise: [...premise], removals: premise.map(() => 0) };
      rules.set(key, rule);
    }
    rule.removals[column] |= removal;
  };

  try {
    for (const [column, { alphabet }] of relation.columns.entries()) {
      const others = conditions.filter((condition) => condition.column !== column);
      for (const value of valuesOf(alphabet.full)) {
        const found = (premise: readonly Domain[]): void => record(premise, column, only(value));
        new PremiseSearch(relation, others, { column, value }, maxPremise, { found, step }).run();
      }
    }
  } catch (error) {
    if (error instanceof TooManyRules) return undefined;
    throw error;
  }
  return [...rules.values()].sort(inPrintOrder);
}

/** As in the paper, a premise draws only on values that occur in the column. */
function conditionsOn(column: number, support: Domain, kind: RuleKind): Condition[] {
  return valuesOf(support).map((value) => ({
    column,
    domain: kind === 'equality' ? only(value) : support & ~only(value),
  }));
}

/** By the premise's size, then by the columns that it names, then by their values. */
function inPrintOrder(a: Rule, b: Rule): number {
  let order = premiseSize(a) - premiseSize(b);
  for (let i = 0; order === 0 && i < a.premise.length; i++) order = +(a.premise[i] === ANY) - +(b.premise[i] === ANY);
  for (let i = 0; order === 0 && i < a.premise.length; i++) order = (a.premise[i] >>> 0) - (b.premise[i] >>> 0);
  return order;
}
