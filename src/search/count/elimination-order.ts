import type { Deadline } from '../../base/deadline.js';
import type { Network } from '../../engine/network.js';
import { isOpen, sizeOf } from '../../logic/domain.js';
import type { Signal } from '../../netlist/module.js';
import type { Subproblem } from '../splitter.js';

const MAX_TABLE_BITS = 16;

export interface EliminationOrder {
  readonly signals: readonly Signal[];
  /** How many entries all its tables have. */
  readonly cost: number;
}

/** Always takes a signal whose neighbours make the smallest table. Nothing if the part is too tangled for small ones. */
export function eliminationOrder(
  network: Network,
  domains: Int32Array,
  part: Subproblem,
  deadline: Deadline,
): EliminationOrder | undefined {
  const neighbours = new Map(part.signals.map((signal) => [signal, new Set<Signal>()]));
  const around = (signal: Signal): Set<Signal> => neighbours.get(signal) as Set<Signal>;
  const link = (signals: readonly Signal[]): void => {
    deadline.check();
    for (const a of signals) for (const b of signals) if (a !== b) around(a).add(b);
  };
  const tableSize = (signal: Signal): number => {
    if (around(signal).size > MAX_TABLE_BITS) return Infinity;
    let size = sizeOf(domains[signal]);
    for (const other of around(signal)) size *= sizeOf(domains[other]);
    return size;
  };

  // A signal that changes goes to the back of a queue, and links of a chain count as cheapest. So a chain is halved
  // again and again, and long numbers meet only at the end.
  const queues = Array.from({ length: MAX_TABLE_BITS + 1 }, () => ({ signals: [] as Signal[], head: 0 }));
  const places = new Map<Signal, number>();
  const enqueue = (signal: Signal): void => {
    const rank = around(signal).size <= 2 ? 0 : Math.ceil(Math.log2(tableSize(signal)));
    if (rank > MAX_TABLE_BITS) places.delete(signal);
    else places.set(signal, queues[rank].signals.push(signal) * queues.length + rank);
  };

  for (const constraint of part.constraints) {
    const open = Array.from(network.signals.at(constraint)).filter((signal) => isOpen(domains[signal]));
    if (open.length > MAX_TABLE_BITS) return undefined;
    link(open);
  }
  for (const signal of part.signals) enqueue(signal);
  const signals: Signal[] = [];
  let cost = 0;
  while (neighbours.size > 0) {
    const rank = queues.findIndex((queue) => queue.head < queue.signals.length);
    if (rank < 0) return undefined;
    const signal = queues[rank].signals[queues[rank].head++];
    if (places.get(signal) !== queues[rank].head * queues.length + rank) continue;
    signals.push(signal);
    cost += tableSize(signal);
    const others = [...around(signal)];
    neighbours.delete(signal);
    for (const other of others) around(other).delete(signal);
    link(others);
    for (const other of others) enqueue(other);
  }
  return { signals, cost };
}
