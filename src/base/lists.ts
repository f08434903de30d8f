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
