import { wordsFor } from '../base/bits.js';
import type { Value } from '../logic/domain.js';
import type { Relation } from '../logic/relation.js';

/** A column with one of its values, as an index. */
export type Atom = number;

/** The incidence matrix of some rows and the atoms, as bit sets both ways round. The rows are numbered from 0. */
export interface Incidence {
  /** How many words a set of rows takes. */
  readonly words: number;
  /** One set after another: of rows for each atom, and of atoms for each row. */
  readonly rowsWith: Int32Array;
  readonly atomsOf: Int32Array;
}

/** A relation's atoms, numbered column by column. */
export class Atoms {
  /** Each column's first atom, and then their count. */
  readonly starts: number[] = [0];
  readonly columns: number[] = [];
  /** How many words a set of atoms takes. */
  readonly words: number;

  constructor(readonly relation: Relation) {
    for (const [column, { alphabet }] of relation.columns.entries()) {
      for (let value = 0; value < alphabet.size; value++) this.columns.push(column);
      this.starts.push(this.columns.length);
    }
    this.words = wordsFor(this.count);
  }

  get count(): number {
    return this.columns.length;
  }

  value(atom: Atom): Value {
    return atom - this.starts[this.columns[atom]];
  }

  incidence(rows: ArrayLike<number>): Incidence {
    const { starts, relation } = this;
    const { entries, arity } = relation;
    const words = wordsFor(rows.length);
    const rowsWith = new Int32Array(this.count * words);
    const atomsOf = new Int32Array(rows.length * this.words);
    for (let i = 0; i < rows.length; i++) {
      for (let column = 0; column < arity; column++) {
        const atom = starts[column] + entries[rows[i] * arity + column];
        rowsWith[atom * words + (i >>> 5)] |= 1 << i;
        atomsOf[i * this.words + (atom >>> 5)] |= 1 << atom;
      }
    }
    return { words, rowsWith, atomsOf };
  }
}
