// SAT-based test generation, after Larrabee: a miter of the good and the faulty circuit, with a chain of differences that
// must lead from the fault to a sink. A model is a test, and a refutation proves that there is none.
//
// The miter starts as a small window around the fault. Values outside it are free and any difference that leaves it
// counts, so a refutation of a window holds for the whole circuit. A model counts only once the window is whole.

import type { Deadline } from '../../../base/deadline.js';
import { Marks } from '../../../base/lists.js';
import { Sat, type SatVerdict } from '../../../search/sat.js';
import {
  AND,
  type AndGraph,
  GRAPH_TRUE,
  type GraphLiteral,
  HIDDEN,
  INPUT,
  NodeQueue,
  OBSERVED,
  type StuckAt,
  UNKNOWN,
  withFault,
} from '../faults/and-graph.js';
import { OPEN, type Pattern } from '../patterns/pattern.js';

/** A redundant fault changes nothing. An untestable one could, but only where a tester cannot set or see it. */
export type NoTest = 'redundant' | 'untestable';

/** Most redundancy is local, and a formula costs more to write than to solve. So windows start small. */
const FIRST_WINDOW = 24;
const GROWTH = 12;
/** The search goes in slices of this many conflicts, never of time, so that every run finds the same test. */
const SLICE = 2000;

export class FaultProver {
  readonly #miter: FaultMiter;

  constructor(
    graph: AndGraph,
    readonly deadline: Deadline,
  ) {
    this.#miter = new FaultMiter(graph);
  }

  /** Returns nothing for a fault that takes long, unless it `persists`. */
  async decide(fault: StuckAt, persists: boolean, status?: () => string): Promise<Pattern | NoTest | undefined> {
    const test = await this.#ask(fault, 'test', persists, status);
    if (test !== 'unsatisfiable') return test === 'unknown' ? undefined : test;
    const difference = this.#miter.hasUnknowns ? await this.#ask(fault, 'difference', persists, status) : test;
    if (difference === 'unknown') return undefined;
    return difference === 'unsatisfiable' ? 'redundant' : 'untestable';
  }

  async #ask(
    fault: StuckAt,
    question: MiterGoal,
    persists: boolean,
    status?: () => string,
  ): Promise<Pattern | Exclude<SatVerdict, 'satisfiable'>> {
    const { deadline } = this;
    const miter = this.#miter;
    for (let window = FIRST_WINDOW; ; window *= GROWTH) {
      const sat = await Sat.open();
      try {
        miter.write(sat, fault, question, window);
        let verdict: SatVerdict;
        do {
          await deadline.yieldAndCheck(status);
          verdict = sat.attempt([], SLICE, deadline);
        } while (verdict === 'unknown' && persists && miter.isWhole);
        if (verdict === 'satisfiable' && miter.isWhole) return miter.patternIn(sat);
        if (verdict === 'unsatisfiable' || (verdict === 'unknown' && miter.isWhole)) return verdict;
      } finally {
        sat.close();
      }
    }
  }
}

/** Is there a test? Or can the fault make any difference, if unknown values are free and hidden sinks count? */
type MiterGoal = 'test' | 'difference';

/** The solver's literal that is always true. */
const ALWAYS = 1;

/** Each literal of the graph has one in the solver, which says that it is known to be true. */
class FaultMiter {
  /** Whether the latest formula has all that bears on the fault.  */
  isWhole = true;
  /** Whether it has an unknown value or a hidden sink, without which the two questions are one. */
  hasUnknowns = false;
  readonly #isTainted: Uint8Array;
  readonly #good: Int32Array;
  readonly #faulty: Int32Array;
  readonly #differs: Int32Array;
  readonly #inCone: Marks;
  readonly #inSupport: Marks;
  readonly #queue: NodeQueue;

  constructor(readonly graph: AndGraph) {
    const { kinds, fanins } = graph;
    const tainted = new Uint8Array(kinds.length);
    for (let node = 0; node < kinds.length; node++) {
      tainted[node] = Number(kinds[node] === UNKNOWN);
      for (let pin = fanins.starts[node]; pin < fanins.starts[node + 1]; pin++)
        tainted[node] |= tainted[fanins.items[pin] >> 1];
    }
    this.#isTainted = tainted;
    this.#good = new Int32Array(2 * kinds.length);
    this.#faulty = new Int32Array(2 * kinds.length);
    this.#differs = new Int32Array(kinds.length);
    this.#inCone = new Marks(kinds.length);
    this.#inSupport = new Marks(kinds.length);
    this.#queue = new NodeQueue(kinds.length);
  }

