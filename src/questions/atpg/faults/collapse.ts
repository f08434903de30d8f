import { remember } from '../../../base/caches.js';
import { checkpoint } from '../../../base/deadline.js';
import { AND, type AndGraph, type StuckAt } from './and-graph.js';

/** Faults that make the same faulty circuit, so that one stands for all. */
export interface FaultClasses {
  readonly targets: readonly StuckAt[];
  /** For each fault, its index in `targets`. */
  readonly classOf: Int32Array;
}

/**
 * Equivalence fault collapsing. A pin of an `and` that is stuck at false is the same fault as its output stuck at false.
 * The graph comes from the gates' tables, so this one rule finds the equivalences within any gate or library cell.
 */
export function collapse({ kinds, fanins, fanouts, owners }: AndGraph, faults: readonly StuckAt[]): FaultClasses {
  // For each literal, the literal furthest downstream whose stem fault is equivalent to its own.
  const last = new Int32Array(2 * kinds.length);
  const stemFault = (literal: number): StuckAt => ({
    literal,
    from: fanouts.starts[literal >> 1],
    to: fanouts.starts[(literal >> 1) + 1],
  });
  const furthest = ({ literal, from, to }: StuckAt): number | undefined => {
    if (to - from !== 1) return undefined;
    const pin = fanouts.items[from];
    const reader = owners[pin];
    if (kinds[reader] !== AND || fanouts.starts[reader] === fanouts.starts[reader + 1]) return undefined;
    if (fanins.items[pin] === literal) return last[2 * reader];
    return fanins.starts[reader + 1] - fanins.starts[reader] === 1 ? last[2 * reader + 1] : undefined;
  };
  for (let literal = last.length - 1; literal >= 0; literal--) last[literal] = furthest(stemFault(literal)) ?? literal;

  const targets: StuckAt[] = [];
  const indexes = new Map<number, number>();
  const classOf = Int32Array.from(faults, (fault) => {
    checkpoint();
    const literal = furthest(fault);
    const target = literal === undefined ? fault : stemFault(literal);
    // One number for the range of pins and the stuck value.
    const key = 2 * ((target.to - target.from - 1) * owners.length + target.from) + (target.literal & 1);
    return remember(indexes, key, () => targets.push(target) - 1);
  });
  return { targets, classOf };
}
