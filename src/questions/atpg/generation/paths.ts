import { checkpoint } from '../../../base/deadline.js';
import { Marks, NONE } from '../../../base/lists.js';
import { AND, type AndGraph, type GraphLiteral, OBSERVED, type StuckAt } from '../faults/and-graph.js';
import type { Pattern } from '../patterns/pattern.js';
import type { Cube } from './cube.js';

/** Goldstein's SCOAP measures, which steer a search. What cannot be done at all costs `Infinity`. */
export interface Costs {
  /** Of making each literal true. */
  readonly control: Float64Array;
  /** Of showing each node at a sink. */
  readonly observe: Float64Array;
}

/** The sums double with each level of a multiplier, and must not reach `Infinity` that way. */
const DEAREST = 1e100;

/** Next to nothing, but it still ranks the ways that are equally near to a guide. */
const GUIDED = 1e-12;

/** With a `guide`, only the inputs that differ from that pattern count. A search then stays near it. */
export function costsOf({ kinds, fanins: { starts, items }, inputs, held }: AndGraph, guide?: Pattern): Costs {
  const control = new Float64Array(2 * kinds.length).fill(Infinity);
  const capped = (cost: number): number => (cost > DEAREST && cost < Infinity ? DEAREST : cost);
  for (const node of inputs) control[2 * node] = control[2 * node + 1] = 1;
  for (const [input, value] of guide?.entries() ?? []) control[2 * inputs[input] + 1 - value] = GUIDED;
  for (const literal of held) control[literal ^ 1] = Infinity;
  for (let node = 0; node < kinds.length; node++) {
    checkpoint();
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

/** An effect that splits and meets again within this many gates is recognised, as it is inside a multiplexer. */
const LOOK_BACK = 2;

/** The X-path search: finds paths from a fault to a sink that a cube does not block yet. A path is the pins at which it enters gates. */
export class Paths {
  work = 0;
  /** The pins that the search is to avoid. */
  readonly banned: Marks;
  /** The pins that are stuck, and the nodes that the effect can reach. */
  readonly #stuck: Marks;
  readonly #reached: Marks;
  readonly #entries: Int32Array;
  readonly #prices: Float64Array;
  readonly #stack: Int32Array;

  constructor(
    readonly cube: Cube,
    readonly costs: Costs,
  ) {
    const { kinds, owners } = cube.graph;
    this.banned = new Marks(owners.length);
    this.#stuck = new Marks(owners.length);
    this.#reached = new Marks(kinds.length);
    this.#entries = new Int32Array(kinds.length);
    this.#prices = new Float64Array(owners.length);
    this.#stack = new Int32Array(owners.length);
  }

  /** Depth first, by the pin that leaves least to be set. */
  find({ from, to }: StuckAt): number[] | undefined {
    const { kinds, owners, fanouts } = this.cube.graph;
    this.#stuck.clear();
    this.#reached.clear();
    for (let i = from; i < to; i++) this.#stuck.add(fanouts.items[i]);
    for (let height = this.#push(from, to, 0); height > 0; ) {
      const pin = this.#stack[--height];
      const node = owners[pin];
      if (!this.#reached.add(node)) continue;
      this.#entries[node] = pin;
      if (kinds[node] === OBSERVED) return this.#pathTo(pin);
      height = this.#push(fanouts.starts[node], fanouts.starts[node + 1], height);
    }
    return undefined;
  }

  /** Whether a side input that blocks the path in the good circuit may have the other value in the faulty one. */
  mayFlip(pin: number, depth = LOOK_BACK): boolean {
    const { cube } = this;
    const { kinds, fanins } = cube.graph;
    const node = fanins.items[pin] >> 1;
    if (this.#stuck.has(pin) || this.#reached.has(node)) return true;
    if (depth === 0 || kinds[node] !== AND) return false;
    const isTrue = cube.has(2 * node);
    for (let input = fanins.starts[node]; input < fanins.starts[node + 1]; input++) {
      if (isTrue && this.mayFlip(input, depth - 1)) return true;
      if (!isTrue && cube.has(fanins.items[input] ^ 1) && !this.mayFlip(input, depth - 1)) return false;
    }
    return !isTrue;
  }

  /** Stacks the pins that are not blocked, the cheapest on top. */
  #push(from: number, to: number, bottom: number): number {
    const { fanouts } = this.cube.graph;
    const [stack, prices] = [this.#stack, this.#prices];
    let height = bottom;
    this.work += to - from;
    for (let i = from; i < to; i++) {
      const pin = fanouts.items[i];
      const price = this.#priceOf(pin);
      if (price === Infinity) continue;
      prices[pin] = price;
      stack[height++] = pin;
      if (height - bottom > 1 && prices[stack[height - 2]] < price) {
        stack[height - 1] = stack[height - 2];
        stack[height - 2] = pin;
      }
    }
    return height;
  }

  #priceOf(pin: number): number {
    const { cube, costs } = this;
    const { fanins, owners } = cube.graph;
    const node = owners[pin];
    if (this.#reached.has(node) || this.banned.has(pin)) return Infinity;
    let price = costs.observe[node];
    for (let side = fanins.starts[node]; side < fanins.starts[node + 1]; side++) {
      const literal: GraphLiteral = fanins.items[side];
      if (side === pin || cube.has(literal)) continue;
      if (cube.isOpen(literal)) price += costs.control[literal];
      else if (!this.mayFlip(side)) return Infinity;
    }
    return price;
  }

  #pathTo(last: number): number[] {
    const { fanins } = this.cube.graph;
    const path: number[] = [];
    for (let pin = last; pin !== NONE; pin = this.#stuck.has(pin) ? NONE : this.#entries[fanins.items[pin] >> 1])
      path.push(pin);
    return path.reverse();
  }
}
