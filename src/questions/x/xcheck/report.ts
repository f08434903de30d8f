import type { Query } from '../../../deduction/query.js';
import type { Signal } from '../../../netlist/module.js';
import type { Assumption } from '../../../source/assumption.js';
import type { Judgement, XVerdict } from '../judge/judge.js';

export interface XReport extends Judgement {
  readonly query: Query;
  readonly outputCount: number;
  readonly assumptions: readonly Assumption[];
  readonly overTime?: OverTime;
}

/** What is said of the last of some cycles, beside the verdicts on its outputs. */
export interface OverTime {
  /** One for each register whose output simulates as X. */
  readonly registers: readonly XVerdict[];
  readonly registerCount: number;
  /** For each false X, the cycle from which it has had a certain value. */
  readonly since: ReadonlyMap<Signal, number>;
}
