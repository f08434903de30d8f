import { BoundedCache } from '../../base/caches.js';
import { type Domain, sizeOf } from '../../logic/domain.js';
import type { Signal } from '../../netlist/module.js';
import type { Split, Splitter, Subproblem } from '../splitter.js';

/** Counting one part: the sum, over the values of one signal, of a product over what the part then splits into. */
interface Frame {
  readonly part: Subproblem;
  readonly key: string;
  readonly signal: Signal;
  readonly trailLength: number;
  untried: Domain;
  sum: bigint;
  product: bigint;
  /** The factors of `product` that are still to be counted. */
  pending: Subproblem[];
}

/** Counts a part's solutions by labelling, multiplying out independent parts and remembering those that recur. */
export class ComponentCounter {
  readonly #stack: Frame[] = [];
  readonly #cache = new BoundedCache<bigint>();
  #result: bigint | undefined;

  constructor(
    readonly splitter: Splitter,
    part: Subproblem,
    /** These are labelled last, and then only to see that they have some solution. */
    readonly hidden: ReadonlySet<Signal>,
  ) {
    this.#enter(part);
  }

  /** Goes on for about `work` revisions. Returns the count once it is known, with the engine as it was at the start. */
  run(work: number): bigint | undefined {
    const { engine } = this.splitter;
    for (const end = engine.work + work; engine.work < end && this.#result === undefined; ) {
      const frame = this.#stack[this.#stack.length - 1];
      const next = frame.product > 0n ? frame.pending.pop() : undefined;
      if (next) this.#enter(next);
      else this.#branch(frame);
    }
    return this.#result;
  }

  /** Gives up, and leaves the engine as it was at the start. */
  retract(): void {
    if (this.#stack.length > 0) this.splitter.engine.undo(this.#stack[0].trailLength);
  }

  /** How many solutions are certain so far. */
  get lowerBound(): bigint {
    const bound = (inner: bigint, { sum, product, pending }: Frame, depth: number): bigint => {
      const factor = depth === this.#stack.length - 1 ? 1n : inner;
      return sum + (pending.length === 0 ? product * factor : 0n);
    };
    return this.#result ?? this.#stack.reduceRight(bound, 0n);
  }

  #enter(part: Subproblem): void {
    const { hidden } = this;
    const shown = hidden.size > 0 ? part.signals.filter((signal) => !hidden.has(signal)) : part.signals;
    if (part.constraints.length === 1 && shown.length === part.signals.length) {
      this.#leave(BigInt(this.splitter.rowsLeft(part.constraints[0])));
      return;
    }
    const key = this.#keyOf(part);
    const known = this.#cache.get(key);
    if (known !== undefined) {
      this.#leave(known);
      return;
    }
    const { domains, trail } = this.splitter.engine;
    // Branch on the first of the smallest domains. Taking neighbouring signals in turn makes the same parts recur.
    const signal = (shown.length > 0 ? shown : part.signals).reduce((best, other) =>
      sizeOf(domains[other]) < sizeOf(domains[best]) ? other : best,
    );
    const untried = domains[signal];
    this.#stack.push({ part, key, signal, trailLength: trail.length, untried, sum: 0n, product: 0n, pending: [] });
  }

  #branch(frame: Frame): void {
    const { engine } = this.splitter;
    frame.sum += frame.product;
    frame.product = 0n;
    engine.undo(frame.trailLength);
    if (frame.untried === 0 || (frame.sum > 0n && this.hidden.has(frame.signal))) {
      this.#cache.set(frame.key, frame.sum);
      this.#stack.pop();
      this.#leave(frame.sum);
      return;
    }
    const value = frame.untried & -frame.untried;
    frame.untried &= ~value;
    if (!engine.assume(frame.signal, value)) return;
    const split = this.splitter.split(frame.part.constraints, frame.part.signals);
    engine.work += frame.part.constraints.length;
    frame.product = freeCombinations(split, engine.domains, this.hidden);
    frame.pending = [...split.parts];
  }

  #leave(count: bigint): void {
    if (this.#stack.length === 0) this.#result = count;
    else this.#stack[this.#stack.length - 1].product *= count;
  }

  /** A part is its constraints and the domains of their signals, fixed ones included. */
  #keyOf({ constraints }: Subproblem): string {
    const { domains, network } = this.splitter.engine;
    const { starts, items } = network.signals;
    const words: number[] = [];
    for (const constraint of constraints) {
      words.push(constraint);
      for (let i = starts[constraint]; i < starts[constraint + 1]; i++) words.push(domains[items[i]]);
    }
    return BoundedCache.keyOf(words);
  }
}

/** How many ways the free signals of a split can be set. */
export function freeCombinations({ free }: Split, domains: Int32Array, hidden?: ReadonlySet<Signal>): bigint {
  // Powers, since a long run of small multiplications takes quadratic time.
  const signalsBySize: number[] = [];
  for (const signal of free)
    if (!hidden?.has(signal))
      signalsBySize[sizeOf(domains[signal])] = (signalsBySize[sizeOf(domains[signal])] ?? 0) + 1;
  return signalsBySize.reduce((product, count, size) => product * BigInt(size) ** BigInt(count), 1n);
}
