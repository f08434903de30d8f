import { valuesOf } from '../logic/domain.js';
import type { Signal } from '../netlist/module.js';
import type { Simulator } from './simulator.js';

/**
 * Gives sources random values in every lane. Evenly drawn values would flood a three-valued circuit with `u` and
 * never satisfy a wide `and`, so each word mixes just two values of a source, and some words lean to one of them.
 */
export function randomise(simulator: Simulator, sources: readonly Signal[], random: () => number): void {
  for (const source of sources) {
    const values = valuesOf(simulator.live.domains[source]);
    for (let word = 0; word < simulator.words; word++) {
      // In the first half of the words all sources draw on the same two values.
      const pick = word < simulator.words / 2 ? word >>> 2 : random() >>> 8;
      const first = pick % values.length;
      const second = (first + 1 + ((pick >>> 5) % (values.length - 1))) % values.length;
      let lanes = random();
      if (word % 4 === 2) lanes &= random() & random();
      if (word % 4 === 3) lanes |= random() | random();
      simulator.set(source, values[first], word, -1);
      simulator.set(source, values[second], word, lanes);
    }
  }
}

/** A prime above any domain's size, so that its multiples visit every word once, in a scattered order. */
const STRIDE = 7919;

/** Every combination of some sources' values, a few words at a time. */
export class Enumeration {
  readonly wordCount: number;
  /** The lanes of a word that hold a combination. */
  readonly lanes: number;
  readonly #values: readonly number[][];
  /** The first sources vary within a word: for each, the lanes of each of its values. The rest vary between words. */
  readonly #patterns: number[][] = [];

  constructor(
    readonly sources: readonly Signal[],
    domains: Int32Array,
  ) {
    this.#values = sources.map((source) => valuesOf(domains[source]));
    let period = 1;
    for (const { length } of this.#values) {
      if (period * length > 32) break;
      const pattern = new Array<number>(length).fill(0);
      for (let lane = 0; lane < 32; lane++) pattern[Math.floor(lane / period) % length] |= 1 << lane;
      this.#patterns.push(pattern);
      period *= length;
    }
    this.lanes = (-1 >>> (32 - period)) | 0;
    this.wordCount = this.#values.slice(this.#patterns.length).reduce((count, { length }) => count * length, 1);
  }

  /** Fills the simulator from word `first` on. Past the last word it starts again, which repeats rows harmlessly. */
  load(simulator: Simulator, first: number): void {
    const { planes, words } = simulator;
    for (const [i, source] of this.sources.entries()) {
      for (const [position, value] of this.#values[i].entries()) {
        const start = simulator.plane(source, value);
        planes.fill(this.#patterns[i]?.[position] ?? 0, start, start + words);
      }
    }
    for (let word = 0; word < words; word++) {
      let digits = ((first + word) * STRIDE) % this.wordCount;
      for (let i = this.#patterns.length; i < this.sources.length; i++) {
        const values = this.#values[i];
        planes[simulator.plane(this.sources[i], values[digits % values.length]) + word] = -1;
        digits = (digits / values.length) | 0;
      }
    }
    simulator.revive(this.lanes);
  }
}
