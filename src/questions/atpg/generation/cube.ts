import { remember } from '../../../base/caches.js';
import { checkpoint } from '../../../base/deadline.js';
import { IntList, Lists } from '../../../base/lists.js';
import { propagatorFor } from '../../../compile/constraints.js';
import { Engine } from '../../../engine/engine.js';
import { Network, type Propagator } from '../../../engine/network.js';
import { Alphabet } from '../../../logic/alphabet.js';
import { type Domain, only } from '../../../logic/domain.js';
import { Gate, pinNames } from '../../../logic/gate.js';
import { AND, type AndGraph, type GraphLiteral, type StuckAt } from '../faults/and-graph.js';
import { FaultSimulator } from '../faults/fault-simulator.js';

const BITS = new Alphabet('bit', ['0', '1']);

/** The domain that a literal's node has where the literal is true. */
function domainOf(literal: GraphLiteral): Domain {
  return only(literal & 1 ? 0 : 1);
}

/** A test cube, or partial pattern: values that the good circuit must have, with all that the gates' rules imply. */
export class Cube {
  /** Has the cube's values in its first lane, during `follow`. */
  readonly simulator: FaultSimulator;
  readonly #engine: Engine;
  readonly #domains: Int32Array;
  /** The length of the trail with only the held inputs assumed, and how much of it the simulator has been told. */
  readonly #constants: number;
  #mirrored = 0;

  constructor(readonly graph: AndGraph) {
    this.simulator = new FaultSimulator(graph);
    this.#engine = new Engine(networkOf(graph));
    this.#domains = this.#engine.domains;
    this.#engine.enable();
    this.#engine.propagate();
    for (const literal of graph.held) this.assume(literal);
    this.#constants = this.size;
  }

  /** How many nodes are known. */
  get size(): number {
    return this.#engine.trail.length;
  }

  get work(): number {
    return this.#engine.work + this.simulator.work;
  }

  has(literal: GraphLiteral): boolean {
    return this.#domains[literal >> 1] === domainOf(literal);
  }

  isOpen(literal: GraphLiteral): boolean {
    return this.#domains[literal >> 1] === BITS.full;
  }

  /** The literal that became known when the cube had this size. */
  at(size: number): GraphLiteral {
    const node = this.#engine.trail.signal(size);
    return this.has(2 * node) ? 2 * node : 2 * node + 1;
  }

  /** Returns false on a conflict, which the caller must `undo`. */
  assume(literal: GraphLiteral): boolean {
    return this.#engine.assume(literal >> 1, domainOf(literal));
  }

  undo(size = this.#constants): void {
    while (this.#mirrored > size) this.simulator.set(this.at(--this.#mirrored), 0);
    this.#engine.undo(size);
  }

  /** Whether the cube detects a fault, whatever its open inputs are. */
  follow(fault: StuckAt, inspect?: (detected: number) => void): boolean {
    while (this.#mirrored < this.size) this.simulator.set(this.at(this.#mirrored++), 1);
    return this.simulator.follow(fault, 1, inspect) !== 0;
  }
}

const propagators = new Map<number, Propagator>();

function networkOf({ kinds, fanins }: AndGraph): Network {
  const constraints: Propagator[] = [];
  const [starts, nodes] = [new IntList(), new IntList()];
  starts.push(0);
  for (let node = 0; node < kinds.length; node++) {
    checkpoint();
    if (kinds[node] !== AND) continue;
    let shape = 1;
    for (let pin = fanins.starts[node]; pin < fanins.starts[node + 1]; pin++) {
      shape = 2 * shape + (fanins.items[pin] & 1);
      nodes.push(fanins.items[pin] >> 1);
    }
    nodes.push(node);
    starts.push(nodes.length);
    constraints.push(remember(propagators, shape, rulesOfAnd));
  }
  const domains = new Int32Array(kinds.length).fill(BITS.full);
  return new Network(domains, constraints, new Lists(starts.view(), nodes.view()), constraints.length);
}

/** After its leading 1, `shape` has a bit for each pin, which is set if the pin is negated. */
function rulesOfAnd(shape: number): Propagator {
  const negations = [...shape.toString(2).slice(1)].map(Number);
  const gate = Gate.tabulate('and', BITS, pinNames(negations.length), (inputs) =>
    Number(inputs.every((bit, pin) => bit !== negations[pin])),
  );
  return propagatorFor(gate, { kind: 'inclusion' });
}
