// The circuit as test generation sees it: an and-inverter graph with wide gates, over 0, 1 and unknown.
//
// A literal is twice a node's number, plus one if it is negated, so `literal >> 1` is its node and `literal ^ 1` its
// negation. Unlike the graph of `equiv`, this one is never hashed or simplified, since a fault can tell equal signals apart.
// Each node comes after the nodes that it reads, and reads none twice. A pin is an index in `fanins.items`.

import type { Lists } from '../../../base/lists.js';

export type GraphLiteral = number;

/** Node 0 is the `and` of nothing. */
export const GRAPH_TRUE: GraphLiteral = 0;
export const GRAPH_FALSE: GraphLiteral = 1;

/** The kinds of node. A tester sets an `INPUT`, and nobody can set an `UNKNOWN`. */
export const AND = 0;
export const INPUT = 1;
export const UNKNOWN = 2;
/** A sink has one input and no reader. A tester sees an `OBSERVED` one, a `HIDDEN` one matters unseen. */
export const OBSERVED = 3;
export const HIDDEN = 4;
export const UNUSED = 5;

export const MAX_FAN_IN = 4;

export interface AndGraph {
  readonly kinds: Uint8Array;
  /** The literals that each node reads. */
  readonly fanins: Lists;
  /** The pins that read each node. The pins behind one line of the circuit are consecutive. */
  readonly fanouts: Lists;
  /** Each pin's node. */
  readonly owners: Int32Array;
  readonly inputs: Int32Array;
  /** Literals of inputs that every pattern makes true. In use, the circuit may still see the other value there. */
  readonly held: readonly GraphLiteral[];
}

/** The pins `fanouts.items[from … to)` read `literal` as false, whatever it is. So a test must make it true. */
export interface StuckAt {
  readonly literal: GraphLiteral;
  readonly from: number;
  readonly to: number;
}

/** Ties a fault's pins to constants for as long as `work` runs. */
export function withFault<T>({ fanins, fanouts }: AndGraph, { literal, from, to }: StuckAt, work: () => T): T {
  const pins = fanins.items;
  for (let i = from; i < to; i++)
    pins[fanouts.items[i]] = pins[fanouts.items[i]] === literal ? GRAPH_FALSE : GRAPH_TRUE;
  try {
    return work();
  } finally {
    for (let i = from; i < to; i++)
      pins[fanouts.items[i]] = pins[fanouts.items[i]] === GRAPH_FALSE ? literal : literal ^ 1;
  }
}

/** What a sink reads. */
export function shownBy({ fanins }: AndGraph, sink: number): GraphLiteral {
  return fanins.items[fanins.starts[sink]];
}

/** For each node, 1 if an unknown leads to it. */
export function taintsOf({ kinds, fanins }: AndGraph): Uint8Array {
  const taints = new Uint8Array(kinds.length);
  for (let node = 0; node < kinds.length; node++) {
    taints[node] = Number(kinds[node] === UNKNOWN);
    for (let pin = fanins.starts[node]; pin < fanins.starts[node + 1]; pin++)
      taints[node] |= taints[fanins.items[pin] >> 1];
  }
  return taints;
}

export function nodesOfKind({ kinds }: AndGraph, kind: number): number[] {
  const nodes: number[] = [];
  for (let node = 0; node < kinds.length; node++) if (kinds[node] === kind) nodes.push(node);
  return nodes;
}

/** Nodes that wait to be evaluated, each once and the earliest first: a binary heap. */
export class NodeQueue {
  size = 0;
  readonly #heap: Int32Array;
  readonly #isWaiting: Uint8Array;

  constructor(nodeCount: number) {
    this.#heap = new Int32Array(nodeCount);
    this.#isWaiting = new Uint8Array(nodeCount);
  }

  add(node: number): void {
    if (this.#isWaiting[node]) return;
    this.#isWaiting[node] = 1;
    const heap = this.#heap;
    let hole = this.size++;
    for (; hole > 0 && heap[(hole - 1) >> 1] > node; hole = (hole - 1) >> 1) heap[hole] = heap[(hole - 1) >> 1];
    heap[hole] = node;
  }

  take(): number {
    const heap = this.#heap;
    const first = heap[0];
    const size = --this.size;
    const last = heap[size];
    let hole = 0;
    for (let child = 1; child < size; child = 2 * hole + 1) {
      if (child + 1 < size && heap[child + 1] < heap[child]) child++;
      if (heap[child] >= last) break;
      heap[hole] = heap[child];
      hole = child;
    }
    heap[hole] = last;
    this.#isWaiting[first] = 0;
    return first;
  }

  clear(): void {
    while (this.size > 0) this.#isWaiting[this.#heap[--this.size]] = 0;
  }
}
