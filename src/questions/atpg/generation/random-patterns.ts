import { bitCount, hasBit, lowestBit } from '../../../base/bits.js';
import type { Deadline } from '../../../base/deadline.js';
import { NONE } from '../../../base/lists.js';
import { randomWords } from '../../../base/random.js';
import type { StuckAt } from '../faults/and-graph.js';
import type { FaultSimulator } from '../faults/fault-simulator.js';
import { LANES, type Pattern, simulateWords } from '../patterns/pattern.js';

/** Words of 32 patterns to simulate. More than the least are used only while that is cheaper than asking the solver. */
const LEAST_WORDS = 16;
const MOST_WORDS = 128;
const CHEAP_WORK = 400_000;
/** A fault is dropped once this many patterns have detected it. */
const ENOUGH = 4;

/** Random patterns. They show which faults are hard, and are tests to fall back on for the others. */
export class RandomPatternPhase {
  /** For each fault, the share of the patterns that detect it. */
  readonly ease: Float32Array;
  /** For each fault, the number of the first pattern that detects it. */
  readonly #witnesses: Int32Array;
  readonly #words: Int32Array[] = [];

  constructor(
    readonly simulator: FaultSimulator,
    readonly faults: readonly StuckAt[],
  ) {
    this.ease = new Float32Array(faults.length);
    this.#witnesses = new Int32Array(faults.length).fill(NONE);
  }

  async run(deadline: Deadline): Promise<void> {
    const { simulator, faults, ease } = this;
    const random = randomWords();
    const held = new Set(simulator.graph.held);
    const hits = new Int32Array(faults.length);
    let live = [...faults.keys()];
    while (live.length > 0 && (this.#words.length < LEAST_WORDS || this.#isCheap())) {
      const word = simulator.graph.inputs.map((node) =>
        held.has(2 * node) ? -1 : held.has(2 * node + 1) ? 0 : random(),
      );
      const first = LANES * (this.#words.push(word) - 1);
      simulateWords(simulator, (input) => word[input]);
      for (const [i, fault] of live.entries()) {
        if (i % 256 === 0) await deadline.yieldAndCheck(() => `simulating ${first + LANES} random patterns`);
        const lanes = simulator.detects(faults[fault]);
        if (lanes !== 0 && hits[fault] === 0) this.#witnesses[fault] = first + lowestBit(lanes);
        hits[fault] += bitCount(lanes);
        ease[fault] = hits[fault] / (first + LANES);
      }
      live = live.filter((fault) => hits[fault] < ENOUGH);
    }
  }

  #isCheap(): boolean {
    return this.#words.length < MOST_WORDS && this.simulator.work < CHEAP_WORK;
  }

  detects(fault: number): boolean {
    return this.#witnesses[fault] !== NONE;
  }

  /** The patterns that are the first to detect some faults, each of which this phase `detects`. */
  testsFor(faults: readonly number[]): Pattern[] {
    const numbers = [...new Set(faults.map((fault) => this.#witnesses[fault]))].sort((a, b) => a - b);
    return numbers.map((number) =>
      Uint8Array.from(this.#words[number >> 5], (lanes) => Number(hasBit(lanes, number % LANES))),
    );
  }
}
