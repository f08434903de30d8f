import type { Deadline } from '../base/deadline.js';
import { Model } from '../compile/model.js';
import type { Given } from '../netlist/given.js';
import { isUnrolled } from '../netlist/timeline.js';
import { withPowerUpsTied } from '../netlist/views/unroll/power-ups.js';

/** What every question starts from. */
export interface Query {
  readonly model: Model;
  readonly givens: readonly Given[];
  readonly deadline: Deadline;
  /** How long a search labels before it turns to the solver. Only tests need to set it. */
  readonly labellingBudget?: number;
}

/** For whoever lists or counts solutions: two that differ only in what a reset wipes out at power-up become one. */
export function withDistinctSolutions(query: Query): Query {
  const { netlist, settings } = query.model;
  const tied = isUnrolled(netlist) ? withPowerUpsTied(netlist) : netlist;
  return tied === netlist ? query : { ...query, model: new Model(tied, settings) };
}
