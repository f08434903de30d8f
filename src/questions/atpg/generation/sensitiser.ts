// Single-path sensitisation: activate the fault, set the side inputs of one path to a sink, and justify those values by
// labelling, while the gates' rules do the implications. It gives up after a few backtracks, which proves nothing.
// A success is confirmed by fault simulation.

import { AND, type GraphLiteral, INPUT, type StuckAt } from '../faults/and-graph.js';
import type { Cube } from './cube.js';
import { type Costs, Paths } from './paths.js';

const BACKTRACKS = 8;
const MAX_REPAIRS = 4;
const SUCCESS = -1;

export class Sensitiser {
  readonly #paths: Paths;

  constructor(
    readonly cube: Cube,
    readonly costs: Costs,
  ) {
    this.#paths = new Paths(cube, costs);
  }

  get work(): number {
    return this.cube.work + this.#paths.work;
  }

  /** Adds a test for a fault to the cube, trying up to `tries` paths. A failure leaves the cube as it was. */
  add(fault: StuckAt, tries: number): boolean {
    const { cube } = this;
    if (cube.has(fault.literal ^ 1)) return false;
    const paths = this.#paths;
    paths.banned.clear();
    let path = paths.find(fault);
    if (!path) return false;
    if (cube.has(fault.literal) && cube.follow(fault)) return true;
    const start = cube.size;
    if (cube.assume(fault.literal)) {
      const activated = cube.size;
      for (let left = tries; path; path = --left > 0 ? paths.find(fault) : undefined) {
        const obstacle = this.#open(fault, path, start);
        if (obstacle === SUCCESS) return true;
        paths.banned.add(obstacle);
        cube.undo(activated);
      }
    }
    cube.undo(start);
    return false;
  }

  /** Makes a literal true, if that is quickly done. */
  require(literal: GraphLiteral): void {
    const { cube, costs } = this;
    const start = cube.size;
    if (!cube.assume(literal) || !justify(cube, costs, start, BACKTRACKS)) cube.undo(start);
  }

  /** Returns the pin to blame for a failure. */
  #open(fault: StuckAt, path: readonly number[], start: number): number {
    const { cube, costs } = this;
    const { fanins, owners } = cube.graph;
    for (const pin of path) {
      for (let side = fanins.starts[owners[pin]]; side < fanins.starts[owners[pin] + 1]; side++) {
        const literal = fanins.items[side];
        if (side === pin || cube.has(literal)) continue;
        if (cube.isOpen(literal) ? !cube.assume(literal) : !this.#paths.mayFlip(side)) return pin;
      }
    }
    // So far only the good circuit is set. Where the effect meets the path again, the faulty one may need more.
    let obstacle = path[path.length - 1];
    for (let repairs = 0, from = start; repairs <= MAX_REPAIRS && justify(cube, costs, from, BACKTRACKS); repairs++) {
      const needs: GraphLiteral[] = [];
      const inspect = (detected: number): void => {
        if (!detected) obstacle = this.#diagnose(path, needs) ?? obstacle;
      };
      if (cube.follow(fault, inspect)) return SUCCESS;
      from = cube.size;
      if (needs.length === 0 || !needs.every((literal) => cube.assume(literal))) break;
    }
    return obstacle;
  }

  /** Lists what would settle the path's side inputs in the faulty circuit, or else returns the pin that is blocked. */
  #diagnose(path: readonly number[], needs: GraphLiteral[]): number | undefined {
    const { fanins, owners } = this.cube.graph;
    const { faulty } = this.cube.simulator;
    for (const pin of path) {
      for (let side = fanins.starts[owners[pin]]; side < fanins.starts[owners[pin] + 1]; side++) {
        const literal = fanins.items[side];
        if (side === pin || faulty[literal] & 1) continue;
        if (faulty[literal ^ 1] & 1) return needs.length === 0 ? pin : undefined;
        needs.push(this.#backtrace(literal));
      }
    }
    return undefined;
  }

  /** From a literal that is unknown in the faulty circuit to one that is open in the good circuit too. */
  #backtrace(wanted: GraphLiteral): GraphLiteral {
    const { cube, costs } = this;
    const { faulty } = cube.simulator;
    let literal = wanted;
    while (!cube.isOpen(literal)) {
      const unknown = cube.graph.fanins.at(literal >> 1).filter((input) => !((faulty[input] | faulty[input ^ 1]) & 1));
      const negation = literal & 1;
      literal =
        unknown.reduce((a, b) => (costs.control[b ^ negation] < costs.control[a ^ negation] ? b : a)) ^ negation;
    }
    return literal;
  }
}

/** A gate that must be false, and the inputs still to try for that, the cheapest last. */
interface Choice {
  readonly position: number;
  readonly size: number;
  readonly untried: GraphLiteral[];
}

/**
 * Labels inputs until every value that a cube has gained since it had the size `from` follows from them. Only the
 * gates that are false for no reason yet are labelled, so that most inputs stay open for other faults.
 */
function justify(cube: Cube, { control }: Costs, from: number, backtracks: number): boolean {
  const { kinds, fanins } = cube.graph;
  const choices: Choice[] = [];
  for (let position = from, left = backtracks; position < cube.size; position++) {
    const literal = cube.at(position);
    const node = literal >> 1;
    if (kinds[node] === INPUT || (kinds[node] === AND && (literal === 2 * node || hasFalseInput(cube, node)))) continue;
    const untried: GraphLiteral[] = [];
    for (let pin = fanins.starts[node]; pin < fanins.starts[node + 1]; pin++) {
      const reason = fanins.items[pin] ^ 1;
      if (cube.isOpen(reason) && control[reason] < Infinity) untried.push(reason);
    }
    choices.push({ position, size: cube.size, untried: untried.sort((a, b) => control[b] - control[a]) });
    for (;;) {
      while (choices.at(-1)?.untried.length === 0) choices.pop();
      const choice = choices.at(-1);
      if (!choice) return false;
      cube.undo(choice.size);
      if (choice.position < position && left-- === 0) return false;
      position = choice.position;
      if (cube.assume(choice.untried.pop() as GraphLiteral)) break;
    }
  }
  return true;
}

function hasFalseInput(cube: Cube, node: number): boolean {
  const { starts, items } = cube.graph.fanins;
  for (let pin = starts[node]; pin < starts[node + 1]; pin++) if (cube.has(items[pin] ^ 1)) return true;
  return false;
}
