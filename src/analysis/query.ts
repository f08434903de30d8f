import type { Deadline } from '../base/deadline.js';
import type { Model } from '../compile/model.js';
import type { Given } from '../netlist/given.js';

/** How much of the circuit is reasoned about at once. Each level's domains lie within those of the one before. */
export const LEVELS = ['basic', 'compound', 'exact'] as const;
export type Level = (typeof LEVELS)[number];

/** What every question starts from. */
export interface Query {
  readonly model: Model;
  readonly givens: readonly Given[];
  readonly deadline: Deadline;
  /** How long a search labels before it turns to the solver. Only tests need to set it. */
  readonly patience?: number;
}
