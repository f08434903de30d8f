import { allBelow, bitCount, wordsFor } from '../base/bits.js';
import { memoised } from '../base/caches.js';
import { type Domain, firstValue, only } from './domain.js';
import type { Relation } from './relation.js';

/**
 * A relation's rows as a bit set for each value of each column, after Compact-Table (Demeulenaere et al., 2016).
 * `select` picks the rows that lie within some domains, and the other methods ask about those rows.
 */
export class RowIndex {
  readonly #words: number;
  readonly #allRows: Int32Array;
  readonly #supports: Int32Array;
  /** Where each column's bit sets start in `#rowsWith`. */
  readonly #offsets: Int32Array;
  readonly #rowsWith: Int32Array;
  /** The selection's non-zero words, and their positions. */
  readonly #selected: Int32Array;
  readonly #positions: Int32Array;
  #size = 0;

  static readonly of = memoised((relation: Relation) => new RowIndex(relation));

  private constructor({ arity, columns, entries, rowCount }: Relation) {
    const words = wordsFor(rowCount);
    this.#words = words;
    this.#allRows = allBelow(rowCount);
    this.#selected = new Int32Array(words);
    this.#positions = new Int32Array(words);
    this.#supports = new Int32Array(arity);
    this.#offsets = new Int32Array(arity + 1);
    for (let column = 0; column < arity; column++) {
      this.#offsets[column + 1] = this.#offsets[column] + columns[column].alphabet.size * words;
    }
    this.#rowsWith = new Int32Array(this.#offsets[arity]);
    for (let row = 0, entry = 0; row < rowCount; row++) {
      for (let column = 0; column < arity; column++, entry++) {
        this.#rowsWith[this.#offsets[column] + entries[entry] * words + (row >>> 5)] |= 1 << row;
        this.#supports[column] |= only(entries[entry]);
      }
    }
  }

  /** Selects the rows within `domains`, one a column. Returns whether there are any. */
  select(domains: ArrayLike<Domain>): boolean {
    const selected = this.#selected;
    const positions = this.#positions;
    const rowsWith = this.#rowsWith;
    const words = this.#words;
    let size = words;
    for (let i = 0; i < size; i++) {
      selected[i] = this.#allRows[i];
      positions[i] = i;
    }
    for (let column = 0; column < this.#supports.length && size > 0; column++) {
      const allowed = this.#supports[column] & domains[column];
      const barred = this.#supports[column] & ~allowed;
      if (barred === 0) continue;
      // Unite the rows of the allowed values or, if the barred values are fewer, complement the union of theirs.
      const flip = bitCount(barred) < bitCount(allowed) ? -1 : 0;
      const values = flip ? barred : allowed;
      const offset = this.#offsets[column];
      let kept = 0;
      for (let i = 0; i < size; i++) {
        const position = positions[i];
        let union = 0;
        for (let rest = values; rest !== 0; rest &= rest - 1) {
          union |= rowsWith[offset + firstValue(rest) * words + position];
        }
        const word = selected[i] & (union ^ flip);
        if (word === 0) continue;
        selected[kept] = word;
        positions[kept++] = position;
      }
      size = kept;
    }
    this.#size = size;
    return size > 0;
  }

  /** The values among `candidates` that some selected row has in this column. */
  occurring(column: number, candidates: Domain): Domain {
    let found = 0;
    for (let rest = candidates & this.#supports[column]; rest !== 0; rest &= rest - 1) {
      const start = this.#offsets[column] + firstValue(rest) * this.#words;
      for (let i = 0; i < this.#size; i++) {
        if ((this.#selected[i] & this.#rowsWith[start + this.#positions[i]]) === 0) continue;
        found |= rest & -rest;
        break;
      }
    }
    return found;
  }

  get selectedCount(): number {
    let count = 0;
    for (let i = 0; i < this.#size; i++) count += bitCount(this.#selected[i]);
    return count;
  }
}
