import type { Lists } from '../base/lists.js';
import type { Relation } from '../logic/relation.js';

/** The rules of one relation, ready to fire. It keeps no state, so every use of the relation shares it. */
export interface Propagator {
  readonly relation: Relation;
  /** Whether one call reaches its fixpoint. If not, the engine calls again after a change. */
  readonly idempotent: boolean;
  /** Narrows the leading `domains`, one a column, in place. Returns false on a conflict. */
  narrow(domains: Int32Array): boolean;
}

/** Constraints over signals, as the engine sees a circuit. It never changes, so many engines can share it. */
export class Network {
  /** For each signal, the constraints on it, in rising order. */
  readonly watchers: Lists;
  readonly maxArity: number;

  constructor(
    /** Each signal's full domain. */
    readonly domains: Int32Array,
    /** One for each constraint. */
    readonly propagators: readonly Propagator[],
    /** Each constraint's signals, all different. */
    readonly signals: Lists,
    /** The first `basicCount` constraints define the solutions. They imply the rest, which only help propagation. */
    readonly basicCount: number,
  ) {
    this.watchers = signals.transposed(domains.length);
    let maxArity = 0;
    for (let i = 0; i < signals.count; i++) maxArity = Math.max(maxArity, signals.starts[i + 1] - signals.starts[i]);
    this.maxArity = maxArity;
  }

  get constraintCount(): number {
    return this.propagators.length;
  }
}
