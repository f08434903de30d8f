import { rethrowUnlessTimeout } from '../base/deadline.js';
import { counted } from '../base/words.js';
import type { PropagationLevel } from '../compile/model.js';
import { Counter, freeCombinations } from '../engine/counter.js';
import { Labelling } from '../engine/labelling.js';
import { Splitter } from '../engine/splitter.js';
import { dataflowOf } from '../netlist/dataflow.js';
import { derive } from './derive.js';
import type { Query } from './query.js';

export interface Tally {
  readonly count: bigint;
  /** Whether `count` is all the solutions that there are. */
  readonly complete: boolean;
  readonly timedOut: boolean;
}

export interface SolveOptions {
  readonly limit: number;
  /** The rules that prune the search. */
  readonly level?: PropagationLevel;
  /** Gets every signal's value, as a domain. The array is reused. */
  readonly onSolution: (domains: Int32Array) => void;
}

export async function solve(query: Query, { limit, level = 'basic', onSolution }: SolveOptions): Promise<Tally> {
  const { engine, status } = derive(query.model, level, query.givens, query.deadline);
  let count = 0n;
  if (status === 'conflict') return { count, complete: true, timedOut: false };
  const search = new Labelling(engine, dataflowOf(query.model.netlist).signals);
  try {
    for (;;) {
      const outcome = search.next(100_000);
      if (outcome === 'exhausted' || count >= limit)
        return { count, complete: outcome === 'exhausted', timedOut: false };
      if (outcome === 'found') {
        count++;
        onSolution(engine.domains);
      }
      await query.deadline.breathe(() => counted(count, 'solution'));
    }
  } catch (error) {
    rethrowUnlessTimeout(error);
    return { count, complete: false, timedOut: true };
  }
}

export async function countSolutions(query: Query, level: PropagationLevel = 'basic'): Promise<Tally> {
  const { engine, status } = derive(query.model, level, query.givens, query.deadline);
  if (status === 'conflict') return { count: 0n, complete: true, timedOut: false };
  const { drivers, order, checks, signals } = dataflowOf(query.model.netlist);
  const splitter = new Splitter(engine, drivers);
  const split = splitter.split([...order, ...checks], signals);
  let count = freeCombinations(split, engine.domains);
  for (const part of split.parts) {
    const counter = new Counter(splitter, part);
    while (counter.run(100) === undefined)
      if (query.deadline.expired) return { count: 0n, complete: false, timedOut: true };
    count *= counter.lowerBound;
  }
  return { count, complete: true, timedOut: false };
}
