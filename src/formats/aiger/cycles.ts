import { InputError } from '../../source/diagnostic.js';
import type { AigerRow } from './graph.js';

/** The format allows gates in any order, but in no loop. */
export function refuseCycles(ands: readonly AigerRow[]): void {
  // Nearly every writer numbers a gate above its inputs, which rules a loop out.
  if (ands.every(({ literals: [own, left, right] }) => own > left && own > right)) return;
  const unfinished = new Map(ands.map((row) => [row.literals[0] >> 1, row]));
  const onPath = new Set<AigerRow>();
  for (const start of unfinished.values()) {
    for (const path = [start]; path.length > 0; ) {
      const row = path[path.length - 1];
      const [own, left, right] = row.literals;
      const input = unfinished.get(left >> 1) ?? unfinished.get(right >> 1);
      onPath.add(row);
      if (!input) {
        unfinished.delete(own >> 1);
        onPath.delete(row);
        path.pop();
      } else if (!onPath.has(input)) path.push(input);
      else {
        const hint = 'AIGER has no loops of gates: every loop must pass through a latch';
        throw new InputError({ message: `the AND gate ${input.literals[0]} depends on itself`, at: input, hint });
      }
    }
  }
}
