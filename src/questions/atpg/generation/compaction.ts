// Static compaction, by moving essential faults between patterns.
//
// A pattern is needed only for its *essential* faults, which no other pattern detects. Each pattern in turn is cut down to
// the inputs that those faults need, and then takes on essential faults of other patterns, first of those with fewest
// left. A pattern with none left is dropped. After every step the set still detects all the faults.

import { hasBit, lowestBit } from '../../../base/bits.js';
import type { Deadline } from '../../../base/deadline.js';
import { counted } from '../../../base/words.js';
import { batchesOf, LANES, type Pattern, simulate } from '../patterns/pattern.js';
import type { PatternBuilder } from './pattern-builder.js';

/** A fault with this many detections is not simulated again. Counting too few is safe: it only keeps a pattern. */
const PLENTY = 3;
/** Rounds go on while each drops this share of the patterns. */
const LEAST_GAIN = 0.04;
/** In gates evaluated. Past it, patterns are still dropped, but no longer made again. */
const BUDGET = 1e8;
/** Which pattern detects which fault is a table of at most this many bits. */
const MAX_BITS = 2 ** 32;

export class Compaction {
  /** For each batch of 32 patterns, and each fault, the lanes that detect it. */
  readonly #lanes: Int32Array[] = [];
  /** For each fault, how many patterns detect it, and the exclusive or of their numbers, which names a lone one. */
  readonly #counts: Int32Array;
  readonly #owners: Int32Array;
  /** The patterns that are left, by their original numbers. */
  readonly #kept: Map<number, Pattern>;
  readonly #total: number;

  constructor(
    readonly builder: PatternBuilder,
    readonly patterns: Pattern[],
    readonly faults: number[],
    ease: Float32Array,
    readonly deadline: Deadline,
  ) {
    this.#counts = new Int32Array(builder.faults.length);
    this.#owners = new Int32Array(builder.faults.length);
    this.#kept = new Map(patterns.entries());
    this.#total = patterns.length;
    faults.sort((a, b) => ease[a] - ease[b]);
  }

  /** Changes `patterns` in place, also when the time limit ends the work. */
  async run(): Promise<void> {
    const { builder, deadline, patterns } = this;
    if (patterns.length * builder.faults.length > MAX_BITS) return;
    const kept = this.#kept;
    const status = (): string => `compacting ${counted(kept.size, 'pattern')}`;
    const end = builder.work + BUDGET;
    try {
      for (const [batch, first] of batchesOf(patterns)) {
        await deadline.yieldAndCheck(status);
        simulate(builder.simulator, batch);
        this.#lanes.push(new Int32Array(builder.faults.length));
        for (const fault of this.faults) {
          for (let lanes = builder.simulator.detects(builder.faults[fault]); lanes !== 0; lanes &= lanes - 1)
            this.#toggle(fault, first + lowestBit(lanes));
        }
      }
      this.#dropNeedless();
      for (let before = Infinity; kept.size < before * (1 - LEAST_GAIN) && builder.work < end; ) {
        before = kept.size;
        const sizes = this.#essentialCounts();
        for (const number of [...kept.keys()].sort((a, b) => sizes[b] - sizes[a])) {
          await deadline.yieldAndCheck(status);
          if (builder.work < end) this.#rework(number, true);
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
    const { builder, faults } = this;
    const [counts, owners] = [this.#counts, this.#owners];
    const essential = faults.filter((fault) => counts[fault] === 1 && owners[fault] === number);
    if (essential.length > 0 && !remakes) return;
    const lanes = this.#lanes[number >> 5];
    for (const fault of faults) if (hasBit(lanes[fault], number % LANES)) this.#toggle(fault, number);
    if (essential.length === 0) {
      this.#kept.delete(number);
      return;
    }
    const old = this.#kept.get(number) as Pattern;
    const sizes = this.#essentialCounts();
    const wanted = faults.filter((fault) => counts[fault] === 1).sort((a, b) => sizes[owners[a]] - sizes[owners[b]]);
    builder.startFrom(old, essential);
    builder.extend(wanted);
    const { pattern, lane } = builder.finish(wanted, (fault) => 1 / sizes[owners[fault]], old);
    for (const fault of faults) {
      if (counts[fault] < PLENTY && hasBit(builder.simulator.detects(builder.faults[fault]), lane))
        this.#toggle(fault, number);
    }
    if (essential.some((fault) => counts[fault] === 0)) throw new Error('a pattern has lost one of its faults');
    this.#kept.set(number, pattern);
  }

  #toggle(fault: number, number: number): void {
    const lanes = this.#lanes[number >> 5];
    const lane = number % LANES;
    lanes[fault] ^= 1 << lane;
    this.#counts[fault] += hasBit(lanes[fault], lane) ? 1 : -1;
    this.#owners[fault] ^= number;
  }

  #essentialCounts(): Int32Array {
    const sizes = new Int32Array(this.#total);
    for (const fault of this.faults) if (this.#counts[fault] === 1) sizes[this.#owners[fault]]++;
    return sizes;
  }
}
