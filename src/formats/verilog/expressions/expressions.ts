import { remember } from '../../../base/caches.js';
import { quoted } from '../../../base/words.js';
import type { Signal } from '../../../netlist/module.js';
import { InputError } from '../../../source/diagnostic.js';
import type { Token } from '../../parsing/tokens.js';
import { type Bounds, boundsWidth, type ModuleScope, notANumber, positionOf } from '../module/scope.js';
import { notStructural } from '../refusals.js';
import {
  type Concatenation,
  type Conditional,
  type Expression,
  type NumberLiteral,
  type Range,
  type Reference,
  type Select,
  startOf,
} from '../syntax.js';
import {
  type Bit,
  type BitGates,
  checkedWidth,
  digitsOf,
  type ExpressionType,
  numberOf,
  resized,
  widest,
} from './bits.js';
import { chainBits, type Evaluator, operandOf } from './chains.js';
import { type NumberBits, readNumber } from './numbers.js';

const ONE_BIT: ExpressionType = { width: 1, isSigned: false };
const INTEGER: ExpressionType = { width: 32, isSigned: true };
const MAX_INDEX = 999_999_999;

/** The gate of each operator that reduces a word to one bit. */
const REDUCTIONS: Readonly<Record<string, string>> = {
  '&': 'and',
  '|': 'or',
  '^': 'xor',
  '~&': 'nand',
  '~|': 'nor',
  '~^': 'xnor',
  '^~': 'xnor',
  '!': 'nor',
};

/** Turns expressions into gates, by Verilog's rules of width and sign. Every list of bits has its lowest first. */
export class Expressions implements Evaluator {
  readonly #literals = new Map<string, NumberBits>();
  readonly #integers = new WeakMap<Expression, number>();
  #view: ((net: Signal) => Bit) | undefined;

  constructor(
    readonly scope: ModuleScope,
    readonly gates: BitGates,
  ) {}

  /** The value that an assignment gives a target of this width. */
  assigned(expression: Expression, width: number): Bit[] {
    const own = this.typeOf(expression);
    return this.bits(expression, { width: Math.max(width, own.width), isSigned: own.isSigned }, width);
  }

  own(expression: Expression): Bit[] {
    return this.bits(expression, this.typeOf(expression));
  }

  /** Evaluates with each net standing for what `view` makes of it, as inside an always block. */
  seeing<T>(view: (net: Signal) => Bit, evaluate: () => T): T {
    this.#view = view;
    try {
      return evaluate();
    } finally {
      this.#view = undefined;
    }
  }

  /** The nets that an expression names, where it is to be driven. */
  target(expression: Expression): Signal[] {
    if (!this.isTarget(expression)) {
      const hint = 'only a net, a part of one or a concatenation of those can be driven';
      throw new InputError({ message: 'this cannot be driven', at: startOf(expression), hint });
    }
    return this.own(expression) as Signal[];
  }

  isTarget(expression: Expression): boolean {
    if (expression.kind === 'concatenation')
      return !expression.count && expression.parts.every((part) => this.isTarget(part));
    if (expression.kind !== 'reference' || this.scope.entries.get(expression.name.text)?.value !== undefined)
      return false;
    if (expression.select) this.integer(expression.select.left);
    return true;
  }

  bounds({ left, right }: Range): Bounds {
    const bounds = { left: this.integer(left), right: this.integer(right) };
    checkedWidth(boundsWidth(bounds), startOf(left));
    return bounds;
  }

  /** An index, a count or the end of a range. */
  integer(expression: Expression): number {
    const value = this.#constantIndex(expression, () => this.own(expression));
    if (value === undefined) throw notStructural('an index or a count that is not a constant', startOf(expression));
    return value;
  }

