import { memoised } from '../base/caches.js';
import { Gate, pinNames } from './gate.js';
import type { Logic } from './logic.js';

/** A wide gate is one table up to this many rows, and a chain of such tables beyond. */
const MAX_ROWS = 1024;
const MAX_INPUTS = 10;

/** A wide `nand` negates once, at the end, and not at every step. */
const UNNEGATED: ReadonlyMap<string, string> = new Map([
  ['nand', 'and'],
  ['nor', 'or'],
  ['xnor', 'xor'],
]);

/** How many distinct inputs one table may have in this logic. */
export function maxFanIn({ alphabet }: Logic): number {
  return Math.min(MAX_INPUTS, Math.floor(Math.log2(MAX_ROWS) / Math.log2(alphabet.size)));
}

/** The two-input gate that folds all but the last input of a wide `gate`. */
export function foldStep(logic: Logic, gate: Gate): Gate {
  const step = logic.gate(UNNEGATED.get(gate.name.toLowerCase()) ?? gate.name);
  return step?.inputCount === 2 ? step : gate;
}

/**
 * A two-input `gate` folded from the left. `operands` says which input each operand is, counting distinct inputs
 * from 0 as they first appear: `xor(a, b, a)` is `[0, 1, 0]`, and its table has two inputs.
 */
export function wideGate(logic: Logic, gate: Gate, operands: readonly number[]): Gate {
  return operands.length === 2 && operands[1] === 1 ? gate : folded(gate, operands, logic);
}

const folded = memoised((gate: Gate, operands: readonly number[], logic: Logic): Gate => {
  const step = foldStep(logic, gate);
  return Gate.tabulate(gate.name, logic.alphabet, pinNames(new Set(operands).size), (inputs) => {
    let value = inputs[0];
    for (let i = 1; i < operands.length; i++)
      value = (i < operands.length - 1 ? step : gate).evaluate([value, inputs[operands[i]]]);
    return value;
  }).withRole(gate.role);
}, String);

/** Whether a two-input gate is commutative and associative. Roth's `and` is not. */
export const ignoresOrder = memoised((gate: Gate): boolean => {
  const op = (a: number, b: number): number => gate.evaluate([a, b]);
  const values = [...gate.alphabet.values.keys()];
  return [...gate.rows()].every(([a, b, y]) => op(b, a) === y && values.every((c) => op(y, c) === op(a, op(b, c))));
});
