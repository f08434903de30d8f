import { IntList, Lists, NONE, partitionPoint } from '../../base/lists.js';
import type { Value } from '../../logic/domain.js';
import { host } from '../../source/host.js';

/** The values of the logic `verilog`, which are those of a dump. */
export const [LOW, HIGH, X, Z] = [0, 1, 2, 3];
export const DIGITS = ['0', '1', 'x', 'z'] as const;

const PAGE_CHANGES = 2 ** 17;
const CACHED_PAGES = 12;

/**
 * The values of some bits over time. They are written in order of time, and can then be read at any time. Only a few
 * pages are in memory, and the rest in a temporary file, so a longer dump takes no more memory.
 */
export class ChangeLog {
  /** Each bit's latest value. Every bit starts at X. */
  readonly values: Uint8Array;
  readonly #changedAt: Float64Array;
  readonly #pageChanges: number;
  readonly #entries = new IntList();
  readonly #starts = new IntList();
  #times: number[] = [];
  #time = -Infinity;
  #before: Pick<Changes, 'values' | 'changedAt'>;
  /** Each page's first time. */
  readonly #firstTimes = [-Infinity];
  readonly #spill = host().openSpill();
  /** The pages in memory, the most recently used last. */
  readonly #cache = new Map<number, LogPage>();
  #recent: { index: number; page: LogPage } | undefined;

  /** A page begins with every bit's value, so it must be long enough for that to be a small part of it. */
  constructor(width: number, pageChanges = Math.max(PAGE_CHANGES, 8 * width)) {
    this.values = new Uint8Array(width).fill(X);
    this.#changedAt = new Float64Array(width).fill(-Infinity);
    this.#pageChanges = pageChanges;
    this.#before = { values: this.values.slice(), changedAt: this.#changedAt.slice() };
  }

  /** The changes that follow are at this time. */
  advance(time: number): void {
    if (time === this.#time) return;
    this.#time = time;
    if (this.#entries.length >= this.#pageChanges) this.#spillPage();
    // A step at which nothing changed is reused.
    if (this.#starts.items[this.#starts.length - 1] === this.#entries.length)
      this.#times[this.#times.length - 1] = time;
    else {
      this.#times.push(time);
      this.#starts.push(this.#entries.length);
    }
  }

  set(bit: number, value: Value): void {
    if (this.values[bit] === value) return;
    this.values[bit] = value;
    this.#changedAt[bit] = this.#time;
    this.#entries.push((bit << 2) | value);
  }

  /** The value after all the changes at that time. */
  valueAt(bit: number, time: number): Value {
    return this.page(this.pageAt(time)).valueAt(bit, time);
  }

  /** When the bit last changed, at or before a time. If it never did, minus infinity. */
  changedAt(bit: number, time: number): number {
    return this.page(this.pageAt(time)).changedAt(bit, time);
  }

  /** When any bit last changed, at or before a time. */
  stepAt(time: number): number {
    for (let page = this.pageAt(time); page >= 0; page--) {
      const { times, starts, entries } = this.page(page).changes;
      let step = partitionPoint(times.length, (index) => times[index] <= time) - 1;
      // Only a page's last step can be empty.
      if (starts[step] === entries.length) step--;
      if (step >= 0) return times[step];
    }
    return -Infinity;
  }

  get pageCount(): number {
    return this.#firstTimes.length;
  }

  pageAt(time: number): number {
    return Math.max(0, partitionPoint(this.pageCount, (page) => this.#firstTimes[page] <= time) - 1);
  }

  page(index: number): LogPage {
    if (this.#recent?.index === index) return this.#recent.page;
    const page =
      this.#cache.get(index) ?? new LogPage(index < this.pageCount - 1 ? this.#load(index) : this.#currentPage());
    this.#cache.delete(index);
    this.#cache.set(index, page);
    if (this.#cache.size > CACHED_PAGES) this.#cache.delete(this.#cache.keys().next().value as number);
    this.#recent = { index, page };
    return page;
  }

  close(): void {
    this.#spill.close();
  }

  #currentPage(): Changes {
    const times = Float64Array.from(this.#times);
    return { ...this.#before, times, starts: this.#starts.view(), entries: this.#entries.view() };
  }

  #spillPage(): void {
    const { values, changedAt, times, starts, entries } = this.#currentPage();
    this.#spill.write([values, changedAt, times, starts, entries]);
    values.set(this.values);
    changedAt.set(this.#changedAt);
    this.#times = [];
    this.#starts.length = this.#entries.length = 0;
    this.#firstTimes.push(this.#time);
  }

  #load(index: number): Changes {
    const [values, changedAt, times, starts, entries] = this.#spill.read(index);
    return {
      values: new Uint8Array(values),
      changedAt: new Float64Array(changedAt),
      times: new Float64Array(times),
      starts: new Int32Array(starts),
      entries: new Int32Array(entries),
    };
  }
}

/** A stretch of a log, in order of time. A step is a time at which something changes. */
interface Changes {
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
class LogPage {
  /** Each bit's changes, as `step << 2 | value`. This index is built on first use. */
  #byBit: Lists | undefined;

  constructor(readonly changes: Changes) {}

  valueAt(bit: number, time: number): Value {
    const change = this.#lastChange(bit, time);
    return change === NONE ? this.changes.values[bit] : change & 3;
  }

  changedAt(bit: number, time: number): number {
    const change = this.#lastChange(bit, time);
    return change === NONE ? this.changes.changedAt[bit] : this.changes.times[change >> 2];
  }

  #lastChange(bit: number, time: number): number {
    this.#byBit ??= byBit(this.changes);
    const { starts, items } = this.#byBit;
    const { times } = this.changes;
    const first = starts[bit];
    const count = partitionPoint(starts[bit + 1] - first, (i) => times[items[first + i] >> 2] <= time);
    return count > 0 ? items[first + count - 1] : NONE;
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
