// Enumeration of all solutions. Labelling lists the assignments that satisfy the parts, and each is combined with every
// assignment of the free signals. If labelling stalls, the SAT solver takes over: one blocking clause for each level of
// the labelling's path excludes the finished branches, and one more excludes each new solution. So no solution is
// repeated, and none is missed.

import { Labelling } from '../engine/labelling.js';
import type { Signal } from '../netlist/module.js';
import { leastWork, type Problem } from './problem.js';

const WORK_BETWEEN_YIELDS = 50_000;

/** `found` comes with a solution in the engine. `paused` comes before any long search for the next. */
type Progress = 'found' | 'paused';

/** Goes through the solutions of a satisfied problem. */
export async function* enumerate(problem: Problem, status: () => string): AsyncGenerator<Progress> {
  const { engine, split, deadline, hidden } = problem;
  const free = hiddenLast(
    split.free.toSorted((a, b) => a - b),
    hidden,
  );
  for await (const progress of constrainedValues(problem, status)) {
    if (progress === 'paused') {
      yield progress;
      continue;
    }
    // Any values of the free signals will do, and the gates compute the rest.
    const labelling = new Labelling(engine, free);
    while (labelling.next() === 'found') {
      labelling.settleFor(hidden);
      yield 'found';
      await deadline.yieldAndCheck(status);
    }
  }
}

/** Yields once for each way to satisfy all the parts: by labelling and, from where that stalls, with the solver. */
async function* constrainedValues(problem: Problem, status: () => string): AsyncGenerator<Progress> {
  const { engine, split, deadline, labellingBudget, hidden } = problem;
  const signals = hiddenLast(
    split.parts.flatMap((part) => part.signals),
    hidden,
  );
  // The solver's blocking clauses would tell hidden values apart.
  const mayUseSolver = !signals.some((signal) => hidden.has(signal));
  const labelling = new Labelling(engine, signals, problem.solution);
  // The known solution guides the way to the first, so a stall can only come after that.
  let outcome = labelling.next();
  let fruitless = 0;
  while (outcome !== 'exhausted') {
    if (outcome === 'found') labelling.settleFor(hidden);
    yield outcome;
    fruitless = outcome === 'found' ? 0 : fruitless + WORK_BETWEEN_YIELDS;
    if (mayUseSolver && fruitless > labellingBudget + leastWork(signals)) {
      yield* restBySolver(problem, labelling, signals, status);
      return;
    }
    await deadline.yieldAndCheck(status);
    outcome = labelling.next(Math.min(WORK_BETWEEN_YIELDS, labellingBudget + 1));
  }
}

async function* restBySolver(
  problem: Problem,
  labelling: Labelling,
  signals: readonly Signal[],
  status: () => string,
): AsyncGenerator<Progress> {
  const { engine, split } = problem;
  const sources = problem.sourcesAmong(signals);
  const solver = await problem.openSolver();
  try {
    await solver.addCells(split.parts.flatMap(({ constraints }) => constraints));
    // The branches that labelling has finished hold every solution yielded so far.
    for (const [depth, { done }] of labelling.path.entries()) {
      if (done === 0) continue;
      const prefix = labelling.path.slice(0, depth + 1);
      const chosen = prefix.map(({ signal }) => signal);
      solver.cnf.forbid(chosen, prefix.map(({ current }) => current).with(depth, done));
    }
    for await (const values of solver.enumerate(sources, status)) {
      labelling.retract();
      for (const [i, source] of sources.entries()) engine.assume(source, values[i]);
      yield 'found';
      yield 'paused';
    }
  } finally {
    solver.close();
  }
}

function hiddenLast(signals: Signal[], hidden: ReadonlySet<Signal>): Signal[] {
  return hidden.size > 0 ? signals.sort((a, b) => Number(hidden.has(a)) - Number(hidden.has(b))) : signals;
}
