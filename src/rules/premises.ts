// Finds the minimal feasible premises of one conclusion, `column ≠ value`, by enumerating minimal hitting sets.
//
// A *counter-row* is a row that has the value. A condition *hits* a row if it rules the row out, and a premise is valid
// when its conditions together hit every counter-row. So the minimal premises are the minimal hitting sets of those
// rows. The search is Murakami and Uno's MMCS: take a counter-row that is still *standing* (not hit), and branch on the
// conditions that hit it. There is one condition for each atom. For inclusion rules it forbids the atom, and so hits
// the rows that have it. For equality rules it requires the atom, and hits the rows that lack it.
//
// Invariants at each node of the search:
// - Minimal: each chosen condition is the only one to hit some counter-row.
// - Feasible: some row that is not a counter-row satisfies every chosen condition.
//
// Equality rules come in families. A minimal rule says that some atoms never meet in a row, though any fewer of them
// do, so each of the atoms can be the conclusion. The search finds a family once, from its first atom.

import { allBelow, bitCount, lowestBit } from '../base/bits.js';
import { NONE } from '../base/lists.js';
import { type Domain, has, isOpen, only, sizeOf } from '../logic/domain.js';
import type { Atom, Atoms, Incidence } from './atoms.js';
import { ANY, type RuleKind } from './rule.js';

interface PremiseVisitor {
  /** The array is reused. */
  found(premise: Int32Array, column: number, removal: Domain): void;
  /** Called now and then with the number of steps so far. It may end the search by throwing. */
  worked(steps: number): void;
}

/** A step is about one read of a word. These are the costs of trying a condition and of indexing a table's entry. */
const CONDITION_STEPS = 24;
const ENTRY_STEPS = 2;
const STEPS_BETWEEN_REPORTS = 1_000_000;
/** Any standing counter-row will do to branch on. Comparing more than this many costs more than it saves. */
const ROWS_COMPARED = 32;

export class PremiseSearch {
  readonly #atoms: Atoms;
  readonly #maxColumns: number;
  readonly #visitor: PremiseVisitor;
  readonly #isEquality: boolean;
  /** What to xor an incidence with to get hits: 0 for inclusion rules, -1 for equality rules. */
  readonly #flip: number;
  /** What each atom's condition allows in its column. */
  readonly #allowed: Int32Array;
  /** The conditions that a premise may have. */
  readonly #usable: Int32Array;
  readonly #allRows: Incidence;
  #conclusion: Atom = 0;
  #counterRows: Incidence;
  /** The premise so far, as its conditions and as a domain for each column. */
  readonly #chosen: Int32Array;
  readonly #premise: Int32Array;
  readonly #nodes: Node[];
  #steps = 0;
  #stepsReported = 0;

  constructor(atoms: Atoms, kind: RuleKind, maxColumns: number, visitor: PremiseVisitor) {
    const { relation } = atoms;
    this.#atoms = atoms;
    this.#maxColumns = maxColumns;
    this.#visitor = visitor;
    this.#allowed = new Int32Array(atoms.count);
    this.#usable = new Int32Array(atoms.words);
    // As in the paper, a premise draws only on values that occur in the column.
    const supports = relation.columns.map((_, column) => relation.support(column));
    // With only two values, to forbid one is to require the other, so the two kinds of rule are the same.
    this.#isEquality = kind === 'equality' || supports.every((support) => sizeOf(support) <= 2);
    this.#flip = this.#isEquality ? -1 : 0;
    for (const [atom, column] of atoms.columns.entries()) {
      const value = atoms.value(atom);
      this.#allowed[atom] = this.#isEquality ? only(value) : supports[column] & ~only(value);
      if (isOpen(supports[column]) && has(supports[column], value)) this.#usable[atom >>> 5] |= 1 << atom;
    }
    this.#allRows = atoms.incidence(Int32Array.from({ length: relation.rowCount }, (_, row) => row));
    this.#counterRows = this.#allRows;
    this.#chosen = new Int32Array(atoms.count);
    this.#premise = new Int32Array(relation.arity).fill(ANY);
    this.#nodes = [new Node(this.#allRows.words, atoms.words)];
  }

