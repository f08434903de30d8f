import type { ForcingGates } from './gate-search.js';
import type { Literal } from './step.js';

/**
 * Answers questions about the table of some cells, which is far too long to write out. Where it cannot tell within
 * its budget it says that there is a row, which can only leave a rule longer than it need be.
 */
export interface RegionRows {
  /** Whether it will only guess from now on. */
  isSpent(): boolean;
  hasRow(within: readonly Literal[]): boolean;
  /** The gates that it takes to leave no row within a nogood. */
  gatesAgainst(nogood: readonly Literal[]): ForcingGates;
  close(): void;
}
