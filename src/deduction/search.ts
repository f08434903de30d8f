import { Problem } from '../search/problem.js';
import type { Derivation } from './derive.js';
import type { Query } from './query.js';

/** Goes on from a derivation to a first solution, and then does some `work`. Nothing if there is no solution. */
export async function withSolution<T>(
  { deadline, labellingBudget }: Query,
  { model, status, engine }: Derivation,
  work: (problem: Problem) => T | Promise<T>,
): Promise<T | undefined> {
  if (status === 'conflict') return undefined;
  deadline.check();
  const problem = Problem.of(model.searchNetwork(), engine.domains, {
    netlist: model.netlist,
    deadline,
    labellingBudget,
  });
  try {
    return (await problem?.satisfy()) ? await work(problem as Problem) : undefined;
  } finally {
    problem?.close();
  }
}
