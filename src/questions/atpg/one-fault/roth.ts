import { memoised, remember } from '../../../base/caches.js';
import { builtInLogic } from '../../../logic/built-in.js';
import type { Value } from '../../../logic/domain.js';
import { Gate } from '../../../logic/gate.js';
import type { Logic } from '../../../logic/logic.js';
import { wideGate } from '../../../logic/wide-gate.js';

/** Roth's values 0, 1, x, d and dn, each as its value in the good circuit and in the faulty one. */
const PAIRS = ['00', '11', 'xx', '10', '01'];

export function roth(): Logic {
  return builtInLogic('roth') as Logic;
}

/** Roth's value for a good and a faulty one, each of which is `0`, `1` or `x`. */
export function rothValue(good: string, faulty: string): Value {
  return PAIRS.indexOf(PAIRS.includes(good + faulty) ? good + faulty : 'xx');
}

export function stuckGate(value: number): Gate {
  return Gate.tabulate(`stuck-at-${value}`, roth().alphabet, ['a', 'y'], ([a]) =>
    rothValue(PAIRS[a][0], `${value}`),
  ).withRole('test');
}

/** Roth's own gate for one of a built-in logic, of any width. */
export function standardGate(gate: Gate, logic: Logic): Gate | undefined {
  const own = logic === builtInLogic(logic.name) ? logic.gate(gate.name) : undefined;
  const pins = Array.from({ length: gate.inputCount }, (_, pin) => pin);
  const isWide = own?.inputCount === 2 && pins.length > 2 && gate === wideGate(logic, own, pins);
  return gate === own || isWide ? roth().gate(gate.name) : undefined;
}

/** A gate in Roth's logic: it is applied to the good values and to the faulty values separately. */
export const lifted = memoised((gate: Gate, { falseValue, trueValue }: Logic): Gate => {
  const known = new Map<string, string>();
  const evaluate = (bits: string): string =>
    remember(known, bits, () => {
      if (!bits.includes('x')) {
        const output = gate.evaluate([...bits].map((bit) => (bit === '1' ? trueValue : falseValue)));
        return output === trueValue ? '1' : output === falseValue ? '0' : 'x';
      }
      const [low, high] = ['0', '1'].map((bit) => evaluate(bits.replace('x', bit)));
      return low === high ? low : 'x';
    });
  const pins = gate.columns.map(({ name }) => name);
  return Gate.tabulate(gate.name, roth().alphabet, pins, (inputs) => {
    const [good, faulty] = [0, 1].map((side) => evaluate(inputs.map((value) => PAIRS[value][side]).join('')));
    return rothValue(good, faulty);
  });
});
