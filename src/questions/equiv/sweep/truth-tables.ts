import { Marks, NONE } from '../../../base/lists.js';
import type { Aig, AigLiteral } from './aig.js';

/** A window is tried at each of these numbers of leaves. */
const WIDTHS = [5, 8, 12];
const MAX_GATES = 200;
/** Within a word, the first five leaves take all their values. The others vary from word to word. */
const LANES = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000];

/**
 * Proves two literals equal by their truth tables over a few nodes that both are computed from. Synthesis rewrites a
 * circuit in such small windows, so this settles most pairs in microseconds.
 */
export class TruthTableProver {
  readonly #inside: Marks;
  /** Where a node's truth table starts. */
  readonly #starts: Int32Array;
  readonly #tables = new Int32Array((2 * MAX_GATES + 2) << (Math.max(...WIDTHS) - LANES.length));

  /** The graph may grow, up to `capacity` nodes. */
  constructor(
    readonly aig: Aig,
    capacity: number,
  ) {
    this.#inside = new Marks(capacity);
    this.#starts = new Int32Array(capacity);
  }

  /** False says nothing: the leaves may never take the values on which the tables differ. */
  showEqual(a: AigLiteral, b: AigLiteral): boolean {
    this.#inside.clear();
    this.#inside.add(0);
    const leaves = [a >> 1, b >> 1].filter((node) => this.#inside.add(node));
    const gates: number[] = [];
    return WIDTHS.some((width) => this.#widen(leaves, gates, width) && this.#agree(a, b, leaves, gates));
  }

  /** Replaces leaves by their fanins, first those that add the fewest, then the latest. False if it replaced none. */
  #widen(leaves: number[], gates: number[], width: number): boolean {
    const { left, right } = this.aig;
    const inside = this.#inside;
    const before = gates.length;
    while (gates.length < MAX_GATES) {
      let best = NONE;
      let fewest = 3;
      for (let i = 0; i < leaves.length; i++) {
        const leaf = leaves[i];
        if (!this.aig.isGate(leaf)) continue;
        const brought = (inside.has(left[leaf] >> 1) ? 0 : 1) + (inside.has(right[leaf] >> 1) ? 0 : 1);
        if (brought > fewest || (brought === fewest && leaf < leaves[best])) continue;
        best = i;
        fewest = brought;
      }
      if (best === NONE || leaves.length - 1 + fewest > width) break;
      const gate = leaves[best];
      leaves[best] = leaves[leaves.length - 1];
      leaves.pop();
      gates.push(gate);
      if (inside.add(left[gate] >> 1)) leaves.push(left[gate] >> 1);
      if (inside.add(right[gate] >> 1)) leaves.push(right[gate] >> 1);
    }
    return gates.length > before;
  }

  #agree(a: AigLiteral, b: AigLiteral, leaves: readonly number[], gates: readonly number[]): boolean {
    const { left, right } = this.aig;
    const starts = this.#starts;
    const tables = this.#tables;
    const words = 1 << Math.max(0, leaves.length - LANES.length);
    tables.fill(0, 0, words);
    let end = words;
    for (let i = 0; i < leaves.length; i++) {
      starts[leaves[i]] = end;
      for (let w = 0; w < words; w++) tables[end++] = i < LANES.length ? LANES[i] : -((w >> (i - LANES.length)) & 1);
    }
    for (const gate of Int32Array.from(gates).sort()) {
      const x = starts[left[gate] >> 1];
      const y = starts[right[gate] >> 1];
      const notX = -(left[gate] & 1);
      const notY = -(right[gate] & 1);
      starts[gate] = end;
      for (let w = 0; w < words; w++) tables[end++] = (tables[x + w] ^ notX) & (tables[y + w] ^ notY);
    }
    for (let w = 0; w < words; w++) {
      if ((tables[starts[a >> 1] + w] ^ tables[starts[b >> 1] + w]) !== -((a ^ b) & 1)) return false;
    }
    return true;
  }
}
