import { Marks } from '../base/lists.js';
import type { Engine } from '../engine/engine.js';
import { isOpen, sizeOf } from '../logic/domain.js';
import { RowIndex } from '../logic/row-index.js';
import type { Signal } from '../netlist/module.js';

/** Constraints that still restrict some open signals, and share none of them with any other part. */
export interface Subproblem {
  readonly constraints: readonly number[];
  readonly signals: readonly Signal[];
}

export interface Split {
  readonly parts: readonly Subproblem[];
  /** Open signals that nothing restricts any more. An open signal that is neither here nor in a part is computed. */
  readonly free: readonly Signal[];
}

const FREE = -1;
const COMPUTED = -2;

/** Splits a problem, at a fixpoint of the inclusion rules, into connected components that are solved separately. */
export class Splitter {
  /** For each signal of the problem at hand, how many live constraints it is in, and which part it falls to. */
  readonly #uses: Int32Array;
  readonly #owners: Int32Array;
  readonly #live: Marks;
  readonly #partOfConstraint: Int32Array;
  readonly #local: Int32Array;

  /** `drivers` gives, for a signal that is a function of others, the constraint whose output it is. */
  constructor(
    readonly engine: Engine,
    readonly drivers: Int32Array,
  ) {
    const { domains, basicCount, maxArity } = engine.network;
    this.#uses = new Int32Array(domains.length);
    this.#owners = new Int32Array(domains.length);
    this.#live = new Marks(basicCount);
    this.#partOfConstraint = new Int32Array(basicCount);
    this.#local = new Int32Array(maxArity);
  }

  /** A driver must come after the drivers that it reads. The parts keep the order of both lists. */
  split(constraints: ArrayLike<number>, signals: ArrayLike<Signal>): Split {
    for (let i = 0; i < signals.length; i++) {
      this.#uses[signals[i]] = 0;
      this.#owners[signals[i]] = FREE;
    }
    this.#live.clear();
    for (let i = 0; i < constraints.length; i++)
      if (!this.#isEntailed(constraints[i])) this.#setLive(constraints[i], 1);
    for (let i = constraints.length - 1; i >= 0; i--) this.#dropIfOnlyComputes(constraints[i]);

    const parts: { constraints: number[]; signals: Signal[] }[] = [];
    const free: Signal[] = [];
    for (let i = 0; i < signals.length; i++) {
      const signal = signals[i];
      if (!isOpen(this.engine.domains[signal]) || this.#owners[signal] === COMPUTED) continue;
      if (this.#uses[signal] === 0) free.push(signal);
      else {
        if (this.#owners[signal] === FREE) this.#flood(signal, parts.push({ constraints: [], signals: [] }) - 1);
        parts[this.#owners[signal]].signals.push(signal);
      }
    }
    for (let i = 0; i < constraints.length; i++) {
      if (this.#live.has(constraints[i]))
        parts[this.#partOfConstraint[constraints[i]]].constraints.push(constraints[i]);
    }
    return { parts, free };
  }

  /** How many of a constraint's rows lie within the current domains. */
  rowsLeft(constraint: number): number {
    const { signals, propagators } = this.engine.network;
    const start = signals.starts[constraint];
    for (let i = start; i < signals.starts[constraint + 1]; i++)
      this.#local[i - start] = this.engine.domains[signals.items[i]];
    const index = RowIndex.of(propagators[constraint].relation);
    index.select(this.#local);
    return index.selectedCount;
  }

  /** Whether every combination of the values left satisfies the constraint. */
  #isEntailed(constraint: number): boolean {
    const { signals, propagators } = this.engine.network;
    const output = signals.last(constraint);
    if (this.drivers[output] === constraint && isOpen(this.engine.domains[output])) return false;
    // At a fixpoint, the values of a lone open signal all have their rows.
    if (this.#openCount(constraint) < 2) return true;
    const combinations = this.#combinations(constraint, 0);
    return combinations <= propagators[constraint].relation.rowCount && this.rowsLeft(constraint) === combinations;
  }

  /** A gate restricts nothing if no live constraint reads its output, and any inputs give an allowed one. */
  #dropIfOnlyComputes(constraint: number): void {
    const output = this.engine.network.signals.last(constraint);
    const isUnread = this.#live.has(constraint) && this.drivers[output] === constraint && this.#uses[output] === 1;
    if (!isUnread || !isOpen(this.engine.domains[output])) return;
    if (this.rowsLeft(constraint) !== this.#combinations(constraint, 1)) return;
    this.#setLive(constraint, -1);
    this.#owners[output] = COMPUTED;
  }

  #openCount(constraint: number): number {
    const { starts, items } = this.engine.network.signals;
    let count = 0;
    for (let i = starts[constraint]; i < starts[constraint + 1]; i++)
      if (isOpen(this.engine.domains[items[i]])) count++;
    return count;
  }

  #combinations(constraint: number, skipLast: 0 | 1): number {
    const { starts, items } = this.engine.network.signals;
    let product = 1;
    for (let i = starts[constraint]; i < starts[constraint + 1] - skipLast; i++)
      product *= sizeOf(this.engine.domains[items[i]]);
    return product;
  }

  #setLive(constraint: number, change: 1 | -1): void {
    const { starts, items } = this.engine.network.signals;
    if (change > 0) this.#live.add(constraint);
    else this.#live.delete(constraint);
    this.#partOfConstraint[constraint] = FREE;
    for (let i = starts[constraint]; i < starts[constraint + 1]; i++) this.#uses[items[i]] += change;
  }

  #flood(seed: Signal, part: number): void {
    const { signals, watchers, basicCount } = this.engine.network;
    this.#owners[seed] = part;
    for (const stack = [seed]; stack.length > 0; ) {
      const signal = stack.pop() as Signal;
      for (let w = watchers.starts[signal]; w < watchers.starts[signal + 1] && watchers.items[w] < basicCount; w++) {
        const constraint = watchers.items[w];
        if (!this.#live.has(constraint) || this.#partOfConstraint[constraint] === part) continue;
        this.#partOfConstraint[constraint] = part;
        for (let i = signals.starts[constraint]; i < signals.starts[constraint + 1]; i++) {
          const other = signals.items[i];
          if (this.#owners[other] === part || !isOpen(this.engine.domains[other])) continue;
          this.#owners[other] = part;
          stack.push(other);
        }
      }
    }
  }
}
