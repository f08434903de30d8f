// Values that are certain although three-valued simulation shows `x`, because unknowns cancel: `or(u, not(u))` is 1.
//
// One pattern is simulated under 31 *fillings* of the unknowns, a lane each. A value that differs between two lanes is
// not certain, and that settles nearly all. The SAT solver confirms the rest, by failing to find a filling against it.
// Lane 0 keeps the unknowns as `x`, so that the solver gets only the gates that they bear on.
//
// An input that the pattern leaves open stays `x` in every lane.

import { hasBit } from '../../../base/bits.js';
import { remember } from '../../../base/caches.js';
import { Deadline } from '../../../base/deadline.js';
import { randomWords } from '../../../base/random.js';
import { Sat, type SatVerdict } from '../../../search/sat.js';
import { type Pattern, simulateFillings } from '../patterns/pattern.js';
import {
  AND,
  type AndGraph,
  type GraphLiteral,
  HIDDEN,
  nodesOfKind,
  OBSERVED,
  type StuckAt,
  shownBy,
  taintsOf,
  UNKNOWN,
  withFault,
} from './and-graph.js';
import { FaultSimulator } from './fault-simulator.js';

/** The unknowns that are 1. The others are 0. */
export type Filling = ReadonlySet<number>;

/** A sink with a value, as the literal of the sink's node that is true. */
export type Showing = GraphLiteral;

/** All lanes but the first. Of these, the first has every unknown at 0, and the second at 1. */
const FILLED = ~1;
const ALL_ZERO = 2;
const ALL_ONE = 4;
const SLICE = 2000;

export class Certainty {
  readonly unknowns: readonly number[];
  /** The observed sinks that an unknown leads to. */
  readonly #sinks: readonly number[];
  readonly #fillings: Int32Array;
  /** To this one, only the sinks with a certain value are observed. */
  readonly #good: FaultSimulator;
  readonly #faulty: FaultSimulator;
  #pattern: Pattern = new Uint8Array();
  #certain: Showing[] = [];

  /** Nothing where no unknown leads to an output, since simulation then tells all. */
  static async of(graph: AndGraph): Promise<Certainty | undefined> {
    return tainted(graph).length > 0 ? new Certainty(graph, await Sat.opener()) : undefined;
  }

  /** For code that cannot wait for the solver to load. It finds all that is certain, and rarely a little more. */
  static unconfirmed(graph: AndGraph): Certainty | undefined {
    return tainted(graph).length > 0 ? new Certainty(graph) : undefined;
  }

  private constructor(
    readonly graph: AndGraph,
    private readonly openSolver?: () => Sat,
  ) {
    const random = randomWords(0x3c6ef372);
    this.unknowns = nodesOfKind(graph, UNKNOWN);
    this.#sinks = tainted(graph);
    this.#fillings = Int32Array.from(this.unknowns, () => (random() & ~ALL_ZERO) | ALL_ONE);
    this.#good = new FaultSimulator({ ...graph, kinds: graph.kinds.slice() });
    this.#faulty = new FaultSimulator(graph);
  }

  /** Takes up a pattern, and returns the certain values of the sinks that an unknown leads to. */
  load(pattern: Pattern, deadline?: Deadline): readonly Showing[] {
    const simulator = this.#good;
    this.#pattern = pattern;
    this.#simulate(simulator, pattern);
    this.#certain = this.#sinks
      .flatMap((sink) => [2 * sink, 2 * sink + 1])
      .filter((showing) => this.#isCertain(simulator, showing, deadline));
    for (const sink of this.#sinks) simulator.graph.kinds[sink] = HIDDEN;
    for (const showing of this.#certain) simulator.graph.kinds[showing >> 1] = OBSERVED;
    return this.#certain;
  }

  /** Under the loaded pattern: a certain value behind an unknown, whose opposite a fault makes certain. */
  upsetBy(fault: StuckAt, deadline?: Deadline): Showing | undefined {
    if (this.#good.detects(fault) !== FILLED) return undefined;
    return withFault(this.graph, fault, () => {
      this.#simulate(this.#faulty, this.#pattern);
      return this.#certain.find((showing) => this.#isCertain(this.#faulty, showing ^ 1, deadline));
    });
  }

  /** A filling under which a sink lacks a value in the good circuit, or has it in the faulty one. */
  fillingAgainst(pattern: Pattern, showing: Showing, fault: StuckAt, deadline: Deadline): Filling | undefined {
    const against = (wanted: Showing): Filling | undefined => {
      this.#simulate(this.#faulty, pattern);
      return this.#refute(this.#faulty.good, this.#literalOf(wanted), deadline);
    };
    return against(showing) ?? withFault(this.graph, fault, () => against(showing ^ 1));
  }

  #literalOf(showing: Showing): GraphLiteral {
    return shownBy(this.graph, showing >> 1) ^ (showing & 1);
  }

  #simulate(simulator: FaultSimulator, pattern: Pattern): void {
    for (const [i, node] of this.unknowns.entries()) {
      simulator.set(2 * node, this.#fillings[i] & FILLED);
      simulator.set(2 * node + 1, ~this.#fillings[i] & FILLED);
    }
    simulateFillings(simulator, pattern, FILLED);
  }

  #isCertain({ good }: FaultSimulator, showing: Showing, deadline?: Deadline): boolean {
    const literal = this.#literalOf(showing);
    return (good[literal] & FILLED) === FILLED && !(this.openSolver && this.#refute(good, literal, deadline));
  }

  /** A filling that makes a literal false. */
  #refute(planes: Int32Array, root: GraphLiteral, deadline = new Deadline()): Filling | undefined {
    if (hasBit(planes[root], 0)) return undefined;
    const { kinds, fanins } = this.graph;
    const sat = (this.openSolver as () => Sat)();
    try {
      const variables = new Map([[0, 1]]);
      const read = (literal: GraphLiteral): number => {
        if (hasBit(planes[literal] | planes[literal ^ 1], 0)) return hasBit(planes[literal], 0) ? 1 : -1;
        const variable = remember(variables, literal >> 1, () => variables.size + 1);
        return literal & 1 ? -variable : variable;
      };
      sat.add([1]);
      sat.add([-read(root)]);
      for (const [node, variable] of variables) {
        if (kinds[node] !== AND) continue;
        const inputs = Array.from(fanins.at(node), read);
        for (const input of inputs) sat.add([-variable, input]);
        sat.add([variable, ...inputs.map((input) => -input)]);
      }
      let verdict: SatVerdict = 'unknown';
      while (verdict === 'unknown') verdict = sat.attempt([], SLICE, deadline);
      if (verdict === 'unsatisfiable') return undefined;
      return new Set(this.unknowns.filter((node) => variables.has(node) && sat.value(read(2 * node))));
    } finally {
      sat.close();
    }
  }
}

function tainted(graph: AndGraph): number[] {
  const taints = taintsOf(graph);
  return nodesOfKind(graph, OBSERVED).filter((sink) => taints[sink]);
}
