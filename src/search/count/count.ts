// Exact model counting (#SAT, over finite domains). The count is the product of the free signals' domain sizes and the
// counts of the independent parts. Each part has three methods:
// - Search with component decomposition and caching (counter.ts). It always starts, and gives a lower bound as it goes.
// - Bucket elimination (elimination.ts), if some order keeps its tables small. Its cost is known beforehand, and it
//   takes over once the search has spent a share of that cost.
// - Listing with the SAT solver, tried once if the search stalls having found few solutions.

import { rethrowUnlessTimeout } from '../../base/deadline.js';
import { counted } from '../../base/words.js';
import type { Problem } from '../problem.js';
import type { Subproblem } from '../splitter.js';
import { ComponentCounter, freeCombinations } from './counter.js';
import { countByElimination, type EliminationOrder, eliminationOrder } from './elimination.js';

/** The solver lists solutions one by one, so it is of use only for a part that has few. */
const MAX_LISTED = 200;
const LABELLING_SHARE = 1 / 4;
const WORK_BETWEEN_YIELDS = 20_000;

/** The number of solutions of a satisfied problem or, if time runs out, a lower bound. */
export async function countAll(problem: Problem): Promise<{ count: bigint; complete: boolean }> {
  const { split, engine, splitter, hidden } = problem;
  const factors = [freeCombinations(split, engine.domains, hidden)];
  let counter: ComponentCounter | undefined;
  try {
    for (const part of split.parts) {
      counter = new ComponentCounter(splitter, part, hidden);
      factors.push(await countPart(problem, part, counter));
    }
    return { count: product(factors), complete: true };
  } catch (error) {
    rethrowUnlessTimeout(error);
    // Every part is known to have a solution.
    return { count: product(factors) * (counter?.lowerBound || 1n), complete: false };
  }
}

async function countPart(problem: Problem, part: Subproblem, counter: ComponentCounter): Promise<bigint> {
  const { engine, live, deadline, labellingBudget } = problem;
  const status = (): string => `counting: ${counted(counter.lowerBound, 'solution')} so far`;
  const start = engine.work;
  // Only the search can leave hidden signals out of a count.
  const isProjected = part.signals.some((signal) => problem.hidden.has(signal));
  let mayList = !isProjected;
  let order: EliminationOrder | undefined;
  let bound = 0n;
  let progressAt = start;
  for (let round = 0; ; round++) {
    await deadline.yieldAndCheck(status);
    const count = counter.run(Math.min(WORK_BETWEEN_YIELDS, labellingBudget + 1));
    if (count !== undefined) return count;
    if (round === 0 && !isProjected) order = eliminationOrder(live.network, live.domains, part, deadline);

    if (order && engine.work - start > order.cost * LABELLING_SHARE) {
      counter.retract();
      return countByElimination(live.network, live.domains, part.constraints, order.signals, deadline);
    }
    if (counter.lowerBound > bound) {
      bound = counter.lowerBound;
      progressAt = engine.work;
    }
    if (!mayList || bound > MAX_LISTED || engine.work - progressAt <= labellingBudget) continue;
    mayList = false;
    const listed = await countByListing(problem, part);
    if (listed <= MAX_LISTED) {
      counter.retract();
      return BigInt(listed);
    }
  }
}

async function countByListing(problem: Problem, { constraints, signals }: Subproblem): Promise<number> {
  const solver = await problem.openSolver();
  let count = 0;
  try {
    await solver.addCells(constraints);
    const status = (): string => `counting with the solver: ${counted(count, 'solution')} so far`;
    for await (const _ of solver.enumerate(problem.sourcesAmong(signals), status)) if (++count > MAX_LISTED) break;
    return count;
  } finally {
    solver.close();
  }
}

/** By halves, since multiplying a long list from the left takes quadratic time. */
function product(factors: readonly bigint[]): bigint {
  if (factors.length === 1) return factors[0];
  return product(factors.slice(0, factors.length >> 1)) * product(factors.slice(factors.length >> 1));
}
