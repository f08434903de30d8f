import { memoised } from '../base/caches.js';
import type { Deadline } from '../base/deadline.js';
import type { Network } from '../engine/network.js';
import { type Domain, firstValue, isSubset, only, rankIn, sizeOf, type Value, valuesOf } from '../logic/domain.js';
import type { Relation } from '../logic/relation.js';
import { RowIndex } from '../logic/row-index.js';
import type { Signal } from '../netlist/module.js';
import { ANY } from '../rules/rule.js';
import { weakestPremise } from '../rules/weakest-premise.js';

/**
 * Writes cells as clauses, with literals numbered as in DIMACS. A signal with two values left is one variable, true
 * for the later value. Any other has a variable for each value, exactly one of which is true.
 */
export class Cnf {
  variableCount = 0;
  /** Each signal's first variable, or 0 until it is used. */
  readonly #variables: Int32Array;

  constructor(
    readonly network: Network,
    readonly domains: Int32Array,
    readonly emit: (clause: readonly number[]) => void,
  ) {
    this.#variables = new Int32Array(domains.length);
  }

  /** The literal that says that a signal has a value of its domain. */
  literal(signal: Signal, value: Value): number {
    const domain = this.domains[signal];
    const first = this.#variables[signal] || this.#declare(signal);
    if (sizeOf(domain) === 2) return value === firstValue(domain) ? -first : first;
    return first + rankIn(domain, value);
  }

  addCell(cell: number, deadline: Deadline): void {
    deadline.check();
    const signals = this.network.signals.at(cell);
    for (const nogood of nogoodsOf(this.network.propagators[cell].relation, deadline)) this.forbid(signals, nogood);
  }

  /** Forbids that every one of some signals lies within its entry of `nogood`. */
  forbid(signals: ArrayLike<Signal>, nogood: readonly Domain[]): void {
    if (nogood.some((domain, i) => (this.domains[signals[i]] & domain) === 0)) return;
    const clause: number[] = [];
    for (const [i, within] of nogood.entries()) {
      const domain = this.domains[signals[i]];
      if (isSubset(domain, within)) continue;
      if (sizeOf(domain & within) === 1) clause.push(-this.literal(signals[i], firstValue(domain & within)));
      else for (const value of valuesOf(domain & ~within)) clause.push(this.literal(signals[i], value));
    }
    this.emit(clause);
  }

  #declare(signal: Signal): number {
    const size = sizeOf(this.domains[signal]);
    const first = this.variableCount + 1;
    this.#variables[signal] = first;
    this.variableCount += size === 2 ? 1 : size;
    if (size === 2) return first;
    const variables = Array.from({ length: size }, (_, i) => first + i);
    this.emit(variables);
    for (const a of variables) for (let b = first; b < a; b++) this.emit([-b, -a]);
    return first;
  }
}

/** A domain for each column, within which a relation has no row: a rule's premise together with what it removes. */
type Nogood = readonly Domain[];

/** How many of the latest nogoods are searched for one that subsumes the next. */
const LOOK_BACK = 256;

/**
 * Enough of a relation's minimal rules to forbid every tuple that is not a row: one for each place where the trie of
 * its rows has a branch missing. For a Boolean gate these are the usual clauses.
 */
const nogoodsOf = memoised((relation: Relation, deadline?: Deadline): readonly Nogood[] => {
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
