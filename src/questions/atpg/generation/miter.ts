// The clauses of a miter of the good and the faulty circuit, after Larrabee, with a chain of differences that must lead
// from the fault to a sink.
//
// It covers a window around the fault. Values outside it are free and any difference that leaves it counts, so a
// refutation of a window holds for the whole circuit. A model counts only once the window is whole.

import { Marks } from '../../../base/lists.js';
import type { Sat } from '../../../search/sat.js';
import {
  AND,
  type AndGraph,
  GRAPH_TRUE,
  type GraphLiteral,
  HIDDEN,
  NodeQueue,
  OBSERVED,
  type StuckAt,
  shownBy,
  taintsOf,
  UNKNOWN,
  withFault,
} from '../faults/and-graph.js';
import type { Filling, Showing } from '../faults/certainty.js';
import { FaultSimulator } from '../faults/fault-simulator.js';
import { OPEN, type Pattern } from '../patterns/pattern.js';

/**
 * - `test`: is there a pattern that detects the fault in three-valued simulation?
 * - `certain`: is there one that detects it at one sink, with one value, under each of some fillings of the unknowns?
 * - `difference`: can it change anything, if the unknowns and the held inputs are free, and hidden sinks count?
 */
export type MiterGoal = 'test' | 'certain' | 'difference';

/** How many gates a miter takes after the fault, and how many more of those that they read. */
export interface MiterWindow {
  readonly ahead: number;
  readonly behind: number;
}

/** The solver's literal that is always true. */
const ALWAYS = 1;

/** Each literal of the graph has one in the solver, which says that it is known to be true. */
export class FaultMiter {
  /** Whether the latest formula has all that bears on the fault. */
  isWhole = true;
  /** Whether it has an unknown; and whether it has a hidden sink or a held value. With neither, the goals are one. */
  hasUnknowns = false;
  hasLimits = false;
  readonly #isTainted: Uint8Array;
  /** The literals that the held inputs make true. */
  readonly #isHeld: Uint8Array;
  readonly #good: Int32Array;
  readonly #faulty: Int32Array;
  readonly #differs: Int32Array;
  readonly #inCone: Marks;
  readonly #inSupport: Marks;
  readonly #queue: NodeQueue;

  #sat!: Sat;
  #fault!: StuckAt;
  #goal: MiterGoal = 'test';
  #variables = ALWAYS;
  /** The gates that have a faulty copy, and the nodes that have a good one, of which the first are `#defined`. */
  #cone: number[] = [];
  #support: number[] = [];
  #defined = 0;
  /** For `certain`: the variable that chooses each sink and value. */
  readonly #choices = new Map<Showing, number>();

  constructor(readonly graph: AndGraph) {
    const { kinds } = graph;
    this.#isTainted = taintsOf(graph);
    this.#isHeld = heldLiterals(graph);
    this.#good = new Int32Array(2 * kinds.length);
    this.#faulty = new Int32Array(2 * kinds.length);
    this.#differs = new Int32Array(kinds.length);
    this.#inCone = new Marks(kinds.length);
    this.#inSupport = new Marks(kinds.length);
    this.#queue = new NodeQueue(kinds.length);
  }

