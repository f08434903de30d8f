// Parallel-pattern single-fault propagation (PPSFP): one fault at a time, on 32 patterns, each in a lane of a word.
//
// Values are dual-rail. A literal's word has the lanes in which it is known to be true, so a node is unknown where neither
// of its two literals has the lane. A pattern detects a fault if an observed sink is known in both circuits, and differs.
//
// Only the nodes that a fault changes are evaluated, in topological order. When the fault effect passes through a single
// node, a dominator, that node's cached observability is reused. Between calls, `faulty` equals `good`.

import { IntList, Marks, NONE } from '../../../base/lists.js';
import {
  AND,
  type AndGraph,
  GRAPH_TRUE,
  type GraphLiteral,
  NodeQueue,
  nodesOfKind,
  OBSERVED,
  type StuckAt,
  UNKNOWN,
  withFault,
} from './and-graph.js';

/** A simulator to which every unknown has one value, 0 or 1. */
export function filledWith(value: number, graph: AndGraph): FaultSimulator {
  const simulator = new FaultSimulator(graph);
  for (const node of nodesOfKind(graph, UNKNOWN)) simulator.set(2 * node + 1 - value, -1);
  return simulator;
}

export class FaultSimulator {
  readonly good: Int32Array;

  readonly faulty: Int32Array;
  /** The sink that showed the latest fault. */
  sink = NONE;
  /** How many gates have been evaluated: a measure of work that is the same on every machine. */
  work = 0;

  readonly #queue: NodeQueue;
  readonly #changed = new IntList();
  /** The lanes that hold a pattern, and those in which the present fault is not yet detected. */
  #lanes = -1;
  #open = 0;
  /** For the nodes in `#traced`: the lanes in which a sink shows that the node has flipped. */
  readonly #observable: Int32Array;
  readonly #traced: Marks;
  /** The one node that an effect has narrowed to, and the lanes in which it flipped. */
  #dominator = NONE;
  #dominatorLanes = 0;
  readonly #pending = new IntList();

  constructor(readonly graph: AndGraph) {
    const nodeCount = graph.kinds.length;
    this.good = new Int32Array(2 * nodeCount);
    this.faulty = new Int32Array(2 * nodeCount);
    this.good[GRAPH_TRUE] = this.faulty[GRAPH_TRUE] = -1;
    this.#queue = new NodeQueue(nodeCount);
    this.#observable = new Int32Array(nodeCount);
    this.#traced = new Marks(nodeCount);
  }

  /** Says in which lanes a literal is true. For the inputs, before `run`; or for every node, before `follow`. */
  set(literal: GraphLiteral, lanes: number): void {
    this.good[literal] = this.faulty[literal] = lanes;
  }

  /** Works out the good circuit from its inputs. Only `lanes` count from here on. */
  run(lanes = -1): void {
    const { kinds } = this.graph;
    for (let node = 1; node < kinds.length; node++) if (kinds[node] === AND) this.#evaluate(node);
    this.good.set(this.faulty);
    this.#lanes = lanes;
    this.#traced.clear();
  }

  /** Ignores all other lanes from here on. */
  keep(lanes: number): void {
    this.#lanes &= lanes;
  }

  /** The lanes that detect a fault. */
  detects({ literal, from, to }: StuckAt): number {
    const active = this.good[literal] & this.#lanes;
    if (active === 0) return 0;
    const { fanins, fanouts, owners, kinds } = this.graph;
    const node = literal >> 1;
    if (from === fanouts.starts[node] && to === fanouts.starts[node + 1]) return active & this.#observability(node);
    if (to - from > 1) return this.follow({ literal, from, to }, active);
    const pin = fanouts.items[from];
    const reader = owners[pin];
    if (kinds[reader] !== AND) return kinds[reader] === OBSERVED ? active : 0;
    let passed = active;
    for (let i = fanins.starts[reader]; i < fanins.starts[reader + 1]; i++)
      if (i !== pin) passed &= this.good[fanins.items[i]];
    return passed && passed & this.#observability(reader);
  }

