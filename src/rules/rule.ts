// The rules of Apt and Monfroy, "Automatic Generation of Constraint Propagation Algorithms for Small Finite Domains"
// (CP 1999). A rule of a relation reads `premise → y ≠ a`. It is *valid* if no row satisfies the premise and has y = a,
// *feasible* if some row satisfies the premise, and *minimal* if it is feasible and no weaker premise keeps it valid.
// generate.ts lists the minimal valid rules, and engine/engine.ts fires them to a fixpoint.

import { type Domain, sizeOf } from '../logic/domain.js';

/** An equality rule's premise fixes columns to values. An inclusion (or membership) rule's confines them to sets. */
export type RuleKind = 'equality' | 'inclusion';

/** Which of a relation's rules are wanted. */
export interface RuleChoice {
  readonly kind: RuleKind;
  /** Only the rules whose premise names at most this many signals. */
  readonly maxPremise?: number;
}

/** In a premise, the domain of a column that it does not name. */
export const ANY: Domain = -1;

/** All the rules of a relation that share one premise. Both arrays have an entry for each column. */
export interface Rule {
  /** The rule fires once every column's domain lies within its entry here. */
  readonly premise: readonly Domain[];
  readonly removals: readonly Domain[];
}

/** How many single conclusions `y ≠ a` some rules have. */
export function conclusionCount(rules: readonly Rule[]): number {
  let count = 0;
  for (const { removals } of rules) for (const removal of removals) count += sizeOf(removal);
  return count;
}
