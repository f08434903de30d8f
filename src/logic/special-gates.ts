import { memoised } from '../base/caches.js';
import type { Value } from './domain.js';
import { Gate, type GateRole } from './gate.js';
import type { Logic } from './logic.js';

/** One of Verilog's four values. */
export type Digit = '0' | '1' | 'x' | 'z';

/** What a netlist's constant means in a logic, if the logic has it. */
export function meaningOf(logic: Logic, digit: Digit): Value | undefined {
  if (digit === '0') return logic.falseValue;
  return digit === '1' ? logic.trueValue : logic.alphabet.parse(digit);
}

/** How a gate's input reads a value: as its double negation, which makes std_logic's `H` a 1 and its `Z` an x. */
export function readAs(logic: Logic, value: Value): Exclude<Digit, 'z'> {
  const not = logic.gate('not');
  const plain = not ? not.evaluate([not.evaluate([value])]) : value;
  if (plain === logic.falseValue) return '0';
  return plain === logic.trueValue ? '1' : 'x';
}

/** A gate that no logic lists but imported netlists need, tabulated once for each logic. */
function special(
  name: string,
  pins: string,
  evaluate: (logic: Logic, inputs: readonly Value[]) => Value,
  role?: GateRole,
) {
  return memoised(
    (logic: Logic): Gate =>
      Gate.tabulate(name, logic.alphabet, pins.split(' '), (row) => evaluate(logic, row)).withRole(role),
  );
}

/** A net with a pull-up or a pull-down. */
export const overrideGate = special(
  'override',
  'strong weak y',
  (logic, [strong, weak]) => (strong === meaningOf(logic, 'z') ? weak : strong),
  'pull',
);

/** Verilog's `===`. */
export const identicalGate = special('identical', 'a b y', (logic, [a, b]) =>
  a === b ? logic.trueValue : logic.falseValue,
);

const valueTests: ((logic: Logic) => Gate)[] = [];

/** `===` with a constant. */
export function isValueGate(logic: Logic, value: Value): Gate {
  valueTests[value] ??= special('identical', 'a y', ({ trueValue, falseValue }, [a]) =>
    a === value ? trueValue : falseValue,
  );
  return valueTests[value](logic);
}

/** A multiplexer that passes `z` on, as one made of `and` and `or` does not. It needs a logic with `mux`. */
export const passingMux = special('mux', 's a b y', (logic, [s, a, b]) => {
  const select = readAs(logic, s);
  if (select !== 'x') return select === '1' ? b : a;
  return a === b ? a : (logic.gate('mux') as Gate).evaluate([s, a, b]);
});
