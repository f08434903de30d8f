import { IntList } from '../../../base/lists.js';
import { firstValue, type Value } from '../../../logic/domain.js';
import type { Signal } from '../../../netlist/module.js';
import type { Simulator } from '../../../simulation/simulator.js';

/** Where a leaf's value lies in a row. */
interface Field {
  readonly leaf: Signal;
  readonly word: number;
  readonly shift: number;
  readonly bits: number;
}

/** Rows of values for some leaves, each packed into a few words. */
export class SieveRows {
  count = 0;
  readonly #words = new IntList();

  /** The table of no leaves, which has one row. */
  static unit(): SieveRows {
    const rows = new SieveRows([], 0);
    rows.count = 1;
    return rows;
  }

  private constructor(
    private readonly fields: readonly Field[],
    private readonly width: number,
  ) {}

  get leaves(): Signal[] {
    return this.fields.map(({ leaf }) => leaf);
  }

  /** A table with no rows yet, and columns for some more leaves. */
  widened(leaves: readonly Signal[], domains: Int32Array): SieveRows {
    const fields = [...this.fields];
    let width = this.width;
    for (const leaf of leaves) {
      const highestValue = 31 - Math.clz32(domains[leaf]);
      const bits = 32 - Math.clz32(highestValue);
      const last = fields.at(-1);
      const fits = last?.word === width - 1 && last.shift + last.bits + bits <= 32;
      fields.push({ leaf, bits, word: fits ? width - 1 : width++, shift: fits ? last.shift + last.bits : 0 });
    }
    return new SieveRows(fields, width);
  }

  /** The projection of the table on some leaves. */
  only(leaves: readonly Signal[], domains: Int32Array): SieveRows {
    const kept = this.fields.filter(({ leaf }) => leaves.includes(leaf));
    const keptLeaves = kept.map(({ leaf }) => leaf);
    const rows = SieveRows.unit().widened(keptLeaves, domains);
    const { items } = this.#words;
    const seen = new Set<string>();
    const packed = new Int32Array(rows.width);
    for (let row = 0; row < this.count; row++) {
      packed.fill(0);
      for (let i = 0; i < kept.length; i++) {
        const value = (items[row * this.width + kept[i].word] >>> kept[i].shift) & ((1 << kept[i].bits) - 1);
        packed[rows.fields[i].word] |= value << rows.fields[i].shift;
      }
      const key = packed.join();
      if (!seen.has(key)) rows.add(SieveRows.unit(), 0, packed);
      seen.add(key);
    }
    return rows;
  }

  /** Values for the last leaves, as `add` takes them. */
  pack(values: readonly Value[]): Int32Array {
    const words = new Int32Array(this.width);
    for (const [i, { word, shift }] of this.fields.slice(this.fields.length - values.length).entries())
      words[word] |= values[i] << shift;
    return words;
  }

  /** Adds a row of the table that this one widens, with values for the new leaves. */
  add(narrower: SieveRows, row: number, packed: Int32Array): void {
    const { items } = narrower.#words;
    for (let word = 0; word < this.width; word++)
      this.#words.push(packed[word] | (word < narrower.width ? items[row * narrower.width + word] : 0));
    this.count++;
  }

  /** Puts `lanes` rows, from `first` on, in a simulator's lanes. */
  load(simulator: Simulator, first: number, lanes: number): void {
    const { planes, live } = simulator;
    const { items } = this.#words;
    const square = new Int32Array(32);
    for (let lane = 0; lane < lanes; lane += 32) {
      let loaded = -1;
      for (const { leaf, word, shift, bits } of this.fields) {
        if (word !== loaded) {
          for (let i = 0; i < 32; i++) square[i] = lane + i < lanes ? items[(first + lane + i) * this.width + word] : 0;
          transpose(square);
          loaded = word;
        }
        for (let rest = live.domains[leaf]; rest !== 0; rest &= rest - 1) {
          const value = firstValue(rest);
          // Each bit's word is complemented where the value has a 0.
          let matching = -1;
          for (let bit = 0; bit < bits; bit++) matching &= square[shift + bit] ^ (((value >>> bit) & 1) - 1);
          planes[simulator.plane(leaf, value) + (lane >>> 5)] = matching;
        }
      }
    }
  }
}

/** Mirrors 32 words of 32 bits about the diagonal, by swapping ever smaller blocks. */
function transpose(square: Int32Array): void {
  for (let size = 16, mask = 0xffff; size > 0; size >>>= 1, mask ^= mask << size) {
    for (let i = 0; i < 32; i = (i + size + 1) & ~size) {
      const differing = ((square[i] >>> size) ^ square[i + size]) & mask;
      square[i] ^= differing << size;
      square[i + size] ^= differing;
    }
  }
}
