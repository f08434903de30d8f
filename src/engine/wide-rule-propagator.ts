import { isSubset } from '../logic/domain.js';
import type { Relation } from '../logic/relation.js';
import type { Rule } from '../rules/rule.js';
import type { Propagator } from './propagator.js';

/** Fires listed rules one round at a time, for a relation too wide to pack whose table cannot stand in for them. */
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
