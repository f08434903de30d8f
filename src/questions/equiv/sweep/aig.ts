import { Marks } from '../../../base/lists.js';

/** Twice a node, plus one if negated, as in AIGER: `literal >> 1` is the node, and `literal ^ 1` the negation. */
export type AigLiteral = number;

export const AIG_FALSE: AigLiteral = 0;
export const AIG_TRUE: AigLiteral = 1;

/**
 * An and-inverter graph, in which no two nodes have the same fanins. Node 0 is false, the inputs follow it, and every
 * other node comes after the two that it reads.
 */
export class Aig {
  size: number;
  left = new Int32Array(0);
  right = new Int32Array(0);
  /** The gates, by a hash of their fanins. It is at most half full. */
  #table = new Int32Array(0);
  #seen = new Marks(0);

  constructor(readonly inputCount: number) {
    this.size = inputCount + 1;
    this.#grow();
  }

  isGate(node: number): boolean {
    return node > this.inputCount;
  }

  and(a: AigLiteral, b: AigLiteral): AigLiteral {
    if (a > b) return this.and(b, a);
    if (a === AIG_FALSE || a === (b ^ 1)) return AIG_FALSE;
    if (a === AIG_TRUE || a === b) return b;
    if (this.size === this.left.length) this.#grow();
    const slot = this.#slotOf(a, b);
    if (this.#table[slot] === 0) {
      this.left[this.size] = a;
      this.right[this.size] = b;
      this.#table[slot] = this.size++;
    }
    return 2 * this.#table[slot];
  }

  or(a: AigLiteral, b: AigLiteral): AigLiteral {
    return this.and(a ^ 1, b ^ 1) ^ 1;
  }

  xor(a: AigLiteral, b: AigLiteral): AigLiteral {
    return this.or(this.and(a, b ^ 1), this.and(a ^ 1, b));
  }

  /** Builds another graph's gate here. `images` has a literal of this graph for each node that the gate reads. */
  copy({ left, right }: Aig, gate: number, images: Int32Array): AigLiteral {
    return this.and(imageOf(left[gate], images), imageOf(right[gate], images));
  }

  /** The nodes that some literals depend on, the nearest first. Only the first `limit` nodes are expanded. */
  cone(roots: readonly AigLiteral[], limit = Infinity): number[] {
    const seen = this.#seen;
    const nodes: number[] = [];
    seen.clear();
    for (const root of roots) if (seen.add(root >> 1)) nodes.push(root >> 1);
    for (let i = 0; i < nodes.length && i < limit; i++) {
      if (!this.isGate(nodes[i])) continue;
      if (seen.add(this.left[nodes[i]] >> 1)) nodes.push(this.left[nodes[i]] >> 1);
      if (seen.add(this.right[nodes[i]] >> 1)) nodes.push(this.right[nodes[i]] >> 1);
    }
    return nodes;
  }

  /** Works out every gate's word from the inputs' words: 32 assignments at once. */
  simulate(words: Int32Array): void {
    const { left, right, size } = this;
    for (let node = this.inputCount + 1; node < size; node++) {
      words[node] = wordOf(left[node], words) & wordOf(right[node], words);
    }
  }

  #slotOf(a: AigLiteral, b: AigLiteral): number {
    const table = this.#table;
    let slot = Math.imul(Math.imul(a, 0x2c1b3c6d) + b, 0x9e3779b1) >>> (Math.clz32(table.length) + 1);
    while (table[slot] !== 0 && (this.left[table[slot]] !== a || this.right[table[slot]] !== b)) {
      slot = (slot + 1) & (table.length - 1);
    }
    return slot;
  }

  #grow(): void {
    const capacity = 2 ** (32 - Math.clz32(this.size));
    [this.left, this.right] = [this.left, this.right].map((fanins) => {
      const grown = new Int32Array(capacity);
      grown.set(fanins);
      return grown;
    });
    this.#seen = new Marks(capacity);
    this.#table = new Int32Array(2 * capacity);
    for (let gate = this.inputCount + 1; gate < this.size; gate++) {
      this.#table[this.#slotOf(this.left[gate], this.right[gate])] = gate;
    }
  }
}

export function wordOf(literal: AigLiteral, words: Int32Array): number {
  return words[literal >> 1] ^ -(literal & 1);
}

/** A literal's counterpart in another graph, where `images` has the counterpart of each node. */
export function imageOf(literal: AigLiteral, images: Int32Array): AigLiteral {
  return images[literal >> 1] ^ (literal & 1);
}

/** The images of the constant and the inputs, which all graphs of one question share, with room for the gates'. */
export function inputImages({ inputCount, size }: Aig): Int32Array {
  return new Int32Array(size).map((_, node) => (node <= inputCount ? 2 * node : AIG_FALSE));
}
