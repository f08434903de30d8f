import { checkpoint } from './deadline.js';
import { IntList } from './lists.js';

export type ReadonlyNameTable = Pick<
  NameTable,
  'size' | 'get' | 'has' | 'forEach' | 'keys' | 'values' | 'nameAt' | typeof Symbol.iterator
>;

/** An entry is where its name starts in its text, where it ends, and its hash. */
const FIELDS = 3;
/** So that no file can be written to make its names collide. Entries keep their order whatever it is. */
const SEED = (Math.random() * 2 ** 32) | 0;

/**
 * A map from names to integers, in the order of first mention. A name can be a stretch of a larger text, so reading a
 * netlist makes no string for each: a `Map` of a million takes five times the memory, and most of a reader's time.
 */
export class NameTable {
  readonly #texts: string[] = [];
  readonly #fields = new IntList();
  readonly #values = new IntList();
  /** Open addressing. A slot holds an entry's index plus one, or 0. */
  #slots = new Int32Array(16);

  get size(): number {
    return this.#texts.length;
  }

  get(text: string, start = 0, end = text.length): number | undefined {
    const entry = this.#slots[this.#slotOf(text, start, end, hashOf(text, start, end))] - 1;
    return entry < 0 ? undefined : this.#values.items[entry];
  }

  has(name: string): boolean {
    return this.get(name) !== undefined;
  }

  set(name: string, value: number): void {
    const entry = this.#enter(name, 0, name.length, value);
    this.#values.items[entry] = value;
  }

  /** A name's value. If it has none yet, it gets `fresh`. */
  intern(text: string, start: number, end: number, fresh: number): number {
    const entry = this.#enter(text, start, end, fresh);
    return this.#values.items[entry];
  }

  /** In order, and without a copy: writing to them changes the table. */
  values(): Int32Array {
    return this.#values.view();
  }

  keys(): string[] {
    return this.#texts.map((_, entry) => this.nameAt(entry));
  }

  nameAt(entry: number): string {
    const { items } = this.#fields;
    return this.#texts[entry].slice(items[FIELDS * entry], items[FIELDS * entry + 1]);
  }

  forEach(visitor: (value: number, name: string) => void): void {
    for (let entry = 0; entry < this.size; entry++) visitor(this.#values.items[entry], this.nameAt(entry));
  }

  *[Symbol.iterator](): IterableIterator<[string, number]> {
    for (let entry = 0; entry < this.size; entry++) yield [this.nameAt(entry), this.#values.items[entry]];
  }

  #enter(text: string, start: number, end: number, value: number): number {
    checkpoint();
    const hash = hashOf(text, start, end);
    const slot = this.#slotOf(text, start, end, hash);
    if (this.#slots[slot] > 0) return this.#slots[slot] - 1;
    this.#slots[slot] = this.#texts.push(text);
    this.#fields.push(start);
    this.#fields.push(end);
    this.#fields.push(hash);
    this.#values.push(value);
    if (2 * this.size > this.#slots.length) this.#grow();
    return this.size - 1;
  }

  /** The slot that holds a name, or the empty one where it belongs. */
  #slotOf(text: string, start: number, end: number, hash: number): number {
    const slots = this.#slots;
    const { items } = this.#fields;
    for (let slot = hash & (slots.length - 1); ; slot = (slot + 1) & (slots.length - 1)) {
      const entry = slots[slot] - 1;
      if (entry < 0) return slot;
      const from = items[FIELDS * entry];
      if (items[FIELDS * entry + 2] !== hash || items[FIELDS * entry + 1] - from !== end - start) continue;
      const other = this.#texts[entry];
      let same = start;
      while (same < end && text.charCodeAt(same) === other.charCodeAt(from + same - start)) same++;
      if (same === end) return slot;
    }
  }

  #grow(): void {
    const slots = new Int32Array(4 * this.#slots.length);
    for (let entry = 0; entry < this.size; entry++) {
      let slot = this.#fields.items[FIELDS * entry + 2] & (slots.length - 1);
      while (slots[slot] !== 0) slot = (slot + 1) & (slots.length - 1);
      slots[slot] = entry + 1;
    }
    this.#slots = slots;
  }
}

/** FNV-1a, with the high bits folded into the low ones that choose the slot. */
export function hashOf(text: string, start: number, end: number): number {
  let hash = SEED;
  for (let i = start; i < end; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return hash ^ (hash >>> 15);
}
