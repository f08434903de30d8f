import type { Lists } from '../../../base/lists.js';

/** Twice a node's number, plus one for its negation. */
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

/**
 * A circuit as `and` gates with negated pins, over 0, 1 and unknown. Each node comes after those that it reads, and
 * reads no node twice. A pin is an index in `fanins.items`.
 */
export interface AndGraph {
  readonly kinds: Uint8Array;
  /** The literals that each node reads. */
  readonly fanins: Lists;
  /** The pins that read each node. Those behind any one line of the circuit lie together. */
  readonly fanouts: Lists;
  /** Each pin's node. */
  readonly owners: Int32Array;
  readonly inputs: Int32Array;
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
