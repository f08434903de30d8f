import { lowestBit } from '../../../base/bits.js';
import { remember } from '../../../base/caches.js';
import { Marks } from '../../../base/lists.js';
import { randomWords } from '../../../base/random.js';
import { type AndGraph, type GraphLiteral, INPUT, type StuckAt, shownBy } from '../faults/and-graph.js';
import { FaultSimulator } from '../faults/fault-simulator.js';
import { LANES, OPEN, type Pattern, patternIn, simulate, simulateWords } from '../patterns/pattern.js';
import { Cube } from './cube.js';
import { type Costs, costsOf } from './paths.js';
import { Sensitiser } from './sensitiser.js';

/** How many paths are tried for the fault that a pattern starts from, and for each that joins it. */
const FIRST_TRIES = 6;
const LATER_TRIES = 1;
/** The work that a pattern may spend on faults that fail to join it, for each node of the graph. */
const WASTE_PER_NODE = 5;
/** The work on choosing a filling, likewise. In a deep circuit, an effect dies far sooner in one lane than in all. */
const SCORING_PER_NODE = 8;
const UPPER_HALF = 0xffff0000;

/** Makes one pattern at a time: from a first test, with as many more faults as fit, and the best of 32 fillings. */
export class PatternBuilder {
  readonly simulator: FaultSimulator;
  readonly #cube: Cube;
  readonly #sensitiser: Sensitiser;
  readonly #relaxer: Relaxer;
  readonly #guided = new WeakMap<Pattern, Sensitiser>();
  readonly #random = randomWords(0x51ed270b);

  constructor(
    readonly graph: AndGraph,
    readonly faults: readonly StuckAt[],
    /** Literals that are true while the drivers of a net clash. A pattern keeps them false, if its first test allows. */
    readonly clashes: readonly GraphLiteral[],
  ) {
    const costs = costsOf(graph);
    this.simulator = new FaultSimulator(graph);
    this.#cube = new Cube(graph);
    this.#sensitiser = new Sensitiser(this.#cube, costs);
    this.#relaxer = new Relaxer(this.#cube, costs, this.simulator);
  }

  get work(): number {
    return this.simulator.work + this.#sensitiser.work;
  }

  /** Starts a pattern with a test for a fault, if labelling finds one quickly. */
  start(fault: number): boolean {
    this.#cube.undo();
    return this.#sensitiser.add(this.faults[fault], FIRST_TRIES);
  }

  /** Like `start`, staying near a pattern. What the solver has set up for one fault often serves its neighbours. */
  startNear(guide: Pattern, fault: number): boolean {
    this.#cube.undo();
    const sensitiser = remember(this.#guided, guide, () => new Sensitiser(this.#cube, costsOf(this.graph, guide)));
    return sensitiser.add(this.faults[fault], FIRST_TRIES);
  }

  /** Starts a pattern with the inputs that another pattern needs to detect some faults. */
  startFrom(pattern: Pattern, faults: Iterable<number>): void {
    this.#cube.undo();
    simulate(this.simulator, [pattern]);
    for (const fault of faults) this.#relaxer.add(this.faults[fault]);
  }

  /** Starts a pattern with all the inputs that a test sets. */
  startWith(test: Pattern): void {
    this.#cube.undo();
    for (const [input, node] of this.graph.inputs.entries())
      if (test[input] !== OPEN) this.#cube.assume(2 * node + 1 - test[input]);
  }

  /** The inputs that the pattern has so far. The others are `open`. */
  inputs(open: number): Pattern {
    const cube = this.#cube;
    return Uint8Array.from(this.graph.inputs, (node) => (cube.isOpen(2 * node) ? open : Number(cube.has(2 * node))));
  }

  /** Rules out the clashes, and then adds a test for each of the faults that still fits, in order. */
  extend(faults: Iterable<number>): void {
    const sensitiser = this.#sensitiser;
    for (const clash of this.clashes) sensitiser.require(clash ^ 1);
    let allowance = WASTE_PER_NODE * this.graph.kinds.length;
    for (const fault of faults) {
      const before = sensitiser.work;
      if (!sensitiser.add(this.faults[fault], LATER_TRIES)) allowance -= sensitiser.work - before;
      if (allowance < 0) break;
    }
  }

  /**
   * Fills the open inputs in 32 ways, and takes the filling whose detected faults are worth most. Half of the fillings
   * stay close to `old`. The simulator still has the pattern afterwards, in the lane returned.
   */
  finish(
    faults: Iterable<number>,
    worth: (fault: number) => number,
    old?: Pattern,
  ): { pattern: Pattern; lane: number } {
    const { simulator, graph } = this;
    const [cube, random] = [this.#cube, this.#random];
    simulateWords(simulator, (input) => {
      const literal = 2 * graph.inputs[input];
      if (!cube.isOpen(literal)) return cube.has(literal) ? -1 : 0;
      if (!old) return random();
      // Lane 0 keeps the old value. The rest of the lower half flip it one time in eight, and the upper half one in two.
      const flips = random() & ((random() & random()) | UPPER_HALF) & ~1;
      return old[input] ? ~flips : flips;
    });
    const scores = new Float64Array(LANES);
    const end = simulator.work + SCORING_PER_NODE * graph.kinds.length;
    for (const fault of faults) {
      if (simulator.work > end) break;
      let lanes = simulator.detects(this.faults[fault]);
      if (lanes === 0 || lanes === -1) continue;
      for (const gain = worth(fault); lanes !== 0; lanes &= lanes - 1) scores[lowestBit(lanes)] += gain;
    }
    const lane = scores.indexOf(Math.max(...scores));
    simulator.keep(1 << lane);
    return { pattern: patternIn(simulator, lane), lane };
  }
}

/** Test relaxation: takes from a whole pattern only the inputs that a fault's detection rests on. */
class Relaxer {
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
          // A node that is justified already costs least, and then a value that the cube has.
          const cost = seen.has(input >> 1) ? -2 : cube.has(input) ? -1 : control[input];
          if (reason < 0 || cost < least) [reason, least] = [input, cost];
        }
      }
      if (reason >= 0) stack.push(reason);
    }
  }
}
