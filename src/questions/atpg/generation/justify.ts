import { AND, type GraphLiteral, INPUT } from '../faults/and-graph.js';
import type { Costs } from './costs.js';
import type { Cube } from './cube.js';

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
export function justify(cube: Cube, { control }: Costs, from: number, backtracks: number): boolean {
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
