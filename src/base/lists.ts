/** Many short lists of integers in two flat arrays: list `i` is `items[starts[i] … starts[i + 1])`. */
export class Lists {
  constructor(
    readonly starts: Int32Array,
    readonly items: Int32Array,
  ) {}

  static of(lists: readonly ArrayLike<number>[]): Lists {
    const starts = new Int32Array(lists.length + 1);
    for (let i = 0; i < lists.length; i++) starts[i + 1] = starts[i] + lists[i].length;
    const items = new Int32Array(starts[lists.length]);
    for (let i = 0; i < lists.length; i++) items.set(lists[i], starts[i]);
    return new Lists(starts, items);
  }

  get count(): number {
    return this.starts.length - 1;
  }

  /** A view of one list. Hot loops index `items` themselves, which allocates nothing. */
  at(list: number): Int32Array {
    return this.items.subarray(this.starts[list], this.starts[list + 1]);
  }

  last(list: number): number {
    return this.items[this.starts[list + 1] - 1];
  }

  /** For each integer below `bound`, the lists that hold it, in rising order. */
  transposed(bound: number): Lists {
    const starts = new Int32Array(bound + 1);
    for (let i = 0; i < this.items.length; i++) starts[this.items[i] + 1]++;
    for (let i = 0; i < bound; i++) starts[i + 1] += starts[i];
    const next = starts.slice();
    const items = new Int32Array(this.items.length);
    for (let list = 0, i = 0; i < this.items.length; i++) {
      while (i >= this.starts[list + 1]) list++;
      items[next[this.items[i]]++] = list;
    }
    return new Lists(starts, items);
  }
}

/** In place of an index, where there is none. */
export const NONE = -1;

export function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(most, value));
}

/** Binary search: the first index below `length` that is not `isBefore`, or else `length`. */
export function partitionPoint(length: number, isBefore: (index: number) => boolean): number {
  let low = 0;
  for (let high = length; low < high; ) {
    const middle = (low + high) >> 1;
    if (isBefore(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Room that is never written takes no memory, whereas each outgrown array does until it is collected. */
const MAX_QUADRUPLED = 2 ** 24;

/** A list of 32-bit integers that grows at its end. */
export class IntList {
  length = 0;
  /** The list, and then room to grow. Hot loops index it themselves. */
  items = new Int32Array(16);

  push(item: number): void {
    if (this.length === this.items.length) this.reserve(this.length < MAX_QUADRUPLED ? 3 * this.length : this.length);
    this.items[this.length++] = item;
  }

  /** Makes room for `count` more items. */
  reserve(count: number): void {
    if (this.length + count <= this.items.length) return;
    const grown = new Int32Array(this.length + count);
    grown.set(this.view());
    this.items = grown;
  }

  /** The list as it is now, without a copy. */
  view(): Int32Array {
    return this.items.subarray(0, this.length);
  }
}

/** Numbers a few things that many entries share, so that a typed array can refer to them. */
export class Palette<T> {
  readonly things: T[] = [];
  readonly #indexes = new Map<T, number>();
  #latest = 0;

  indexOf(thing: T): number {
    if (this.things[this.#latest] === thing) return this.#latest;
    this.#latest = this.#indexes.get(thing) ?? this.things.length;
    if (this.#latest === this.things.length) this.#indexes.set(thing, this.things.push(thing) - 1);
    return this.#latest;
  }
}

/** A set of small integers that is emptied in constant time. */
export class Marks {
  readonly #stamps: Int32Array;
  #stamp = 1;

  constructor(bound: number) {
    this.#stamps = new Int32Array(bound);
  }

  has(member: number): boolean {
    return this.#stamps[member] === this.#stamp;
  }

  /** Returns whether the member is new. */
  add(member: number): boolean {
    if (this.#stamps[member] === this.#stamp) return false;
    this.#stamps[member] = this.#stamp;
    return true;
  }

  delete(member: number): void {
    this.#stamps[member] = 0;
  }

  clear(): void {
    if (++this.#stamp < 2 ** 31) return;
    this.#stamps.fill(0);
    this.#stamp = 1;
  }
}
