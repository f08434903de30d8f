import type { Deadline } from '../../../base/deadline.js';

/** A set of assignments to numbered bits: twice a node's index, plus one if it is the node's complement. */
export type Bdd = number;

export const NO_ROWS: Bdd = 0;
export const ALL_ROWS: Bdd = 1;
/** The result of an operation that ran out of steps, and of any that needs such a result. */
export const TOO_LARGE: Bdd = -1;

/** The fields of a node: its variable, its two children, and the next node in its hash bucket. */
const BIT = 0;
const LOW = 1;
const HIGH = 2;
const NEXT = 3;
const NODE_SIZE = 4;
const MEMO_SIZE = 3;
const FIRST_CAPACITY = 1 << 10;
const GROWTH = 8;
const MAX_NODES = 1 << 22;
/** Operations recurse once for each bit on a path. */
const MAX_DEPTH = 2000;
const OPERATION_SHARE = 0.2;
const MIN_OPERATION_STEPS = 200;
const STEPS_BETWEEN_CHECKS = 1 << 16;

/** Reduced ordered binary decision diagrams (Bryant, 1986), with complemented edges. Lower bits are nearer the root. */
export class BddManager {
  steps = 0;
  hasGivenUp = false;
  /** The values of `steps` at which every operation gives up, and at which the current operation does. */
  #end = Infinity;
  #limit = Infinity;

  #stepsPerOperation = Infinity;
  #nodes = new Int32Array(NODE_SIZE * FIRST_CAPACITY);
  #buckets = new Int32Array(FIRST_CAPACITY);
  /** The computed table: two operands and their intersection. A newer entry overwrites an older. */
  #memo = new Int32Array(MEMO_SIZE * FIRST_CAPACITY);
  #memoMask = FIRST_CAPACITY - 1;
  #count = 1;

  constructor(readonly deadline: Deadline) {}

  get isSpent(): boolean {
    return this.steps >= this.#end;
  }

  /** Allows `steps` more. One operation may take a share of them, which halves whenever an operation gives up. */
  allow(steps: number): void {
    this.#end = this.steps + steps;
    this.#stepsPerOperation = steps * OPERATION_SHARE;
  }

  bit(bit: number): Bdd {
    return this.#node(bit, NO_ROWS, ALL_ROWS);
  }

  not(a: Bdd): Bdd {
    return a === TOO_LARGE ? a : a ^ 1;
  }

  and(a: Bdd, b: Bdd): Bdd {
    return this.#attempt(a, b, false);
  }

  or(a: Bdd, b: Bdd): Bdd {
    return this.not(this.and(this.not(a), this.not(b)));
  }

  /** Whether two sets are proved to share no row. It stops at the first shared row, and makes no node. */
  areDisjoint(a: Bdd, b: Bdd): boolean {
    return this.#attempt(a, b, true) === NO_ROWS;
  }

  /** Walks from the root, and flips a lane's bit wherever it would lead out of `rows`. Bit `b` is in `words[b]`. */
  satisfyLane(rows: Bdd, words: Int32Array, lane: number): void {
    const nodes = this.#nodes;
    for (let at = rows; at > ALL_ROWS; ) {
      const node = (at >> 1) * NODE_SIZE;
      const choice = (words[nodes[node + BIT]] >>> lane) & 1;
      const next = nodes[node + LOW + choice] ^ (at & 1);
      if (next === NO_ROWS) words[nodes[node + BIT]] ^= 1 << lane;
      else at = next;
    }
  }

