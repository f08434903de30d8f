import { quoted } from '../../../base/words.js';
import { MAX_BUS_WIDTH } from '../../../netlist/limits.js';
import { InputError } from '../../../source/diagnostic.js';
import type { Token } from '../../parsing/tokens.js';
import { notStructural } from '../refusals.js';
import type { Expression, OperatorChain } from '../syntax.js';
import {
  type Bit,
  type BitGates,
  digitsOf,
  type ExpressionType,
  isConstant,
  numberOf,
  resized,
  widest,
} from './bits.js';

/** The limit on look-up table entries, summed over all the bits of a shifted constant. */
const MAX_TABLE_ENTRIES = 2 ** 20;

/** What evaluates the operands of a chain. */
export interface Evaluator {
  readonly gates: BitGates;
  typeOf(expression: Expression): ExpressionType;
  /** The lowest `count` bits of an expression that is sized and signed as `type`. The rest get no gates. */
  bits(expression: Expression, type: ExpressionType, count?: number): Bit[];
  /** The bits of an expression that stands alone. */
  own(expression: Expression): Bit[];
}

/** Binary operators of one precedence, folded from the left. The caller pads or cuts the result to `count` bits. */
export function chainBits(evaluator: Evaluator, chain: OperatorChain, type: ExpressionType, count: number): Bit[] {
  switch (chain.level) {
    case 'either':
    case 'both':
      return [logical(evaluator, chain)];
    case 'or':
    case 'xor':
    case 'and':
      return bitwise(evaluator, chain, type, count);
    case 'equality':
    case 'order':
      return [comparison(evaluator, chain)];
    case 'shift':
      return shifted(evaluator, chain, type, count);
    case 'sum':
    case 'product':
    case 'power':
      return arithmetic(evaluator, chain, type);
  }
}

function logical(evaluator: Evaluator, { level, first, rest }: OperatorChain): Bit {
  const at = rest[0].operator;
  const operands = [first, ...rest.map(({ operand }) => operand)];
  const truths = operands.map((operand) => evaluator.gates.truth(evaluator.own(operand), at));
  return evaluator.gates.apply(level === 'both' ? 'and' : 'or', truths, at);
}

/** A run of one operator is one wide gate. Each `~^` is a gate of its own, since a wide `xnor` negates only once. */
function bitwise(evaluator: Evaluator, chain: OperatorChain, type: ExpressionType, count: number): Bit[] {
  const { level, first, rest } = chain;
  let words = [evaluator.bits(first, type, count)];
  const merge = (gate: string, at: Token): void => {
    if (words.length === 1) return;
    const column = (bit: number): Bit[] => words.map((word) => word[bit]);
    words = [words[0].map((_, bit) => evaluator.gates.apply(gate, column(bit), at))];
  };
  for (const { operator, operand } of rest) {
    const isXnor = operator.text.length > 1;
    if (isXnor) merge(level, operator);
    words.push(evaluator.bits(operand, type, count));
    if (isXnor) merge('xnor', operator);
  }
  merge(level, rest[0].operator);
  return words[0];
}

function comparison(evaluator: Evaluator, { level, first, rest }: OperatorChain): Bit {
  let result: Bit | undefined;
  for (const { operator, operand } of rest) {
    const leftType = result === undefined ? evaluator.typeOf(first) : { width: 1, isSigned: false };
    const type = widest(leftType, evaluator.typeOf(operand));
    const left: Bit[] = result === undefined ? evaluator.bits(first, type) : resized([result], type.width, false);
    const right = evaluator.bits(operand, type);
    if (level === 'equality') result = evaluator.gates.compare(operator.text, left, right, operator);
    else {
      const [a, b] = [left, right].map((bits) => operandOf(bits, type.isSigned, operator));
      result = calculate(operator, a, b) ? '1' : '0';
    }
  }
  return result as Bit;
}

/** A shift by a constant is only wiring. A constant that is shifted by signals is how Yosys writes a look-up table. */
function shifted(evaluator: Evaluator, { first, rest }: OperatorChain, type: ExpressionType, count: number): Bit[] {
  let result = evaluator.bits(first, type);
  for (const [step, { operator, operand }] of rest.entries()) {
    const word = result;
    const amount = evaluator.own(operand);
    const distance = numberOf(amount, false);
    const width = step === rest.length - 1 ? count : type.width;
    const isTable = isConstant(word) && width * 2 ** amount.length <= MAX_TABLE_ENTRIES;
    if (distance === undefined && !isTable) throw notStructural(`${quoted(operator.text)} on signals`, operator);
    const direction = operator.text.startsWith('>') ? 1 : -1;
    const padding = operator.text === '>>>' && type.isSigned ? word[word.length - 1] : '0';
    result = Array.from({ length: width }, (_, bit) => {
      const entry = (by: number): Bit => word[bit + direction * by] ?? padding;
      return distance === undefined ? evaluator.gates.lookUp(amount, entry, operator) : entry(Number(distance));
    });
  }
  return result;
}

function arithmetic(evaluator: Evaluator, { level, first, rest }: OperatorChain, type: ExpressionType): Bit[] {
  let result = evaluator.bits(first, type);
  for (const { operator, operand } of rest) {
    const left = operandOf(result, type.isSigned, operator);
    const rightType = level === 'power' ? evaluator.typeOf(operand) : type;
    const right = operandOf(evaluator.bits(operand, rightType), rightType.isSigned, operator);
    result = digitsOf(calculate(operator, left, right), type.width);
  }
  return result;
}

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

function calculate(operator: Token, a: bigint, b: bigint): bigint {
  const result = OPERATIONS[operator.text](a, b);
  if (result !== undefined) return BigInt(result);
  const hint = 'check its right side';
  throw new InputError({ message: `this ${quoted(operator.text)} has no result`, at: operator, hint });
}
