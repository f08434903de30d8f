import { Lists } from '../../base/lists.js';
import type { Value } from '../../logic/domain.js';

/** A stretch of a log, in order of time. A step is a time at which something changes. */
export interface Changes {
  /** Each bit's value before the first step, and when it took that value. */
  readonly values: Uint8Array;
  readonly changedAt: Float64Array;
  /** For each step, its time and its first entry. */
  readonly times: Float64Array;
  readonly starts: Int32Array;
  /** Each is `bit << 2 | value`. */
  readonly entries: Int32Array;
}

/** A stretch of a log, to be read by bit as well as by time. */
export class LogPage {
  /** Each bit's changes, as `step << 2 | value`. They are sorted out only if someone asks. */
  #byBit: Lists | undefined;

  constructor(readonly changes: Changes) {}

  valueAt(bit: number, time: number): Value {
    const change = this.#lastChange(bit, time);
    return change < 0 ? this.changes.values[bit] : change & 3;
  }

  changedAt(bit: number, time: number): number {
    const change = this.#lastChange(bit, time);
    return change < 0 ? this.changes.changedAt[bit] : this.changes.times[change >> 2];
  }

  #lastChange(bit: number, time: number): number {
    this.#byBit ??= byBit(this.changes);
    const { starts, items } = this.#byBit;
    const { times } = this.changes;
    let low = starts[bit];
    for (let high = starts[bit + 1]; low < high; ) {
      const middle = (low + high) >> 1;
      if (times[items[middle] >> 2] <= time) low = middle + 1;
      else high = middle;
    }
    return low > starts[bit] ? items[low - 1] : -1;
  }
}

function byBit({ values, starts: steps, entries }: Changes): Lists {
  const starts = new Int32Array(values.length + 1);
  for (let i = 0; i < entries.length; i++) starts[(entries[i] >> 2) + 1]++;
  for (let bit = 0; bit < values.length; bit++) starts[bit + 1] += starts[bit];
  const next = starts.slice();
  const items = new Int32Array(entries.length);
  for (let step = 0, i = 0; i < entries.length; i++) {
    while (step + 1 < steps.length && i >= steps[step + 1]) step++;
    items[next[entries[i] >> 2]++] = (step << 2) | (entries[i] & 3);
  }
  return new Lists(starts, items);
}
