import type { Relation } from '../logic/relation.js';

/** The rules of one relation, ready to fire. It keeps no state, so every use of the relation shares it. */
export interface Propagator {
  readonly relation: Relation;
  /** Whether one call reaches its fixpoint. If not, the engine calls again after a change. */
  readonly idempotent: boolean;
  /** Narrows the leading `domains`, one a column, in place. Returns false on a conflict. */
  narrow(domains: Int32Array): boolean;
}
