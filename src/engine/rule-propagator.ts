import { type Domain, isSubset } from '../logic/domain.js';
import type { Relation } from '../logic/relation.js';
import type { Rule } from '../rules/rule.js';
import type { Propagator } from './network.js';

/** All of a relation's domains must fit side by side in one small integer. */
const MAX_BITS = 30;
const MAX_MEMO_BITS = 14;
const CONFLICT = -1;

/** Fires a small relation's listed rules, and remembers the result for each tuple of domains that it meets. */
export class RulePropagator implements Propagator {
  readonly #shifts: Int32Array;
  readonly #fulls: Int32Array;
  readonly #premises: Int32Array;
  readonly #removals: Int32Array;
  /** Pairs of a packed tuple and its result. */
  readonly #memo: Int32Array;
  /** Tuples index the memo directly while all of them fit, and by a multiplicative hash beyond. */
  readonly #multiplier: number;
  readonly #hashShift: number;

  static fits(relation: Relation): boolean {
    return totalBits(relation) <= MAX_BITS;
  }

  /** An `idempotent` propagator fires its rules to their closure. Otherwise a call is one round of firing. */
  constructor(
    readonly relation: Relation,
    rules: readonly Rule[],
    readonly idempotent: boolean,
  ) {
    const { arity, columns } = relation;
    this.#fulls = Int32Array.from(columns, ({ alphabet }) => alphabet.full);
    this.#shifts = new Int32Array(arity);
    for (let i = 1; i < arity; i++) this.#shifts[i] = this.#shifts[i - 1] + columns[i - 1].alphabet.size;
    this.#premises = Int32Array.from(rules, ({ premise }) => this.#pack(premise));
    this.#removals = Int32Array.from(rules, ({ removals }) => this.#pack(removals));
    const bits = totalBits(relation);
    this.#memo = new Int32Array(2 << Math.min(bits, MAX_MEMO_BITS));
    this.#multiplier = bits > MAX_MEMO_BITS ? 0x9e3779b1 | 0 : 1;
    this.#hashShift = bits > MAX_MEMO_BITS ? 32 - MAX_MEMO_BITS : 0;
  }

  narrow(domains: Int32Array): boolean {
    const before = this.#pack(domains);
    const slot = (Math.imul(before, this.#multiplier) >>> this.#hashShift) << 1;
    if (this.#memo[slot] !== before) {
      this.#memo[slot] = before;
      this.#memo[slot + 1] = this.#fire(before);
    }
    const after = this.#memo[slot + 1];
    if (after === CONFLICT) return false;
    if (after === before) return true;
    for (let i = 0; i < this.#fulls.length; i++) domains[i] = (after >>> this.#shifts[i]) & this.#fulls[i];
    return true;
  }

  #fire(tuple: number): number {
    let after = tuple;
    let before: number;
    do {
      before = after;
      for (let rule = 0; rule < this.#premises.length; rule++) {
        if ((before & ~this.#premises[rule]) === 0) after &= ~this.#removals[rule];
      }
    } while (this.idempotent && after !== before);
    return this.#fulls.some((full, i) => ((after >>> this.#shifts[i]) & full) === 0) ? CONFLICT : after;
  }

  #pack(domains: ArrayLike<Domain>): number {
    let tuple = 0;
    for (let i = 0; i < this.#fulls.length; i++) tuple |= (domains[i] & this.#fulls[i]) << this.#shifts[i];
    return tuple;
  }
}

function totalBits({ columns }: Relation): number {
  return columns.reduce((bits, { alphabet }) => bits + alphabet.size, 0);
}

/** Fires listed rules, one round a call. It serves bounded premises on a relation too wide for `RulePropagator`. */
export class WideRulePropagator implements Propagator {
  readonly idempotent = false;
  readonly #before: Int32Array;

  constructor(
    readonly relation: Relation,
    readonly rules: readonly Rule[],
  ) {
    this.#before = new Int32Array(relation.arity);
  }

  narrow(domains: Int32Array): boolean {
    const before = this.#before;
    before.set(domains.subarray(0, before.length));
    for (const { premise, removals } of this.rules) {
      let held = 0;
      while (held < before.length && isSubset(before[held], premise[held])) held++;
      if (held === before.length) for (let i = 0; i < before.length; i++) domains[i] &= ~removals[i];
    }
    return !domains.subarray(0, before.length).includes(0);
  }
}
