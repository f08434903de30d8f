import { rethrowUnlessTimeout } from '../base/deadline.js';
import { counted } from '../base/words.js';
import type { PropagationLevel } from '../compile/model.js';
import { countAll } from '../search/count/count.js';
import { enumerate } from '../search/enumerate.js';
import { Problem } from '../search/problem.js';
import { type Derivation, derive, type Query } from './derive.js';

export interface Tally {
  readonly count: bigint;
  /** Whether `count` is all the solutions that there are. */
  readonly complete: boolean;
  readonly timedOut: boolean;
}

interface SolutionSearch {
  readonly limit: number;
  /** The propagation that comes before the search. */
  readonly level?: PropagationLevel;
  /** Gets every signal's value, as a domain. The array is reused. */
  readonly onSolution: (domains: Int32Array) => void;
}

/** Finds full assignments, up to a limit. */
export async function findSolutions(query: Query, search: SolutionSearch): Promise<Tally> {
  const { limit, level = 'basic', onSolution } = search;
  let count = 0;
  try {
    const derivation = derive(query.model, level, query.givens, query.deadline);
    // One solution cannot repeat another, and is found sooner without regard to that.
    const complete = await withSolution(
      limit > 1 ? query : { ...query, hidden: undefined },
      derivation,
      async (problem) => {
        for await (const outcome of enumerate(problem, () => `${counted(count, 'solution')} so far`)) {
          // At the limit, one more cheap step tells whether these were all the solutions.
          if (count >= limit) return false;
          if (outcome === 'paused') continue;
          count++;
          onSolution(problem.engine.domains);
        }
        return true;
      },
    );
    return { count: BigInt(count), complete: complete ?? true, timedOut: false };
  } catch (error) {
    rethrowUnlessTimeout(error);
    return { count: BigInt(count), complete: false, timedOut: count < limit };
  }
}

export async function countSolutions(query: Query, level: PropagationLevel = 'basic'): Promise<Tally> {
  try {
    const tally = await withSolution(query, derive(query.model, level, query.givens, query.deadline), countAll);
    return tally ? { ...tally, timedOut: !tally.complete } : { count: 0n, complete: true, timedOut: false };
  } catch (error) {
    rethrowUnlessTimeout(error);
    return { count: 0n, complete: false, timedOut: true };
  }
}

/** Goes on from a derivation to a first solution, and then does some `work`. Nothing if there is no solution. */
export async function withSolution<T>(
  { deadline, labellingBudget, hidden }: Query,
  { model, status, engine }: Derivation,
  work: (problem: Problem) => T | Promise<T>,
): Promise<T | undefined> {
  if (status === 'conflict') return undefined;
  deadline.check();
  const options = { netlist: model.netlist, deadline, labellingBudget, hidden };
  const problem = deadline.prepare(() => Problem.of(model.searchNetwork(), engine.domains, options));
  try {
    return (await problem?.satisfy()) ? await work(problem as Problem) : undefined;
  } finally {
    problem?.close();
  }
}