  #attempt(a: Bdd, b: Bdd, anyRow: boolean): Bdd {
    this.#limit = Math.min(this.#end, this.steps + Math.max(this.#stepsPerOperation, MIN_OPERATION_STEPS));
    const result = this.#intersect(a, b, anyRow, 0);
    if (result === TOO_LARGE && a !== TOO_LARGE && b !== TOO_LARGE) {
      this.hasGivenUp = true;
      this.#stepsPerOperation /= 2;
    }
    return result;
  }

  /** With `anyRow`, it stops at the first row, and the result tells only whether there is one. */
  #intersect(a: Bdd, b: Bdd, anyRow: boolean, depth: number): Bdd {
    if (a === NO_ROWS || b === NO_ROWS) return NO_ROWS;
    if (a === TOO_LARGE || b === TOO_LARGE) return TOO_LARGE;
    if (a === ALL_ROWS || a === b) return b;
    if (b === ALL_ROWS) return a;
    if (a === (b ^ 1)) return NO_ROWS;
    const first = a < b ? a : b;
    const second = a < b ? b : a;
    const hash = mix(first, second, 0);
    let slot = (hash & this.#memoMask) * MEMO_SIZE;
    if (this.#memo[slot] === first && this.#memo[slot + 1] === second) return this.#memo[slot + 2];
    if (++this.steps > this.#limit || depth > MAX_DEPTH) return TOO_LARGE;
    if (this.steps % STEPS_BETWEEN_CHECKS === 0) this.deadline.check();

    const nodes = this.#nodes;
    const i = (a >> 1) * NODE_SIZE;
    const j = (b >> 1) * NODE_SIZE;
    const bit = Math.min(nodes[i + BIT], nodes[j + BIT]);
    const splitsA = nodes[i + BIT] === bit;
    const splitsB = nodes[j + BIT] === bit;
    const lowA = splitsA ? nodes[i + LOW] ^ (a & 1) : a;
    const lowB = splitsB ? nodes[j + LOW] ^ (b & 1) : b;
    const low = this.#intersect(lowA, lowB, anyRow, depth + 1);
    if (low === TOO_LARGE || (anyRow && low !== NO_ROWS)) return low;
    const highA = splitsA ? nodes[i + HIGH] ^ (a & 1) : a;
    const highB = splitsB ? nodes[j + HIGH] ^ (b & 1) : b;
    const high = this.#intersect(highA, highB, anyRow, depth + 1);
    if (high === TOO_LARGE || (anyRow && high !== NO_ROWS)) return high;
    const result = this.#node(bit, low, high);
    slot = (hash & this.#memoMask) * MEMO_SIZE;
    this.#memo[slot] = first;
    this.#memo[slot + 1] = second;
    this.#memo[slot + 2] = result;
    return result;
  }

  /** A node's low edge is never complemented, so that each set has one diagram. */
  #node(bit: number, low: Bdd, high: Bdd): Bdd {
    if (low === high) return low;
    const flip = low & 1;
    const l = low ^ flip;
    const h = high ^ flip;
    const hash = mix(l, h, bit);
    let nodes = this.#nodes;
    for (let at = this.#buckets[hash & (this.#buckets.length - 1)]; at !== 0; at = nodes[at * NODE_SIZE + NEXT]) {
      const node = at * NODE_SIZE;
      if (nodes[node + BIT] === bit && nodes[node + LOW] === l && nodes[node + HIGH] === h) return 2 * at + flip;
    }
    if (this.#count === MAX_NODES) return TOO_LARGE;
    if (this.#count * NODE_SIZE === nodes.length) nodes = this.#grow();
    const node = this.#count * NODE_SIZE;
    nodes[node + BIT] = bit;
    nodes[node + LOW] = l;
    nodes[node + HIGH] = h;
    this.#link(this.#count, hash);
    return 2 * this.#count++ + flip;
  }

  #link(index: number, hash: number): void {
    const bucket = hash & (this.#buckets.length - 1);
    this.#nodes[index * NODE_SIZE + NEXT] = this.#buckets[bucket];
    this.#buckets[bucket] = index;
  }

  #grow(): Int32Array<ArrayBuffer> {
    const capacity = Math.min(GROWTH * this.#count, MAX_NODES);
    const nodes = new Int32Array(NODE_SIZE * capacity);
    nodes.set(this.#nodes);
    this.#nodes = nodes;
    this.#buckets = new Int32Array(capacity / 2);
    // A memo that stays in the processor's cache is worth more than one that forgets nothing.
    this.#memoMask = capacity / 8 - 1;
    this.#memo = new Int32Array((MEMO_SIZE * capacity) / 8);
    for (let index = 1, node = NODE_SIZE; index < this.#count; index++, node += NODE_SIZE)
      this.#link(index, mix(nodes[node + LOW], nodes[node + HIGH], nodes[node + BIT]));
    return nodes;
  }
}

function mix(a: number, b: number, c: number): number {
  const sum = (Math.imul(a, 0x9e3779b1) + Math.imul(b, 0x85ebca6b) + Math.imul(c, 0xc2b2ae35)) | 0;
  return sum ^ (sum >>> 15);
}
