import { Deadline, rethrowUnlessTimeout } from '../base/deadline.js';
import { Model, type PropagationLevel } from '../compile/model.js';
import type { Discovery } from '../compile/regions/discovery.js';
import type { Region } from '../compile/regions/pass.js';
import { Engine } from '../engine/engine.js';
import type { Given } from '../netlist/given.js';
import type { Signal } from '../netlist/module.js';
import { isUnrolled } from '../netlist/timeline.js';
import { distinctRuns } from '../netlist/views/unroll/distinct-runs.js';
import type { Status } from './level.js';

/** What every question starts from. */
export interface Query {
  readonly model: Model;
  readonly givens: readonly Given[];
  readonly deadline: Deadline;
  /** How long a search labels before it turns to the solver. Only tests need to set it. */
  readonly labellingBudget?: number;
  /** Solutions that differ only in these signals are listed and counted as one. */
  readonly hidden?: ReadonlySet<Signal>;
}

/** For listing or counting over time: merges solutions that are the same in every cycle. */
export function withDistinctSolutions(query: Query): Query {
  const { netlist, settings } = query.model;
  if (!isUnrolled(netlist)) return query;
  const { netlist: tied, hidden } = distinctRuns(netlist);
  return { ...query, hidden, model: tied === netlist ? query.model : new Model(tied, settings) };
}

/** One run of propagation from some given values, with all that is needed to explain it. */
export interface Derivation {
  readonly model: Model;
  readonly level: PropagationLevel;
  readonly givens: readonly Given[];
  /** The deadline limits the work of explaining, too. */
  readonly deadline: Deadline;
  readonly status: Status;
  /** As the run left it: at a fixpoint, or just before the conflict. */
  readonly engine: Engine;
  /** The discovered regions that the trail names as reasons, numbered on from the network's constraints. */
  readonly regions: readonly Region[];
  /** The given that contradicts those before it, where that is the conflict. */
  readonly refused?: Given;
}

/** Propagates the given values at one level. The result depends on nothing but the arguments. */
export function derive(
  model: Model,
  level: PropagationLevel,
  givens: readonly Given[],
  deadline = new Deadline(),
): Derivation {
  let engine: Engine;
  try {
    engine = new Engine(model.network(level, deadline));
  } catch (error) {
    rethrowUnlessTimeout(error);
    if (level === 'basic') throw error;
    const basic = derive(model, 'basic', givens, deadline);
    return { ...basic, level, status: basic.status === 'ok' ? 'timeout' : basic.status };
  }
  const run = { model, level, givens, deadline, engine, regions: [] };
  const refused = givens.find(({ signal, domain }) => !engine.narrow(signal, domain));
  if (refused) return { ...run, status: 'conflict', refused };
  engine.enable();
  if (!engine.propagate()) return { ...run, status: 'conflict' };

  if (level === 'basic') return { ...run, status: 'ok' };
  let discovery: Discovery | undefined;
  let status: Status = 'timeout';
  try {
    status = deadline.prepare(() => {
      discovery = model.discovery(engine, deadline);
      return discovery?.run() === false ? 'conflict' : 'ok';
    });
  } catch (error) {
    rethrowUnlessTimeout(error);
  }
  return { ...run, regions: discovery?.regions ?? [], status };
}

/** The region that a reason on the trail stands for, if it is not a constraint. */
export function regionBehind({ regions, engine }: Derivation, reason: number): Region | undefined {
  return regions[reason - engine.network.constraintCount];
}
