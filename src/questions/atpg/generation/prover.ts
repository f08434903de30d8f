import type { Deadline } from '../../../base/deadline.js';
import { Sat, type SatVerdict } from '../../../search/sat.js';
import type { AndGraph, StuckAt } from '../faults/and-graph.js';
import type { Pattern } from '../patterns/pattern.js';
import { FaultMiter, type MiterGoal } from './miter.js';

/** A redundant fault changes nothing. An untestable one could, but only where a tester cannot set or see it. */
export type NoTest = 'redundant' | 'untestable';

/** Most redundancy is local, and a formula costs more to write than to solve. So windows start small. */
const FIRST_WINDOW = 24;
const GROWTH = 12;
/** The search goes in slices of so many conflicts, never of time, so that every run finds the same test. */
const SLICE = 2000;

/** Decides a fault with the SAT solver. */
export class FaultProver {
  readonly #miter: FaultMiter;

  constructor(
    graph: AndGraph,
    readonly deadline: Deadline,
  ) {
    this.#miter = new FaultMiter(graph);
  }

  /** Returns nothing for a fault that takes long, unless it `persists`. */
  async decide(fault: StuckAt, persists: boolean, status?: () => string): Promise<Pattern | NoTest | undefined> {
    const test = await this.#ask(fault, 'test', persists, status);
    if (test !== 'unsatisfiable') return test === 'unknown' ? undefined : test;
    const difference = this.#miter.hasUnknowns ? await this.#ask(fault, 'difference', persists, status) : test;
    if (difference === 'unknown') return undefined;
    return difference === 'unsatisfiable' ? 'redundant' : 'untestable';
  }

  async #ask(
    fault: StuckAt,
    question: MiterGoal,
    persists: boolean,
    status?: () => string,
  ): Promise<Pattern | Exclude<SatVerdict, 'satisfiable'>> {
    const { deadline } = this;
    const miter = this.#miter;
    for (let window = FIRST_WINDOW; ; window *= GROWTH) {
      const sat = await Sat.open();
      try {
        miter.write(sat, fault, question, window);
        let verdict: SatVerdict;
        do {
          await deadline.yieldAndCheck(status);
          verdict = sat.attempt([], SLICE, deadline);
        } while (verdict === 'unknown' && persists && miter.isWhole);
        if (verdict === 'satisfiable' && miter.isWhole) return miter.patternIn(sat);
        if (verdict === 'unsatisfiable' || (verdict === 'unknown' && miter.isWhole)) return verdict;
      } finally {
        sat.close();
      }
    }
  }
}