  /** Like `detects`, by simulating the faulty circuit. `inspect` sees it: as far as `sink`, if all lanes detect it. */
  follow(fault: StuckAt, lanes: number, inspect?: (detected: number) => void): number {
    return withFault(this.graph, fault, () => {
      this.#open = lanes;
      this.#wake(fault.from, fault.to, this.good[fault.literal]);
      this.#propagate(false);
      const detected = lanes & ~this.#open;
      inspect?.(detected);
      this.#restore();
      return detected;
    });
  }

  /** The lanes in which flipping a node shows at a sink. Each dominator on the way gets its own result cached too. */
  #observability(first: number): number {
    if (this.#traced.has(first)) return this.#observable[first];
    const { good, faulty, graph } = this;
    const pending = this.#pending;
    let node = first;
    for (; node !== NONE && this.#traced.add(node); node = this.#dominator) {
      const known = (good[2 * node] | good[2 * node + 1]) & this.#lanes;
      faulty[2 * node] = good[2 * node + 1];
      faulty[2 * node + 1] = good[2 * node];
      this.#changed.push(node);
      this.#open = known;
      this.#wake(graph.fanouts.starts[node], graph.fanouts.starts[node + 1], known);
      this.#propagate(true);
      this.#restore();
      this.#observable[node] = known & ~this.#open;
      pending.push(node);
      pending.push(this.#dominatorLanes);
    }
    let beyond = node === NONE ? 0 : this.#observable[node];
    for (; pending.length > 0; pending.length -= 2) {
      const before = pending.items[pending.length - 2];
      beyond = this.#observable[before] |= pending.items[pending.length - 1] & beyond;
    }
    return beyond;
  }

  #propagate(stopsAtDominator: boolean): void {
    const { good, faulty } = this;
    const { starts } = this.graph.fanouts;
    const queue = this.#queue;
    this.#dominator = NONE;
    while (queue.size > 0 && this.#open !== 0) {
      const node = queue.take();
      const one = 2 * node;
      this.#evaluate(node);
      this.#changed.push(node);
      if ((((good[one] ^ faulty[one]) | (good[one + 1] ^ faulty[one + 1])) & this.#open) === 0) continue;
      const flipped = (good[one] & faulty[one + 1]) | (good[one + 1] & faulty[one]);
      if (stopsAtDominator && queue.size === 0) {
        this.#dominatorLanes = flipped & this.#open;
        this.#dominator = this.#dominatorLanes === 0 ? NONE : node;
      } else this.#wake(starts[node], starts[node + 1], flipped);
    }
  }

  /** Passes a change on to some pins. In the lanes `flipped`, it is from one known value to the other. */
  #wake(from: number, to: number, flipped: number): void {
    const { fanouts, owners, kinds } = this.graph;
    for (let i = from; i < to; i++) {
      const reader = owners[fanouts.items[i]];
      if (kinds[reader] === AND) this.#queue.add(reader);
      else if (kinds[reader] === OBSERVED && (flipped & this.#open) !== 0) {
        this.#open &= ~flipped;
        this.sink = reader;
      }
    }
  }

  #evaluate(node: number): void {
    const { faulty } = this;
    const { starts, items } = this.graph.fanins;
    let ones = -1;
    let zeros = 0;
    for (let pin = starts[node]; pin < starts[node + 1]; pin++) {
      ones &= faulty[items[pin]];
      zeros |= faulty[items[pin] ^ 1];
    }
    faulty[2 * node] = ones;
    faulty[2 * node + 1] = zeros;
    this.work++;
  }

  #restore(): void {
    const { good, faulty } = this;
    const changed = this.#changed;
    while (changed.length > 0) {
      const one = 2 * changed.items[--changed.length];
      faulty[one] = good[one];
      faulty[one + 1] = good[one + 1];
    }
    this.#queue.clear();
  }
}
