// SAT-based test generation: a model of a fault's miter (miter.ts) is a test, and a refutation proves that there is none.
// The miter starts as a small window, and grows until it is refuted or whole.
//
// A fault with no test in three-valued simulation may still have one in which unknowns cancel: some inputs, a sink and a
// value, such that *for all* unknowns the good circuit gives the value and the faulty one the other. That is decided by
// counterexample-guided refinement. The solver finds a test for a few fillings of the unknowns, and a filling under which
// that test fails joins them. No test for a few fillings means none for all.

import type { Deadline } from '../../../base/deadline.js';
import { Sat, type SatVerdict } from '../../../search/sat.js';
import type { AndGraph, StuckAt } from '../faults/and-graph.js';
import type { Certainty } from '../faults/certainty.js';
import type { Pattern } from '../patterns/pattern.js';
import { FaultMiter, type MiterGoal, type MiterWindow } from './miter.js';

/** A redundant fault changes nothing. An untestable one could, but only where a tester cannot set or see it. */
export type NoTest = 'redundant' | 'untestable';

export type FaultRuling =
  | { readonly verdict: 'detected'; readonly test: Pattern; readonly cancels?: boolean }
  // `isUnproved` says that the refinement was given up, so a test in which unknowns cancel is not ruled out.
  | { readonly verdict: NoTest; readonly isUnproved?: boolean }
  | { readonly verdict: 'undecided' };

/** Most redundancy is local, and a formula costs more to write than to solve. So windows start small. */
const FIRST_WINDOWS: readonly MiterWindow[] = [
  { ahead: 24, behind: 48 },
  { ahead: 24, behind: 600 },
];
/** Those after them grow, until one would take such a share of the circuit that the whole costs little more. */
const NEXT_WINDOW: MiterWindow = { ahead: 240, behind: 2400 };
const GROWTH = 12;
const LARGEST_SHARE = 0.25;
/** The search goes in slices of this many conflicts, never of time, so that every run finds the same test. */
const SLICE = 2000;
/** Where unknowns are compared with inputs, each filling rules out one pattern, and there would be no end. */
const MAX_FILLINGS = 32;

/** One fault to decide. Unless the search `persists`, it gives up on a fault that takes long. */
interface Task {
  readonly fault: StuckAt;
  readonly persists: boolean;
  readonly status?: () => string;
}

export class FaultProver {
  readonly #miter: FaultMiter;
  readonly #windows = [...FIRST_WINDOWS];

  constructor(
    graph: AndGraph,
    readonly certainty: Certainty | undefined,
    readonly deadline: Deadline,
  ) {
    this.#miter = new FaultMiter(graph);
    for (
      let { ahead, behind } = NEXT_WINDOW;
      behind < LARGEST_SHARE * graph.kinds.length;
      ahead *= GROWTH, behind *= GROWTH
    )
      this.#windows.push({ ahead, behind });
    this.#windows.push({ ahead: Infinity, behind: Infinity });
  }

  async decide(task: Task): Promise<FaultRuling> {
    const miter = this.#miter;
    const test = await this.#inWindows(task, 'test', (sat) => this.#findTest(sat, task));
    if (test.verdict !== 'untestable') return test;
    const { hasUnknowns, hasLimits } = miter;
    if (!hasUnknowns && !hasLimits) return { verdict: 'redundant' };
    const difference = await this.#inWindows(task, 'difference', (sat) => this.#findTest(sat, task));
    if (difference.verdict === 'untestable') return { verdict: 'redundant' };
    if (difference.verdict === 'undecided') return difference;
    const { certainty } = this;
    if (!hasUnknowns || !certainty) return test;
    return this.#inWindows(task, 'certain', (sat) => this.#refine(sat, task, certainty));
  }

  /** Within these, `untestable` only says that the goal's formula is refuted. */
  async #inWindows({ fault }: Task, goal: MiterGoal, search: (sat: Sat) => Promise<FaultRuling>): Promise<FaultRuling> {
    for (let step = 0; ; step++) {
      const sat = await Sat.open();
      try {
        this.#miter.write(sat, fault, goal, this.#windows[step]);
        const ruling = await search(sat);
        if (ruling.verdict === 'untestable' || this.#miter.isWhole) return ruling;
      } finally {
        sat.close();
      }
    }
  }

  async #findTest(sat: Sat, { persists, status }: Task): Promise<FaultRuling> {
    const { deadline } = this;
    const { isWhole } = this.#miter;
    let verdict: SatVerdict;
    do {
      await deadline.yieldAndCheck(status);
      verdict = sat.attempt([], SLICE, deadline);
    } while (verdict === 'unknown' && persists && isWhole);
    if (verdict === 'unsatisfiable') return { verdict: 'untestable' };
    return verdict === 'satisfiable' && isWhole
      ? { verdict: 'detected', test: this.#miter.pattern() }
      : { verdict: 'undecided' };
  }

  /** All unknowns at 0 and all at 1 refute most faults at once, in a small window. */
  async #refine(sat: Sat, task: Task, certainty: Certainty): Promise<FaultRuling> {
    const miter = this.#miter;
    for (const ones of [[], certainty.unknowns]) miter.addFilling(new Set(ones));
    for (let count = 2; ; count++) {
      const ruling = await this.#findTest(sat, task);
      if (ruling.verdict !== 'detected') return ruling;
      const filling = certainty.fillingAgainst(ruling.test, miter.showing(), task.fault, this.deadline);
      if (!filling) return { ...ruling, cancels: true };
      if (count === MAX_FILLINGS) return { verdict: 'untestable', isUnproved: true };
      miter.addFilling(filling);
    }
  }
}
