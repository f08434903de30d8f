import { lowestBit } from '../../../base/bits.js';
import { randomWords } from '../../../base/random.js';
import type { AndGraph, GraphLiteral, StuckAt } from '../faults/and-graph.js';
import { FaultSimulator } from '../faults/fault-simulator.js';
import { LANES, type Pattern, patternIn, simulate, simulateWords } from '../patterns/pattern.js';
import { costsOf } from './costs.js';
import { Cube } from './cube.js';
import { Relaxer } from './relaxer.js';
import { Sensitiser } from './sensitiser.js';

/** How many paths are tried for the fault that a pattern starts from, and for each that joins it. */
const FIRST_TRIES = 6;
const LATER_TRIES = 1;
/** The work that a pattern may spend on faults that fail to join it, for each node of the graph. */
const WASTE_PER_NODE = 5;
/** The work on choosing a filling, likewise. In a deep circuit, an effect dies far sooner in one lane than in all. */
const SCORING_PER_NODE = 8;

/** Makes one pattern at a time: from a first test, with as many more faults as fit, and the best of 32 fillings. */
export class PatternBuilder {
  readonly simulator: FaultSimulator;
  readonly #cube: Cube;
  readonly #sensitiser: Sensitiser;
  readonly #relaxer: Relaxer;
  readonly #random = randomWords(0x51ed270b);

  constructor(
    readonly graph: AndGraph,
    readonly faults: readonly StuckAt[],
    /** What a pattern is to keep false, wherever its first test allows. */
    readonly hazards: readonly GraphLiteral[],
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

  /** Starts a pattern with what another needs to detect some faults. */
  startFrom(pattern: Pattern, faults: Iterable<number>): void {
    this.#cube.undo();
    simulate(this.simulator, [pattern]);
    for (const fault of faults) this.#relaxer.add(this.faults[fault]);
  }

  /** The inputs that the pattern has so far. The others are `open`. */
  inputs(open: number): Pattern {
    const cube = this.#cube;
    return Uint8Array.from(this.graph.inputs, (node) => (cube.isOpen(2 * node) ? open : Number(cube.has(2 * node))));
  }

  /** Rules the hazards out, and then adds tests for those of some faults that fit, in their order. */
  extend(faults: Iterable<number>): void {
    const sensitiser = this.#sensitiser;
    for (const hazard of this.hazards) sensitiser.require(hazard ^ 1);
    let allowance = WASTE_PER_NODE * this.graph.kinds.length;
    for (const fault of faults) {
      const before = sensitiser.work;
      if (!sensitiser.add(this.faults[fault], LATER_TRIES)) allowance -= sensitiser.work - before;
      if (allowance < 0) break;
    }
  }

  /**
   * Fills the open inputs in 32 ways, and takes the one that detects the most worth of some faults. Half of them stay
   * close to `old`. The simulator still has the pattern afterwards, in the lane returned.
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
      return (old[input] ? -1 : 0) ^ (random() & ~1 & ((random() & random()) | 0xffff0000));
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