  /** Takes about `window` gates on either side of the fault.  */
  write(sat: Sat, fault: StuckAt, question: MiterGoal, window: number): void {
    const { kinds, fanins, fanouts } = this.graph;
    const [good, faulty, differs] = [this.#good, this.#faulty, this.#differs];
    this.isWhole = true;
    this.hasUnknowns = false;
    let variables = ALWAYS;
    const declare = (literals: Int32Array, node: number): void => {
      this.hasUnknowns ||= this.#isTainted[node] === 1;
      literals[2 * node] = node === 0 ? ALWAYS : ++variables;
      literals[2 * node + 1] = question === 'test' && this.#isTainted[node] ? ++variables : -literals[2 * node];
    };
    const define = (literals: Int32Array, node: number, read: (input: GraphLiteral) => number): void => {
      const reasons = [-literals[2 * node + 1]];
      for (let pin = fanins.starts[node]; pin < fanins.starts[node + 1]; pin++) {
        sat.add([-literals[2 * node], read(fanins.items[pin])]);
        reasons.push(read(fanins.items[pin] ^ 1));
      }
      sat.add(reasons);
    };

    const cone = this.#coneOf(fault, window);
    const support = [GRAPH_TRUE, fault.literal >> 1, ...cone];
    this.#inSupport.clear();
    for (const node of support) if (this.#inSupport.add(node)) declare(good, node);
    const readGood = (input: GraphLiteral): number => {
      if (this.#inSupport.add(input >> 1)) declare(good, support[support.push(input >> 1) - 1]);
      return good[input];
    };
    sat.add([ALWAYS]);
    for (let i = 0; i < support.length; i++) {
      const node = support[i];
      if (kinds[node] === UNKNOWN && question === 'test') for (const rail of [0, 1]) sat.add([-good[2 * node + rail]]);
      else if (kinds[node] === AND && i <= 3 * window) define(good, node, readGood);
      else if (kinds[node] === AND) this.isWhole = false;
    }
    withFault(this.graph, fault, () => {
      for (const node of cone) {
        declare(faulty, node);
        differs[node] = ++variables;
        define(faulty, node, (input) => (this.#inCone.has(input >> 1) ? faulty : good)[input]);
      }
    });
    sat.add([good[fault.literal]]);
    sat.add(this.#onward(fault.from, fault.to, question));
    for (const node of cone) {
      const [one, zero, not] = [2 * node, 2 * node + 1, -differs[node]];
      if (good[one] !== -good[zero]) sat.add([not, good[one], good[zero]]);
      sat.add([not, -good[one], faulty[zero]]);
      sat.add([not, -good[zero], faulty[one]]);
      sat.add([not, ...this.#onward(fanouts.starts[node], fanouts.starts[node + 1], question)]);
    }
  }

  /** The inputs in a model of the latest formula. */
  patternIn(sat: Sat): Pattern {
    const { inputs, kinds } = this.graph;
    const isSet = (node: number): boolean => kinds[node] === INPUT && this.#inSupport.has(node);
    return Uint8Array.from(inputs, (node) => (isSet(node) ? Number(sat.value(this.#good[2 * node])) : OPEN));
  }

  /** The first gates that a fault can reach, in order. */
  #coneOf({ from, to }: StuckAt, window: number): number[] {
    const { kinds, fanouts, owners } = this.graph;
    const queue = this.#queue;
    const cone: number[] = [];
    const enter = (first: number, end: number): void => {
      for (let i = first; i < end; i++)
        if (kinds[owners[fanouts.items[i]]] === AND) queue.add(owners[fanouts.items[i]]);
    };
    this.#inCone.clear();
    for (enter(from, to); queue.size > 0 && cone.length < window; ) {
      const node = queue.take();
      cone.push(node);
      this.#inCone.add(node);
      enter(fanouts.starts[node], fanouts.starts[node + 1]);
    }
    this.isWhole = queue.size === 0;
    queue.clear();
    return cone;
  }

  /** The ways in which a difference on some pins can go on. */
  #onward(from: number, to: number, question: MiterGoal): number[] {
    const { kinds, fanouts, owners } = this.graph;
    const ways: number[] = [];
    for (let i = from; i < to; i++) {
      const reader = owners[fanouts.items[i]];
      const kind = kinds[reader];
      this.hasUnknowns ||= kind === HIDDEN;
      if (this.#inCone.has(reader)) ways.push(this.#differs[reader]);
      else if (kind === AND || kind === OBSERVED || (kind === HIDDEN && question === 'difference')) ways.push(ALWAYS);
    }
    return ways;
  }
}
