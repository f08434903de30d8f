import { Marks } from '../../../base/lists.js';
import { type GraphLiteral, INPUT, type StuckAt, shownBy } from '../faults/and-graph.js';
import type { FaultSimulator } from '../faults/fault-simulator.js';
import type { Costs } from './costs.js';
import type { Cube } from './cube.js';

/** Takes from a whole pattern only the inputs that a fault's detection rests on. */
export class Relaxer {
  readonly #seen: Marks;

  constructor(
    readonly cube: Cube,
    readonly costs: Costs,
    readonly simulator: FaultSimulator,
  ) {
    this.#seen = new Marks(cube.graph.kinds.length);
  }

  /** The simulator's first lane must detect the fault, and agree with the cube. */
  add(fault: StuckAt): void {
    const { cube, simulator } = this;
    const { good, faulty, graph } = simulator;
    if (cube.has(fault.literal) && cube.follow(fault)) return;
    const valueAtSink = (planes: Int32Array): GraphLiteral => {
      const literal = shownBy(graph, simulator.sink);
      return planes[literal] & 1 ? literal : literal ^ 1;
    };
    // Before the fault the two circuits are one, so there the cube's values need no reasons.
    const inspect = (detected: number): void => {
      if (!detected) throw new Error('a test does not detect its fault');
      this.#support(valueAtSink(faulty), faulty, fault.literal >> 1);
    };
    simulator.follow(fault, 1, inspect);
    this.#support(valueAtSink(good), good, Infinity);
  }

  #support(root: GraphLiteral, planes: Int32Array, lastShared: number): void {
    const { cube } = this;
    const { kinds, fanins } = cube.graph;
    const { control } = this.costs;
    const seen = this.#seen;
    seen.clear();
    for (const stack = [root]; stack.length > 0; ) {
      const literal = stack.pop() as GraphLiteral;
      const node = literal >> 1;
      if (!seen.add(node) || (node <= lastShared && cube.has(literal))) continue;
      if (kinds[node] === INPUT) cube.assume(literal);
      let [reason, least] = [-1, Infinity];
      for (let pin = fanins.starts[node]; pin < fanins.starts[node + 1]; pin++) {
        const input = fanins.items[pin] ^ (literal & 1);
        if (literal === 2 * node) stack.push(input);
        else if (planes[input] & 1) {
          const cost = seen.has(input >> 1) ? -2 : cube.has(input) ? -1 : control[input];
          if (reason < 0 || cost < least) [reason, least] = [input, cost];
        }
      }
      if (reason >= 0) stack.push(reason);
    }
  }
}
