import { lowestBit } from '../../../base/bits.js';
import type { Deadline } from '../../../base/deadline.js';
import { counted } from '../../../base/words.js';
import { batchesOf, type Pattern, simulate } from '../patterns/pattern.js';
import type { PatternBuilder } from './pattern-builder.js';

/** A fault that so many other patterns detect is not simulated again. Counts that are too low lose no fault. */
const PLENTY = 3;
/** Rounds go on while each drops this share of the patterns. */
const LEAST_GAIN = 0.04;
/** In gates evaluated. Past it, patterns are still dropped, but no longer made again. */
const BUDGET = 1e8;
/** Which pattern detects which fault is a table of at most so many bits. */
const MAX_BITS = 2 ** 32;

/**
 * Drops patterns. A pattern is needed only for its essential faults, which no other detects. Each in turn is made
 * again from what those need, and takes on essential faults of the others, first of those that have fewest left.
 */
export class Compaction {
  /** For each batch of 32 patterns, and each fault, the lanes that detect it. */
  readonly #lanes: Int32Array[] = [];
  /** For each fault, how many patterns detect it, and the exclusive or of their numbers, which names a lone one. */
  readonly #counts: Int32Array;
  readonly #owners: Int32Array;
  /** By their numbers, which stay. */
  readonly #kept: Map<number, Pattern>;
  readonly #total: number;

  constructor(
    readonly composer: PatternBuilder,
    readonly patterns: Pattern[],
    readonly faults: number[],
    ease: Float32Array,
    readonly deadline: Deadline,
  ) {
    this.#counts = new Int32Array(composer.faults.length);
    this.#owners = new Int32Array(composer.faults.length);
    this.#kept = new Map(patterns.entries());
    this.#total = patterns.length;
    faults.sort((a, b) => ease[a] - ease[b]);
  }

  /** Changes `patterns` in place. They detect all the faults at every step, so a time limit may end it anywhere. */
  async run(): Promise<void> {
    const { composer, deadline, patterns } = this;
    if (patterns.length * composer.faults.length > MAX_BITS) return;
    const kept = this.#kept;
    const status = (): string => `compacting ${counted(kept.size, 'pattern')}`;
    const end = composer.work + BUDGET;
    try {
      for (const [batch, first] of batchesOf(patterns)) {
        await deadline.yieldAndCheck(status);
        simulate(composer.simulator, batch);
        this.#lanes.push(new Int32Array(composer.faults.length));
        for (const fault of this.faults) {
          for (let lanes = composer.simulator.detects(composer.faults[fault]); lanes !== 0; lanes &= lanes - 1)
            this.#toggle(fault, first + lowestBit(lanes));
        }
      }
      this.#dropNeedless();
      for (let before = Infinity; kept.size < before * (1 - LEAST_GAIN) && composer.work < end; ) {
        before = kept.size;
        const sizes = this.#essentialCounts();
        for (const number of [...kept.keys()].sort((a, b) => sizes[b] - sizes[a])) {
          await deadline.yieldAndCheck(status);
          if (composer.work < end) this.#rework(number, true);
        }
        this.#dropNeedless();
      }
    } finally {
      patterns.length = 0;
      for (const pattern of kept.values()) patterns.push(pattern);
    }
  }

  #dropNeedless(): void {
    for (const number of [...this.#kept.keys()].reverse()) this.#rework(number, false);
  }

  #rework(number: number, remakes: boolean): void {
    const { composer, faults } = this;
    const [counts, owners] = [this.#counts, this.#owners];
    const essential = faults.filter((fault) => counts[fault] === 1 && owners[fault] === number);
    if (essential.length > 0 && !remakes) return;
    const lanes = this.#lanes[number >> 5];
    for (const fault of faults) if ((lanes[fault] >>> number) & 1) this.#toggle(fault, number);
    if (essential.length === 0) {
      this.#kept.delete(number);
      return;
    }
    const old = this.#kept.get(number) as Pattern;
    const sizes = this.#essentialCounts();
    const wanted = faults.filter((fault) => counts[fault] === 1).sort((a, b) => sizes[owners[a]] - sizes[owners[b]]);
    composer.startFrom(old, essential);
    composer.extend(wanted);
    const { pattern, lane } = composer.finish(wanted, (fault) => 1 / sizes[owners[fault]], old);
    for (const fault of faults) {
      if (counts[fault] < PLENTY && (composer.simulator.detects(composer.faults[fault]) >>> lane) & 1)
        this.#toggle(fault, number);
    }
    if (essential.some((fault) => counts[fault] === 0)) throw new Error('a pattern has lost one of its faults');
    this.#kept.set(number, pattern);
  }

  #toggle(fault: number, number: number): void {
    const lanes = this.#lanes[number >> 5];
    lanes[fault] ^= 1 << number;
    this.#counts[fault] += (lanes[fault] >>> number) & 1 ? 1 : -1;
    this.#owners[fault] ^= number;
  }

  #essentialCounts(): Int32Array {
    const sizes = new Int32Array(this.#total);
    for (const fault of this.faults) if (this.#counts[fault] === 1) sizes[this.#owners[fault]]++;
    return sizes;
  }
}