  typeOf(expression: Expression): ExpressionType {
    switch (expression.kind) {
      case 'reference': {
        if (expression.select) return { width: this.#selectWidth(expression.select), isSigned: false };
        const { bounds, isSigned } = this.scope.find(expression.name);
        return { width: boundsWidth(bounds), isSigned };
      }
      case 'number': {
        const { bits, isSigned } = this.#literal(expression);
        return { width: bits.length, isSigned };
      }
      case 'unary':
        return expression.operator.text in REDUCTIONS ? ONE_BIT : this.typeOf(expression.operand);
      case 'chain': {
        const { level, first, rest } = expression;
        if (level === 'shift' || level === 'power') return this.typeOf(first);
        if (level === 'either' || level === 'both' || level === 'equality' || level === 'order') return ONE_BIT;
        return rest.reduce((type, { operand }) => widest(type, this.typeOf(operand)), this.typeOf(first));
      }
      case 'conditional':
        return expression.cases.reduce(
          (type, { value }) => widest(type, this.typeOf(value)),
          this.typeOf(expression.otherwise),
        );
      case 'concatenation': {
        const width = expression.parts.reduce((total, part) => total + this.typeOf(part).width, 0);
        return { width: checkedWidth(width * this.#repeats(expression), expression.at), isSigned: false };
      }
      case 'call':
        if (expression.name.text === '$clog2') return INTEGER;
        if (!/^\$(?:un)?signed$/.test(expression.name.text))
          throw notStructural(quoted(expression.name.text), expression.name);
        return { width: this.typeOf(expression.operand).width, isSigned: expression.name.text === '$signed' };
      case 'text':
        throw notANumber(expression.text);
    }
  }

  bits(expression: Expression, type: ExpressionType, count = type.width): Bit[] {
    const extended = (bits: Bit[]): Bit[] => resized(bits, count, type.isSigned);
    switch (expression.kind) {
      case 'reference':
        return extended(this.#referenced(expression));
      case 'number': {
        const { bits, fills } = this.#literal(expression);
        return resized(bits, count, type.isSigned || fills);
      }
      case 'unary':
        return extended(this.#unary(expression.operator, expression.operand, type, count));
      case 'chain':
        return extended(chainBits(this, expression, type, count));
      case 'conditional':
        return this.#conditional(expression, type, count);
      case 'concatenation': {
        const once = expression.parts.toReversed().flatMap((part) => this.own(part));
        return extended(
          Array.from({ length: once.length * this.#repeats(expression) }, (_, bit) => once[bit % once.length]),
        );
      }
      case 'call': {
        const bits = this.own(expression.operand);
        if (expression.name.text !== '$clog2') return extended(bits);
        const value = operandOf(bits, false, expression.name);
        return extended(digitsOf(value < 2n ? 0n : BigInt((value - 1n).toString(2).length), INTEGER.width));
      }
      case 'text':
        throw notANumber(expression.text);
    }
  }

  #unary(operator: Token, operand: Expression, type: ExpressionType, count: number): Bit[] {
    const { text } = operator;
    if (text in REDUCTIONS) return [this.gates.apply(REDUCTIONS[text], this.own(operand), operator)];
    const bits = this.bits(operand, type, count);
    if (text === '~') return bits.map((bit) => this.gates.not(bit, operator));
    return text === '+' ? bits : digitsOf(-operandOf(bits, false, operator), count);
  }

  #conditional({ cases, otherwise }: Conditional, type: ExpressionType, count: number): Bit[] {
    let result = this.bits(otherwise, type, count);
    for (const { test, at, value } of cases.toReversed()) {
      const select = this.gates.truth(this.own(test), at);
      const chosen = this.bits(value, type, count);
      result = result.map((bit, index) => this.gates.mux(select, bit, chosen[index], at));
    }
    return result;
  }

  #referenced({ name, select }: Reference): Bit[] {
    if (!select) return this.#seen(this.scope.bitsOf(name));
    const bounds = this.scope.boundsOf(name);
    const bits = this.scope.bitsOf(name);
    if (!select.right) {
      let selects: Bit[] = [];
      const evaluate = (): Bit[] => {
        selects = this.own(select.left);
        return selects;
      };
      if (this.#constantIndex(select.left, evaluate) === undefined) {
        // The upper half of a signed index's rows are its negative values.
        const span = this.typeOf(select.left).isSigned ? 2 ** selects.length : 0;
        const seen = this.#seen(bits);
        const entry = (row: number): Bit => seen[positionOf(bounds, 2 * row >= span ? row - span : row)] ?? 'x';
        return [this.gates.lookUp(selects, entry, name)];
      }
    }
    const ends = this.#ends(select, bounds);
    const [high, low] = ends.map((index) => positionOf(bounds, index));
    const outside = ends.find((index) => bits[positionOf(bounds, index)] === undefined);
    if (outside === undefined && high >= low) return this.#seen(bits.slice(low, high + 1));
    throw new InputError({
      message: `${quoted(name.text)} ${outside === undefined ? 'is selected against the order of its range' : `has no bit ${outside}`}`,
      at: startOf(select.left),
      hint: `its range is [${bounds.left}:${bounds.right}]`,
    });
  }

  #seen(bits: Bit[]): Bit[] {
    const view = this.#view;
    return view ? bits.map((bit) => (typeof bit === 'number' ? view(bit) : bit)) : bits;
  }

  /** The indices of the highest and the lowest bit of a select. */
  #ends(select: Select, { left, right }: Bounds): [number, number] {
    const base = this.integer(select.left);
    if (!select.right) return [base, base];
    if (select.mark?.text === ':') return [base, this.integer(select.right)];
    const other = base + (select.mark?.text === '+:' ? 1 : -1) * (this.#selectWidth(select) - 1);
    const [least, most] = [Math.min(base, other), Math.max(base, other)];
    return left >= right ? [most, least] : [least, most];
  }

  #selectWidth({ left, mark, right }: Select): number {
    if (!right) return 1;
    return mark?.text === ':' ? boundsWidth(this.bounds({ left, right })) : this.#count(right, 1);
  }

  #repeats({ count }: Concatenation): number {
    return count ? this.#count(count, 0) : 1;
  }

  #count(expression: Expression, least: number): number {
    const count = checkedWidth(this.integer(expression), startOf(expression));
    if (count >= least) return count;
    const hint = `it is ${least} or more`;
    throw new InputError({ message: `a count cannot be ${count} here`, at: startOf(expression), hint });
  }

  #constantIndex(expression: Expression, evaluate: () => Bit[]): number | undefined {
    if (expression.kind === 'number' && /^\d{1,9}$/.test(expression.digits.text)) return Number(expression.digits.text);
    if (this.#integers.has(expression)) return this.#integers.get(expression);
    const value = numberOf(evaluate(), this.typeOf(expression).isSigned);
    if (value === undefined) return undefined;
    if (Math.abs(Number(value)) > MAX_INDEX) {
      const hint = 'it may have up to nine digits';
      throw new InputError({ message: 'this number is too great here', at: startOf(expression), hint });
    }
    this.#integers.set(expression, Number(value));
    return Number(value);
  }

  #literal(number: NumberLiteral): NumberBits {
    return remember(this.#literals, `${number.size?.text} ${number.digits.text}`, () => readNumber(number));
  }
}
