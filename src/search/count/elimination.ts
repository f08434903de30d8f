// Counting by variable elimination (Dechter's bucket elimination). Each constraint becomes a table of counts. Signals
// are summed out one at a time, each from the product of the tables that mention it. On a long, narrow circuit this
// takes a linear number of steps, whereas a search splits all the rest of the circuit again at each step.

import type { Deadline } from '../../base/deadline.js';
import { NONE } from '../../base/lists.js';
import { figure } from '../../base/words.js';
import type { Network } from '../../engine/network.js';
import { combinationsOf, has, isOpen, rankIn, sizeOf } from '../../logic/domain.js';
import type { Signal } from '../../netlist/module.js';
import type { Subproblem } from '../splitter.js';

const MAX_TABLE_BITS = 16;

export interface EliminationOrder {
  readonly signals: readonly Signal[];
  /** How many entries all its tables have. */
  readonly cost: number;
}

/** A greedy order: next is a signal whose neighbours make the smallest table. Nothing if a table is too large. */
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
    return sizeOf(domains[signal]) * combinationsOf(around(signal), domains);
  };

  // A signal that changes goes to the back of a queue, and links of a chain count as cheapest. So a chain is halved
  // again and again, and long numbers meet only at the end.
  const queues = Array.from({ length: MAX_TABLE_BITS + 1 }, () => ({ signals: [] as Signal[], head: 0 }));
  // Each signal's latest entry in the queues. Its earlier entries are stale.
  const places = new Map<Signal, { rank: number; index: number }>();
  const enqueue = (signal: Signal): void => {
    const rank = around(signal).size <= 2 ? 0 : Math.ceil(Math.log2(tableSize(signal)));
    if (rank > MAX_TABLE_BITS) places.delete(signal);
    else places.set(signal, { rank, index: queues[rank].signals.push(signal) - 1 });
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
    const index = queues[rank].head++;
    const signal = queues[rank].signals[index];
    const place = places.get(signal);
    if (place?.rank !== rank || place.index !== index) continue;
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

/** For each combination of some signals' values, in how many ways it extends. The first signal varies fastest. */
interface Factor {
  readonly signals: readonly Signal[];
  readonly counts: bigint[];
}

/** Counts the solutions of some constraints, summing out their open signals in the given order. */
export async function countByElimination(
  network: Network,
  domains: Int32Array,
  constraints: readonly number[],
  order: readonly Signal[],
  deadline: Deadline,
): Promise<bigint> {
  const positions = new Int32Array(domains.length);
  for (const [position, signal] of order.entries()) positions[signal] = position;
  // A factor goes in the bucket of its first signal. The last bucket holds the factors with no signal left.
  const buckets = Array.from({ length: order.length + 1 }, (): Factor[] => []);
  const file = (factor: Factor): void => {
    buckets[factor.signals.reduce((first, signal) => Math.min(first, positions[signal]), order.length)].push(factor);
  };

  for (const constraint of constraints) {
    deadline.check();
    file(factorOf(network, domains, constraint));
  }
  for (const [position, signal] of order.entries()) {
    await deadline.yieldAndCheck(() => `counting: ${figure(position)} of ${figure(order.length)} signals summed out`);
    file(sumOut(signal, buckets[position], domains));
    // An old table that is merely dropped keeps its long numbers alive until a full collection, which triples the time.
    for (const { counts } of buckets[position].splice(0)) counts.fill(0n);
  }
  return buckets[order.length].reduce((product, { counts }) => product * counts[0], 1n);
}

function factorOf(network: Network, domains: Int32Array, constraint: number): Factor {
  const { relation } = network.propagators[constraint];
  const all = Array.from(network.signals.at(constraint));
  const signals = all.filter((signal) => isOpen(domains[signal]));
  const counts = new Array<bigint>(combinationsOf(signals, domains)).fill(0n);
  for (let row = 0; row < relation.rowCount; row++) {
    let index = 0;
    for (let column = all.length - 1; column >= 0 && index >= 0; column--) {
      const domain = domains[all[column]];
      const value = relation.value(row, column);
      index = has(domain, value) ? index * sizeOf(domain) + rankIn(domain, value) : NONE;
    }
    if (index >= 0) counts[index] = 1n;
  }
  return { signals, counts };
}

function sumOut(signal: Signal, factors: readonly Factor[], domains: Int32Array): Factor {
  const joint = [...new Set([signal, ...factors.flatMap(({ signals }) => signals)])];
  const sizes = joint.map((each) => sizeOf(domains[each]));
  const columns = factors.map(({ signals }) => signals.map((each) => joint.indexOf(each)));
  const digits = joint.map(() => 0);
  const counts = new Array<bigint>(combinationsOf(joint, domains) / sizes[0]).fill(0n);
  for (let entry = 0; entry < counts.length * sizes[0]; entry++) {
    let product = 1n;
    for (let i = 0; i < factors.length && product !== 0n; i++) {
      let index = 0;
      for (let c = columns[i].length - 1; c >= 0; c--) index = index * sizes[columns[i][c]] + digits[columns[i][c]];
      product = times(product, factors[i].counts[index]);
    }
    const sum = Math.floor(entry / sizes[0]);
    if (product !== 0n) counts[sum] = counts[sum] === 0n ? product : counts[sum] + product;
    for (let i = 0; i < digits.length && ++digits[i] === sizes[i]; i++) digits[i] = 0;
  }
  return { signals: joint.slice(1), counts };
}

/** Most factors are 1, and multiplying by that would copy a number of many thousand digits. */
function times(a: bigint, b: bigint): bigint {
  if (a === 1n) return b;
  return b === 1n ? a : a * b;
}
