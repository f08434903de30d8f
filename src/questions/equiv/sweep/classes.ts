import { remember } from '../../../base/caches.js';
import type { Aig, AigLiteral } from './aig.js';

/** Nodes that no simulation has yet told apart, up to negation. The first of each class stands for it. */
export class CandidateClasses {
  /** Each node's values in the latest simulation. */
  readonly words: Int32Array;
  readonly #firsts: Int32Array;
  /** All ones for a node that is true when the inputs are false. Negating those makes opposite nodes equal. */
  readonly #phases: Int32Array;
  /** The nodes that another stands for, in rising order. */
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
    const [firsts, phases, followers] = [this.#firsts, this.#phases, this.#followers];
    words.set(inputs);
    this.aig.simulate(words);
    const splits = new Map<number, Map<number, number>>();
    let [kept, made] = [0, 0];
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
