import { lowestBit } from '../../../base/bits.js';
import type { Deadline } from '../../../base/deadline.js';
import { NONE } from '../../../base/lists.js';
import { counted, figure } from '../../../base/words.js';
import { batchesOf, LANES, type Pattern, simulate } from '../patterns/pattern.js';
import type { AndGraph, StuckAt } from './and-graph.js';
import type { Certainty } from './certainty.js';
import { FaultSimulator, filledWith } from './fault-simulator.js';

const FAULTS_PER_STEP = 256;

/**
 * Fault simulation with fault dropping: which pattern is the first to detect each fault? With a `certainty`, unknowns
 * may cancel. That takes a run for each pattern, so it is tried only where all unknowns at 0 and all at 1 both detect.
 */
export class Detections {
  /** For each fault, the number of a pattern, or `NONE`. What it has stands, wherever the work is stopped. */
  readonly firsts: Int32Array;

  constructor(
    readonly graph: AndGraph,
    readonly faults: readonly StuckAt[],
    readonly patterns: readonly Pattern[],
    readonly certainty?: Certainty,
  ) {
    this.firsts = new Int32Array(faults.length).fill(NONE);
  }

  async find(deadline: Deadline): Promise<Int32Array> {
    for (const done of this.#steps(deadline))
      await deadline.yieldAndCheck(() => `${figure(done)} of ${counted(this.patterns.length, 'pattern')} graded`);
    return this.firsts;
  }

  /** Like `find`, with no time limit. */
  findNow(): Int32Array {
    for (const _ of this.#steps());
    return this.firsts;
  }

  /** Yields now and then how many patterns are done. */
  *#steps(deadline?: Deadline): Generator<number> {
    const { graph, faults, firsts, certainty } = this;
    const simulator = new FaultSimulator(graph);
    const extremes = certainty ? [0, 1].map((value) => filledWith(value, graph)) : [];
    let live = [...faults.keys()];
    for (const [batch, first] of batchesOf(this.patterns)) {
      for (const one of [simulator, ...extremes]) simulate(one, batch);
      const hopefuls = Array.from({ length: LANES }, (): number[] => []);
      for (const [i, fault] of live.entries()) {
        if (i % FAULTS_PER_STEP === 0) yield first;
        const lanes = simulator.detects(faults[fault]);
        if (lanes !== 0) firsts[fault] = first + lowestBit(lanes);
        let earlier = certainty ? ~lanes & (lanes - 1) : 0;
        for (const extreme of extremes) earlier &&= earlier & extreme.detects(faults[fault]);
        for (; earlier !== 0; earlier &= earlier - 1) hopefuls[lowestBit(earlier)].push(fault);
      }
      for (const [lane, pattern] of batch.entries()) {
        const open = hopefuls[lane].filter((fault) => firsts[fault] === NONE || firsts[fault] > first + lane);
        if (open.length > 0) certainty?.load(pattern, deadline);
        for (const [i, fault] of open.entries()) {
          if (i % FAULTS_PER_STEP === 0) yield first;
          if (certainty?.upsetBy(faults[fault], deadline) !== undefined) firsts[fault] = first + lane;
        }
      }
      live = live.filter((fault) => firsts[fault] === NONE);
    }
  }
}
