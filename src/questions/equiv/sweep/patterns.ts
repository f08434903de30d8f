import { randomWords } from '../../../base/random.js';
import type { InputModel } from './cone-solver.js';

const LANES = 32;
/** Half the lanes of a word are left for the neighbours of these. */
export const MODELS_AT_ONCE = LANES / 2;

/** Makes assignments of a graph's inputs, 32 at a time: a word for the constant, and one for each input. */
export class Patterns {
  readonly #random = randomWords();
  #drawn = 0;

  constructor(readonly inputCount: number) {}

  /**
   * Even odds never make a long carry or a small number. So some words lean to one value, and in others neighbouring
   * inputs are mostly equal.
   */
  random(): Int32Array {
    const words = new Int32Array(this.inputCount + 1);
    const kind = this.#drawn++ % 16;
    const ones = kind & 1 ? this.#random() : 0;
    for (let input = 1, previous = this.#random(); input < words.length; input++) {
      let rare = this.#random();
      for (let i = 0; i < (kind >> 1) % 6; i++) rare &= this.#random();
      words[input] = rare ^ (kind & 1 && kind < 8 ? ones : previous);
      previous = words[input];
    }
    // The very first lane is all false: the plainest counterexample, if it is one.
    return this.#drawn === 1 ? words.map((word) => word & ~1) : words;
  }

  /** The first lanes are some models. The rest are those with one input flipped, and tend to be as rare. */
  around(models: readonly InputModel[]): Int32Array {
    const words = this.random();
    for (let lane = 0; lane < LANES; lane++) {
      const literals = models[lane % models.length];
      for (const literal of literals)
        words[literal >> 1] = (words[literal >> 1] & ~(1 << lane)) | ((~literal & 1) << lane);
      if (lane >= models.length) words[literals[(this.#random() >>> 1) % literals.length] >> 1] ^= 1 << lane;
    }
    return words;
  }
}
