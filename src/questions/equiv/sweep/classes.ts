import { remember } from '../../../base/caches.js';
import { randomWords } from '../../../base/random.js';
import type { Aig, AigLiteral } from './aig.js';
import type { InputModel } from './prover.js';

/** Nodes that no simulation has yet told apart, up to negation. The first of each class stands for it. */
export class CandidateClasses {
  /** Each node's values in the latest simulation. */
  readonly words: Int32Array;
  readonly #firsts: Int32Array;
  /** All ones for a node that is true when the inputs are false. Negating those makes opposite nodes equal. */
  readonly #phases: Int32Array;
  /** The nodes that are not the first of their class, in rising order. */
  #followers: Int32Array;

  /** Only the nodes that are signals are in any class. */
  constructor(
    readonly aig: Aig,
    isSignal: Uint8Array,
  ) {
    this.words = new Int32Array(aig.size);
    this.#firsts = this.words.map((_, node) => (isSignal[node] ? 0 : node));
    this.#phases = new Int32Array(aig.size);
    aig.simulate(this.#phases);
    this.#followers = this.#firsts.map((_, node) => node).filter((node) => this.#firsts[node] !== node);
  }

  /** The earliest literal that may equal a node: its own, if there is no other. */
  candidate(node: number): AigLiteral {
    const first = this.#firsts[node];
    return 2 * first + ((this.#phases[node] ^ this.#phases[first]) & 1);
  }

  /** Takes a node that is dealt with out of its class. */
  remove(node: number): void {
    this.#firsts[node] = node;
  }

  /** Simulates a word for each input, and returns how many new classes that makes. */
  refine(inputs: Int32Array): number {
    const { words } = this;
    const firsts = this.#firsts;
    const phases = this.#phases;
    const followers = this.#followers;
    words.set(inputs);
    this.aig.simulate(words);
    const splits = new Map<number, Map<number, number>>();
    let kept = 0;
    let made = 0;
    for (let i = 0; i < followers.length; i++) {
      const node = followers[i];
      const word = words[node] ^ phases[node];
      if (word !== (words[firsts[node]] ^ phases[firsts[node]])) {
        const byWord = remember(splits, firsts[node], () => new Map<number, number>());
        firsts[node] = remember(byWord, word, () => node);
        if (firsts[node] === node) made++;
      }
      if (firsts[node] !== node) followers[kept++] = node;
    }
    this.#followers = followers.subarray(0, kept);
    return made;
  }
}

const LANES = 32;
/** Half the lanes of a word are left for the neighbours of these. */
export const MODELS_AT_ONCE = LANES / 2;

/** Makes assignments of a graph's inputs, 32 at a time: a word for the constant, and one for each input. */
export class PatternSource {
  readonly #random = randomWords();
  #drawn = 0;

  constructor(readonly inputCount: number) {}

  /**
   * Uniform bits almost never make a long carry or a small number. So some words are biased to one value, and in others
   * neighbouring inputs are mostly equal.
   */
  random(): Int32Array {
    const words = new Int32Array(this.inputCount + 1);
    // Sixteen styles of word take turns. They differ in how rare an exception is, and in what it is an exception to.
    const style = this.#drawn++ % 16;
    const rarity = (style >> 1) % 6;
    const isOdd = style % 2 === 1;
    const bias = isOdd ? this.#random() : 0;
    for (let input = 1, previous = this.#random(); input < words.length; input++) {
      let rare = this.#random();
      for (let i = 0; i < rarity; i++) rare &= this.#random();
      words[input] = rare ^ (isOdd && style < 8 ? bias : previous);
      previous = words[input];
    }
    // The very first lane is all false: the plainest counterexample, if it is one.
    return this.#drawn === 1 ? words.map((word) => word & ~1) : words;
  }

  /** The first lanes are some models. The rest are models with one input flipped, which tend to split classes too. */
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
