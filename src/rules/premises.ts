import { allBelow, bitCount, lowestBit, wordsFor } from '../base/bits.js';
import { type Domain, has, type Value } from '../logic/domain.js';
import type { Relation } from '../logic/relation.js';
import { ANY } from './rule.js';

/** One atom of a premise: a column lies within a domain. */
export interface Condition {
  readonly column: number;
  readonly domain: Domain;
}

export interface PremiseVisitor {
  /** The array is reused. */
  found(premise: readonly Domain[]): void;
  /** Called at each node of the search, so that the caller can end it by throwing. */
  step(): void;
}

/**
 * Lists the minimal feasible premises of `column ≠ value`. A premise is valid when its conditions between them rule
 * out every counter-row (a row that has the value), so the minimal ones are the minimal hitting sets of those rows.
 * This is Murakami and Uno's MMCS, cut off as soon as no row at all satisfies the premise.
 */
export class PremiseSearch {
  readonly #conditions: readonly Condition[];
  readonly #maxColumns: number;
  readonly #visitor: PremiseVisitor;
  /** For each condition, the counter-rows that it rules out, and the other rows that satisfy it. */
  readonly #hits: Int32Array[];
  readonly #keeps: Int32Array[];
  /** For each counter-row, the conditions that rule it out. */
  readonly #hitters: Int32Array[];
  readonly #candidates: Int32Array;
  readonly #premise: Domain[];
  readonly #levels: Level[] = [];

  constructor(
    relation: Relation,
    conditions: readonly Condition[],
    conclusion: { column: number; value: Value },
    maxColumns: number,
    visitor: PremiseVisitor,
  ) {
    const counterRows: number[] = [];
    const otherRows: number[] = [];
    for (let row = 0; row < relation.rowCount; row++) {
      (relation.value(row, conclusion.column) === conclusion.value ? counterRows : otherRows).push(row);
    }
    const holds = ({ column, domain }: Condition, row: number): boolean => has(domain, relation.value(row, column));
    this.#conditions = conditions;
    this.#maxColumns = maxColumns;
    this.#visitor = visitor;
    this.#hits = conditions.map((condition) => bitSet(counterRows, (row) => !holds(condition, row)));
    this.#keeps = conditions.map((condition) => bitSet(otherRows, (row) => holds(condition, row)));
    this.#hitters = counterRows.map((row) => bitSet(conditions, (condition) => !holds(condition, row)));
    this.#candidates = allBelow(conditions.length);
    this.#premise = new Array<Domain>(relation.arity).fill(ANY);
    this.#levels.push({ unhit: allBelow(counterRows.length), satisfying: allBelow(otherRows.length), critical: [] });
  }

  run(): void {
    if (this.#levels[0].satisfying.length > 0) this.#extend(0, 0);
  }

  /** Recurses once for each condition in the premise, and so no deeper than there are conditions. */
  #extend(depth: number, columnsNamed: number): void {
    this.#visitor.step();
    const row = this.#hardestRow(this.#levels[depth].unhit);
    if (row < 0) {
      this.#visitor.found(this.#premise);
      return;
    }
    // One of this row's hitters must join. Each branch may use only those before it, so no set is found twice.
    const branches: number[] = [];
    for (let word = 0; word < this.#candidates.length; word++) {
      const hitters = this.#hitters[row][word] & this.#candidates[word];
      for (let rest = hitters; rest !== 0; rest &= rest - 1) branches.push(word * 32 + lowestBit(rest));
      this.#candidates[word] &= ~hitters;
    }
    for (const condition of branches) {
      const { column, domain } = this.#conditions[condition];
      const before = this.#premise[column];
      const named = columnsNamed + (before === ANY ? 1 : 0);
      if (named <= this.#maxColumns && this.#join(depth, condition)) {
        this.#premise[column] = before & domain;
        this.#extend(depth + 1, named);
        this.#premise[column] = before;
      }
      this.#candidates[condition >>> 5] |= 1 << condition;
    }
  }

  /** Fills in the next level. Fails if the premise would be infeasible, or one of its conditions needless. */
  #join(depth: number, condition: number): boolean {
    const level = this.#levels[depth];
    this.#levels[depth + 1] ??= blankLevel(level);
    const next = this.#levels[depth + 1];
    const hits = this.#hits[condition];
    if (!intersect(next.satisfying, level.satisfying, this.#keeps[condition], 0)) return false;
    for (let i = 0; i < depth; i++) if (!intersect(next.critical[i], level.critical[i], hits, -1)) return false;
    intersect(next.critical[depth], level.unhit, hits, 0);
    intersect(next.unhit, level.unhit, hits, -1);
    return true;
  }

  /** The counter-row still standing that the fewest candidates rule out, or -1. */
  #hardestRow(unhit: Int32Array): number {
    let hardest = -1;
    let fewest = Infinity;
    for (let word = 0; word < unhit.length; word++) {
      for (let rest = unhit[word]; rest !== 0; rest &= rest - 1) {
        const row = word * 32 + lowestBit(rest);
        const hitters = this.#hitters[row];
        let count = 0;
        for (let i = 0; i < hitters.length; i++) count += bitCount(hitters[i] & this.#candidates[i]);
        if (count <= 1) return row;
        if (count < fewest) [hardest, fewest] = [row, count];
      }
    }
    return hardest;
  }
}

/** The state of the search for a premise of some number of conditions. */
interface Level {
  readonly unhit: Int32Array;
  readonly satisfying: Int32Array;
  /** For each condition of the premise, the counter-rows that it alone rules out. */
  readonly critical: readonly Int32Array[];
}

function blankLevel({ unhit, satisfying, critical }: Level): Level {
  return {
    unhit: unhit.slice(),
    satisfying: satisfying.slice(),
    critical: Array.from({ length: critical.length + 1 }, () => unhit.slice()),
  };
}

/** `into = a & b`, or `a & ~b` when `flip` is -1. Returns whether anything is left. */
function intersect(into: Int32Array, a: Int32Array, b: Int32Array, flip: 0 | -1): boolean {
  let any = 0;
  for (let i = 0; i < into.length; i++) {
    into[i] = a[i] & (b[i] ^ flip);
    any |= into[i];
  }
  return any !== 0;
}

function bitSet<T>(items: readonly T[], isMember: (item: T) => boolean): Int32Array {
  const set = new Int32Array(wordsFor(items.length));
  for (let i = 0; i < items.length; i++) if (isMember(items[i])) set[i >>> 5] |= 1 << i;
  return set;
}
