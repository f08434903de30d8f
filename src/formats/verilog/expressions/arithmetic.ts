import { quoted } from '../../../base/words.js';
import { MAX_BUS_WIDTH } from '../../../netlist/limits.js';
import { InputError } from '../../../source/diagnostic.js';
import type { Token } from '../../parsing/tokens.js';
import { notStructural } from '../refusals.js';
import { type Bit, numberOf } from './bits.js';

const OPERATIONS: Readonly<Record<string, (a: bigint, b: bigint) => bigint | boolean | undefined>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => (b === 0n ? undefined : a / b),
  '%': (a, b) => (b === 0n ? undefined : a % b),
  '**': (a, b) => (b < 0n || (a.toString(2).length - 1) * Number(b) > MAX_BUS_WIDTH ? undefined : a ** b),
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
};

/** An operand of arithmetic, which is read only where it is constant: in ranges, indices and parameters. */
export function operandOf(bits: readonly Bit[], isSigned: boolean, operator: Token): bigint {
  const value = numberOf(bits, isSigned);
  if (value === undefined) throw notStructural(`${quoted(operator.text)} on signals`, operator);
  return value;
}

export function calculate(operator: Token, a: bigint, b: bigint): bigint {
  const result = OPERATIONS[operator.text](a, b);
  if (result !== undefined) return BigInt(result);
  throw new InputError({
    message: `this ${quoted(operator.text)} has no result`,
    at: operator,
    hint: 'check its right side',
  });
}