  /** For `certain`, the caller then adds the fillings. */
  write(sat: Sat, fault: StuckAt, goal: MiterGoal, { ahead, behind }: MiterWindow): void {
    [this.#sat, this.#fault, this.#goal, this.#variables] = [sat, fault, goal, ALWAYS];
    this.hasLimits = false;
    this.#findCone(ahead);
    this.#findSupport(ahead + behind);
    this.hasUnknowns = this.#support.some((node) => this.#isTainted[node]);
    sat.add([ALWAYS]);
    this.#addGood((node) => goal !== 'certain' || !this.#isTainted[node]);
    if (goal !== 'certain') this.#addFaulty();
    else this.#addChoices();
  }

  /** Adds another copy of all that the unknowns bear on, in which the chosen sink must show the fault too. */
  addFilling(filling: Filling): void {
    const { graph } = this;
    this.#addGood((node) => this.#isTainted[node] === 1);
    for (const node of this.#support)
      if (graph.kinds[node] === UNKNOWN) this.#sat.add([this.#good[2 * node + Number(!filling.has(node))]]);
    this.#addFaulty();
    for (const [showing, chosen] of this.#choices)
      this.#sat.add([-chosen, this.#good[shownBy(graph, showing >> 1) ^ (showing & 1)]]);
    withFault(graph, this.#fault, () => {
      for (const [showing, chosen] of this.#choices)
        this.#sat.add([-chosen, -this.#readFaulty(shownBy(graph, showing >> 1) ^ (showing & 1))]);
    });
  }

  /** The inputs in a model of the latest formula. */
  pattern(): Pattern {
    return Uint8Array.from(this.graph.inputs, (node) => {
      if (this.#inSupport.has(node)) return Number(this.#sat.value(this.#good[2 * node]));
      return this.#isHeld[2 * node] ? 1 : this.#isHeld[2 * node + 1] ? 0 : OPEN;
    });
  }

  /** The sink that a model has chosen, with its value in the good circuit. */
  showing(): Showing {
    return ([...this.#choices].find(([, chosen]) => this.#sat.value(chosen)) as [Showing, number])[0];
  }

  /** The first gates that the fault can reach, in order. */
  #findCone(window: number): void {
    const { kinds, fanouts, owners } = this.graph;
    const queue = this.#queue;
    const cone: number[] = [];
    const enter = (first: number, end: number): void => {
      for (let i = first; i < end; i++)
        if (kinds[owners[fanouts.items[i]]] === AND) queue.add(owners[fanouts.items[i]]);
    };
    this.#inCone.clear();
    for (enter(this.#fault.from, this.#fault.to); queue.size > 0 && cone.length < window; ) {
      const node = queue.take();
      cone.push(node);
      this.#inCone.add(node);
      enter(fanouts.starts[node], fanouts.starts[node + 1]);
    }
    this.isWhole = queue.size === 0;
    queue.clear();
    this.#cone = cone;
  }

  /** The cone and what it reads, breadth first. */
  #findSupport(most: number): void {
    const { kinds, fanins } = this.graph;
    this.#inSupport.clear();
    const support = [GRAPH_TRUE, this.#fault.literal >> 1, ...this.#cone].filter((node) => this.#inSupport.add(node));
    for (let i = 0; i < support.length; i++) {
      const node = support[i];
      if (i > most) this.isWhole &&= kinds[node] !== AND;
      else
        for (let pin = fanins.starts[node]; pin < fanins.starts[node + 1]; pin++)
          if (this.#inSupport.add(fanins.items[pin] >> 1)) support.push(fanins.items[pin] >> 1);
    }
    [this.#support, this.#defined] = [support, most + 1];
  }

  #addGood(isWanted: (node: number) => boolean): void {
    const { kinds } = this.graph;
    const [sat, good] = [this.#sat, this.#good];
    const read = (input: GraphLiteral): number => good[input];
    for (const node of this.#support) if (isWanted(node)) this.#declare(good, node);
    for (const [i, node] of this.#support.entries()) {
      if (!isWanted(node)) continue;
      if (kinds[node] === AND && i < this.#defined) this.#define(good, node, read);
      if (kinds[node] === UNKNOWN && this.#goal === 'test')
        for (const rail of [0, 1]) sat.add([-good[2 * node + rail]]);
      if (this.#goal === 'difference' || !(this.#isHeld[2 * node] || this.#isHeld[2 * node + 1])) continue;
      this.hasLimits = true;
      sat.add([good[2 * node + this.#isHeld[2 * node + 1]]]);
    }
  }

  #addFaulty(): void {
    const { fanouts } = this.graph;
    const [sat, fault, good, faulty, differs] = [this.#sat, this.#fault, this.#good, this.#faulty, this.#differs];
    const read = (input: GraphLiteral): number => this.#readFaulty(input);
    withFault(this.graph, fault, () => {
      for (const node of this.#cone) {
        this.#declare(faulty, node);
        differs[node] = ++this.#variables;
        this.#define(faulty, node, read);
      }
    });
    sat.add([good[fault.literal]]);
    sat.add(this.#onward(fault.from, fault.to));
    for (const node of this.#cone) {
      const [one, zero, not] = [2 * node, 2 * node + 1, -differs[node]];
      if (good[one] !== -good[zero]) sat.add([not, good[one], good[zero]]);
      sat.add([not, -good[one], faulty[zero]]);
      sat.add([not, -good[zero], faulty[one]]);
      sat.add([not, ...this.#onward(fanouts.starts[node], fanouts.starts[node + 1])]);
    }
  }

  /** Only a whole window has all the sinks to choose from. */
  #addChoices(): void {
    const { kinds, fanouts, owners } = this.graph;
    this.#choices.clear();
    if (!this.isWhole) return;
    const pins = [
      fanouts.items.subarray(this.#fault.from, this.#fault.to),
      ...this.#cone.map((node) => fanouts.at(node)),
    ];
    for (const sink of pins.flatMap((some) => Array.from(some, (pin) => owners[pin])))
      if (kinds[sink] === OBSERVED) this.#choices.set(2 * sink, ++this.#variables).set(2 * sink + 1, ++this.#variables);
    this.#sat.add([...this.#choices.values()]);
  }

  #readFaulty(input: GraphLiteral): number {
    return (this.#inCone.has(input >> 1) ? this.#faulty : this.#good)[input];
  }

  #declare(literals: Int32Array, node: number): void {
    literals[2 * node] = node === 0 ? ALWAYS : ++this.#variables;
    literals[2 * node + 1] = this.#goal === 'test' && this.#isTainted[node] ? ++this.#variables : -literals[2 * node];
  }

  #define(literals: Int32Array, node: number, read: (input: GraphLiteral) => number): void {
    const { starts, items } = this.graph.fanins;
    const reasons = [-literals[2 * node + 1]];
    for (let pin = starts[node]; pin < starts[node + 1]; pin++) {
      this.#sat.add([-literals[2 * node], read(items[pin])]);
      reasons.push(read(items[pin] ^ 1));
    }
    this.#sat.add(reasons);
  }

  /** The ways in which a difference on some pins can go on. */
  #onward(from: number, to: number): number[] {
    const { kinds, fanouts, owners } = this.graph;
    const ways: number[] = [];
    for (let i = from; i < to; i++) {
      const reader = owners[fanouts.items[i]];
      const kind = kinds[reader];
      this.hasLimits ||= kind === HIDDEN;
      if (this.#inCone.has(reader)) ways.push(this.#differs[reader]);
      else if (kind === AND || kind === OBSERVED || (kind === HIDDEN && this.#goal === 'difference')) ways.push(ALWAYS);
    }
    return ways;
  }
}

/** With these as facts, a small window knows of a held pin that is far away. */
function heldLiterals(graph: AndGraph): Uint8Array {
  if (graph.held.length === 0) return new Uint8Array(2 * graph.kinds.length);
  const simulator = new FaultSimulator(graph);
  for (const literal of graph.held) simulator.set(literal, 1);
  simulator.run();
  return Uint8Array.from(simulator.good, (lanes, literal) => (literal === GRAPH_TRUE ? 0 : lanes & 1));
}
