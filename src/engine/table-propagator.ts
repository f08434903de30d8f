import { isOpen } from '../logic/domain.js';
import type { Relation } from '../logic/relation.js';
import { RowIndex } from '../logic/row-index.js';
import { ANY, type RuleKind } from '../rules/rule.js';
import type { Propagator } from './network.js';

/**
 * Fires the rules of a relation that has too many to list, straight from its table. Filtering the rows by every
 * domain has the effect of the inclusion rules (generalised arc consistency). Filtering them by the single-valued
 * domains alone has the effect of the equality rules.
 */
export class TablePropagator implements Propagator {
  readonly idempotent: boolean;
  readonly #index: RowIndex;
  readonly #premise: Int32Array;

  constructor(
    readonly relation: Relation,
    readonly kind: RuleKind,
  ) {
    this.idempotent = kind === 'inclusion';
    this.#index = RowIndex.of(relation);
    this.#premise = new Int32Array(relation.arity);
  }

  narrow(domains: Int32Array): boolean {
    const premise = this.#premise;
    for (let i = 0; i < premise.length; i++) {
      premise[i] = this.kind === 'equality' && isOpen(domains[i]) ? ANY : domains[i];
    }
    if (!this.#index.select(premise)) return false;
    for (let i = 0; i < premise.length; i++) {
      if (isOpen(domains[i])) domains[i] = this.#index.occurring(i, domains[i]);
      if (domains[i] === 0) return false;
    }
    return true;
  }
}
