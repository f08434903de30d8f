import { remember } from '../base/caches.js';
import type { Deadline } from '../base/deadline.js';
import { type Domain, isSubset, only, valuesOf } from '../logic/domain.js';
import type { Relation } from '../logic/relation.js';
import { RowIndex } from '../logic/row-index.js';
import { ANY } from '../rules/rule.js';
import { weakestPremise } from '../rules/weakest-premise.js';

/** A domain for each column, within which a relation has no row: a rule's premise together with what it removes. */
type Nogood = readonly Domain[];

/** Only so many of the latest nogoods are searched for one that makes the next needless. */
const LOOK_BACK = 256;

const known = new WeakMap<Relation, Nogood[]>();

/**
 * Enough of a relation's minimal rules to forbid every tuple that is not a row: one for each place where the tree of
 * its rows has a branch missing. For a Boolean gate these are the usual clauses.
 */
export function nogoodsOf(relation: Relation, deadline?: Deadline): readonly Nogood[] {
  return remember(known, relation, () => {
    const index = RowIndex.of(relation);
    const supports = relation.columns.map((_, column) => relation.support(column));
    const oracle = {
      hasRow: (domains: readonly Domain[]) => index.select(domains),
      support: (column: number) => supports[column],
    };
    const prefix = relation.columns.map(() => ANY);
    const nogoods: Nogood[] = [];

    const visit = (column: number): void => {
      deadline?.check();
      const { full } = relation.columns[column].alphabet;
      const present = index.select(prefix) ? index.occurring(column, full) : 0;
      const removed = full & ~present;
      const branch = prefix.with(column, removed);
      const isCovered = (nogood: Nogood): boolean => branch.every((domain, i) => isSubset(domain, nogood[i]));
      if (removed !== 0 && !nogoods.slice(-LOOK_BACK).some(isCovered)) {
        const earlier = [...prefix.keys()].slice(0, column);
        nogoods.push(weakestPremise(oracle, 'inclusion', prefix, earlier, { column, removed }).with(column, removed));
      }
      for (const value of column + 1 < relation.arity ? valuesOf(present) : []) {
        prefix[column] = only(value);
        visit(column + 1);
      }
      prefix[column] = ANY;
    };
    visit(0);
    return nogoods;
  });
}
