import type { Domain } from '../logic/domain.js';
import { ANY, type Rule } from './rule.js';

const FIRST_CAPACITY = 16;

/**
 * Gathers conclusions under their premises. It is a hash table in flat arrays, and makes objects only at the end, so
 * that a search which is given up has cost little memory.
 */
export class RuleBook {
  size = 0;
  /** For each rule, its premise and then its removals. */
  #records: Int32Array;
  /** Open addressing, at most half full. A slot holds a rule's number plus one. */
  #slots = new Int32Array(2 * FIRST_CAPACITY);

  constructor(readonly arity: number) {
    this.#records = new Int32Array(2 * arity * FIRST_CAPACITY);
  }

  add(premise: Int32Array, column: number, removal: Domain): void {
    const { arity } = this;
    if (2 * this.size === this.#slots.length) this.#grow();
    const slot = this.#slotOf(premise, 0);
    if (this.#slots[slot] === 0) {
      for (let i = 0; i < arity; i++) this.#records[2 * arity * this.size + i] = premise[i];
      this.#slots[slot] = ++this.size;
    }
    this.#records[2 * arity * this.#slots[slot] - arity + column] |= removal;
  }

  /** By the premise's size, then by the columns that it names, then by their values. */
  inPrintOrder(): Rule[] {
    const { arity } = this;
    const records = this.#records;
    const sizes = new Int32Array(this.size);
    const order: number[] = [];
    for (let rule = 0; rule < this.size; rule++) {
      order.push(rule);
      for (let i = 0; i < arity; i++) if (records[2 * arity * rule + i] !== ANY) sizes[rule]++;
    }
    order.sort((ruleA, ruleB) => {
      const a = 2 * arity * ruleA;
      const b = 2 * arity * ruleB;
      let sign = sizes[ruleA] - sizes[ruleB];
      for (let i = 0; sign === 0 && i < arity; i++) sign = +(records[a + i] === ANY) - +(records[b + i] === ANY);
      for (let i = 0; sign === 0 && i < arity; i++) sign = (records[a + i] >>> 0) - (records[b + i] >>> 0);
      return sign;
    });
    return order.map((rule) => ({
      premise: this.#domainsAt(2 * arity * rule),
      removals: this.#domainsAt(2 * arity * rule + arity),
    }));
  }

  #domainsAt(start: number): Domain[] {
    const domains = new Array<Domain>(this.arity);
    for (let i = 0; i < this.arity; i++) domains[i] = this.#records[start + i];
    return domains;
  }

  /** The slot that holds the premise at `start`, or else the empty one where it belongs. */
  #slotOf(premises: Int32Array, start: number): number {
    const { arity } = this;
    const slots = this.#slots;
    let hash = 0;
    for (let i = 0; i < arity; i++) hash = Math.imul(hash ^ (hash >>> 15) ^ premises[start + i], 0x9e3779b1);
    for (let slot = hash >>> (Math.clz32(slots.length) + 1); ; slot = (slot + 1) & (slots.length - 1)) {
      if (slots[slot] === 0) return slot;
      const held = 2 * arity * (slots[slot] - 1);
      let i = 0;
      while (i < arity && this.#records[held + i] === premises[start + i]) i++;
      if (i === arity) return slot;
    }
  }

  #grow(): void {
    const records = new Int32Array(2 * this.#records.length);
    records.set(this.#records);
    this.#records = records;
    this.#slots = new Int32Array(2 * this.#slots.length);
    for (let rule = 0; rule < this.size; rule++) this.#slots[this.#slotOf(records, 2 * this.arity * rule)] = rule + 1;
  }
}