  /** Finds the premises from which it follows that this atom is absent. Call it once for each atom. */
  run(conclusion: Atom): void {
    const { rowsWith, words } = this.#allRows;
    const { rowCount, arity } = this.#atoms.relation;
    const [root] = this.#nodes;
    const counterRows: number[] = [];
    root.satisfyingSize = 0;
    for (const [position, all] of allBelow(rowCount).entries()) {
      const counter = rowsWith[conclusion * words + position];
      for (let rest = counter; rest !== 0; rest &= rest - 1) counterRows.push(position * 32 + lowestBit(rest));
      if (counter === all) continue;
      root.satisfying[root.satisfyingSize++] = position;
      root.satisfying[root.satisfyingSize++] = all & ~counter;
    }
    if (root.satisfyingSize === 0) return;

    this.#conclusion = conclusion;
    this.#counterRows = this.#atoms.incidence(counterRows);
    this.#steps += counterRows.length * arity * ENTRY_STEPS;
    root.counterSize = 0;
    for (const [position, all] of allBelow(counterRows.length).entries()) {
      root.counter[root.counterSize++] = position;
      root.counter[root.counterSize++] = all;
      root.counter[root.counterSize++] = 0;
    }
    root.candidates.set(this.#usable);
    this.#excludeColumn(root, this.#atoms.columns[conclusion]);
    if (this.#maxColumns < 1) root.candidates.fill(0);
    this.#extend(0, 0);
    if (this.#isEquality) this.#usable[conclusion >>> 5] &= ~(1 << conclusion);
  }

  /** Recurses once for each condition in the premise. */
  #extend(depth: number, columnsNamed: number): void {
    if (this.#steps - this.#stepsReported > STEPS_BETWEEN_REPORTS) {
      this.#stepsReported = this.#steps;
      this.#visitor.worked(this.#steps);
    }
    const node = this.#nodes[depth];
    const premise = this.#premise;
    const row = this.#hardestRow(node);
    if (row === NONE) {
      this.#report(depth);
      return;
    }
    const { words, columns } = this.#atoms;
    const { candidates, branches } = node;
    if (this.#nodes.length === depth + 1) this.#nodes.push(new Node(this.#allRows.words, words));
    const next = this.#nodes[depth + 1];

    // Branch on the conditions that hit this row. A branch may add only those of earlier branches, so no set repeats.
    for (let word = 0; word < words; word++) {
      branches[word] = (this.#counterRows.atomsOf[row * words + word] ^ this.#flip) & candidates[word];
      candidates[word] &= ~branches[word];
    }
    for (let word = 0; word < words; word++) {
      for (let rest = branches[word]; rest !== 0; rest &= rest - 1) {
        const atom = word * 32 + lowestBit(rest);
        // A condition that fails here would fail in any longer premise, so it does not become a candidate again.
        if (!this.#staysMinimal(node, next, atom, depth) || !this.#staysFeasible(node, next, atom)) continue;
        const column = columns[atom];
        const before = premise[column];
        const named = before === ANY ? columnsNamed + 1 : columnsNamed;
        this.#chosen[depth] = atom;
        premise[column] &= this.#allowed[atom];
        for (let i = 0; i < words; i++) next.candidates[i] = candidates[i];
        if (!isOpen(premise[column])) this.#excludeColumn(next, column);
        if (named > columnsNamed && named + 1 > this.#maxColumns) this.#excludeUnnamedColumns(next);
        this.#extend(depth + 1, named);
        premise[column] = before;
        candidates[word] |= 1 << atom;
      }
    }
  }

  /** Reports the rule just found, and the rest of its family. */
  #report(depth: number): void {
    const { columns } = this.#atoms;
    const premise = this.#premise;
    const column = columns[this.#conclusion];
    this.#visitor.found(premise, column, only(this.#atoms.value(this.#conclusion)));
    if (!this.#isEquality) return;
    premise[column] = this.#allowed[this.#conclusion];
    for (let i = 0; i < depth; i++) {
      const atom = this.#chosen[i];
      premise[columns[atom]] = ANY;
      this.#visitor.found(premise, columns[atom], this.#allowed[atom]);
      premise[columns[atom]] = this.#allowed[atom];
    }
    premise[column] = ANY;
    this.#steps += depth * premise.length;
  }

  /** The standing counter-row that the fewest candidates hit, or `NONE` if none stands. */
  #hardestRow({ counter, counterSize, candidates }: Node): number {
    const { atomsOf } = this.#counterRows;
    const words = candidates.length;
    const flip = this.#flip;
    let hardest = NONE;
    let fewest = this.#chosen.length + 1;
    let compared = 0;
    for (let i = 0; i < counterSize && fewest > 1 && compared < ROWS_COMPARED; i += 3) {
      for (let rest = counter[i + 1]; rest !== 0 && fewest > 1; rest &= rest - 1, compared++) {
        const row = counter[i] * 32 + lowestBit(rest);
        let count = 0;
        for (let word = 0; word < words; word++) {
          count += bitCount((atomsOf[row * words + word] ^ flip) & candidates[word]);
        }
        if (count >= fewest) continue;
        hardest = row;
        fewest = count;
      }
    }
    this.#steps += (compared + 2) * words;
    return hardest;
  }

  /** Fills in the next node's counter-rows. Returns whether each earlier condition still hits one of them alone. */
  #staysMinimal({ counter, counterSize }: Node, next: Node, atom: Atom, depth: number): boolean {
    const { rowsWith, words } = this.#counterRows;
    const flip = this.#flip;
    const into = next.counter;
    let size = 0;
    for (let i = 0, start = atom * words; i < counterSize; i += 3) {
      const hit = rowsWith[start + counter[i]] ^ flip;
      const standing = counter[i + 1] & ~hit;
      const hitOnce = (counter[i + 1] & hit) | (counter[i + 2] & ~hit);
      if ((standing | hitOnce) === 0) continue;
      into[size++] = counter[i];
      into[size++] = standing;
      into[size++] = hitOnce;
    }
    next.counterSize = size;
    this.#steps += CONDITION_STEPS + counterSize;
    for (let earlier = depth - 1; earlier >= 0; earlier--) {
      const start = this.#chosen[earlier] * words;
      let i = 0;
      while (i < size && ((rowsWith[start + into[i]] ^ flip) & into[i + 2]) === 0) i += 3;
      this.#steps += 1 + (i >>> 1);
      if (i === size) return false;
    }
    return true;
  }

  /** Fills in the next node's satisfying rows, of which there must be one. */
  #staysFeasible({ satisfying, satisfyingSize }: Node, next: Node, atom: Atom): boolean {
    const { rowsWith, words } = this.#allRows;
    const flip = this.#flip;
    const into = next.satisfying;
    let size = 0;
    for (let i = 0, start = atom * words; i < satisfyingSize; i += 2) {
      const rows = satisfying[i + 1] & ~(rowsWith[start + satisfying[i]] ^ flip);
      if (rows === 0) continue;
      into[size++] = satisfying[i];
      into[size++] = rows;
    }
    next.satisfyingSize = size;
    this.#steps += satisfyingSize;
    return size > 0;
  }

  #excludeColumn({ candidates }: Node, column: number): void {
    const { starts } = this.#atoms;
    for (let atom = starts[column]; atom < starts[column + 1]; atom++) candidates[atom >>> 5] &= ~(1 << atom);
  }

  #excludeUnnamedColumns(node: Node): void {
    for (let column = 0; column < this.#premise.length; column++) {
      if (this.#premise[column] === ANY) this.#excludeColumn(node, column);
    }
    this.#steps += this.#atoms.count;
  }
}

/** The search at one length of premise. Sets of rows list only their non-zero words, so deep nodes are cheap. */
class Node {
  /** Triples: a word's position, its counter-rows that still stand, and those that exactly one condition hits. */
  readonly counter: Int32Array;
  counterSize = 0;
  /** Pairs: a word's position, and its other rows that satisfy the premise. */
  readonly satisfying: Int32Array;
  satisfyingSize = 0;
  /** The conditions that may still join, and those that this node tries. */
  readonly candidates: Int32Array;
  readonly branches: Int32Array;

  constructor(rowWords: number, atomWords: number) {
    this.counter = new Int32Array(3 * rowWords);
    this.satisfying = new Int32Array(2 * rowWords);
    this.candidates = new Int32Array(atomWords);
    this.branches = new Int32Array(atomWords);
  }
}
