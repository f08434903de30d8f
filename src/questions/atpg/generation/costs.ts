import { checkpoint } from '../../../base/deadline.js';
import { AND, type AndGraph, INPUT, OBSERVED } from '../faults/and-graph.js';

/** Goldstein's SCOAP measures, which steer a search. What cannot be done at all costs `Infinity`. */
export interface Costs {
  /** Of making each literal true. */
  readonly control: Float64Array;
  /** Of showing each node at a sink. */
  readonly observe: Float64Array;
}

/** The sums double with each level of a multiplier, and must not reach `Infinity` that way. */
const DEAREST = 1e100;

export function costsOf({ kinds, fanins: { starts, items } }: AndGraph): Costs {
  const control = new Float64Array(2 * kinds.length).fill(Infinity);
  const capped = (cost: number): number => (cost > DEAREST && cost < Infinity ? DEAREST : cost);
  for (let node = 0; node < kinds.length; node++) {
    checkpoint();
    if (kinds[node] === INPUT) control[2 * node] = control[2 * node + 1] = 1;
    if (kinds[node] !== AND) continue;
    let [all, cheapest] = [0, Infinity];
    for (let pin = starts[node]; pin < starts[node + 1]; pin++) {
      all += control[items[pin]];
      cheapest = Math.min(cheapest, control[items[pin] ^ 1]);
    }
    control[2 * node] = capped(all);
    control[2 * node + 1] = cheapest;
  }
  const observe = Float64Array.from(kinds, (kind) => (kind === OBSERVED ? 0 : Infinity));
  for (let node = kinds.length - 1; node > 0; node--) {
    checkpoint();
    for (let pin = starts[node]; pin < starts[node + 1]; pin++) {
      let cost = observe[node];
      for (let side = starts[node]; side < starts[node + 1]; side++) if (side !== pin) cost += control[items[side]];
      observe[items[pin] >> 1] = Math.min(observe[items[pin] >> 1], capped(cost));
    }
  }
  return { control, observe };
}
