import type { Alphabet } from './alphabet.js';
import { type Domain, only, type Value } from './domain.js';

export interface Column {
  readonly name: string;
  readonly alphabet: Alphabet;
}

/** A named table of distinct rows. */
export class Relation {
  readonly arity: number;

  /** `entries` holds the rows one after another. Only a relation with no columns needs to state `rowCount`. */
  constructor(
    readonly name: string,
    readonly columns: readonly Column[],
    readonly entries: Uint8Array,
    readonly rowCount: number = entries.length / columns.length,
  ) {
    this.arity = columns.length;
  }

  /** The relation with these rows, each kept once. */
  static of(name: string, columns: readonly Column[], rows: Iterable<ArrayLike<Value>>): Relation {
    const distinct = new Map<string, ArrayLike<Value>>();
    for (const row of rows) distinct.set(Array.prototype.join.call(row), row);
    const entries = new Uint8Array(distinct.size * columns.length);
    for (const [index, row] of [...distinct.values()].entries()) entries.set(row, index * columns.length);
    return new Relation(name, columns, entries, distinct.size);
  }

  value(row: number, column: number): Value {
    return this.entries[row * this.arity + column];
  }

  row(row: number): Uint8Array {
    return this.entries.subarray(row * this.arity, (row + 1) * this.arity);
  }

  *rows(): Generator<Uint8Array> {
    for (let row = 0; row < this.rowCount; row++) yield this.row(row);
  }

  /** The values that occur in a column. */
  support(column: number): Domain {
    let support = 0;
    for (let row = 0; row < this.rowCount; row++) support |= only(this.value(row, column));
    return support;
  }

  /** Merges the columns that have the same entry in `targets`: for `xor(a, a, y)`, that is `[0, 0, 1]`. */
  merged(targets: readonly number[]): Relation {
    const firsts = [...targets.keys()].filter((column) => targets.indexOf(targets[column]) === column);
    const rows = [...this.rows()].filter((row) => row.every((value, column) => value === row[firsts[targets[column]]]));
    const columns = firsts.map((column) => this.columns[column]);
    const projected = rows.map((row) => firsts.map((column) => row[column]));
    return Relation.of(this.name, columns, projected);
  }
}
