import { InputError } from '../../../source/diagnostic.js';
import { host } from '../../../source/host.js';
import type { Constant, Parameter } from '../../linking/definition.js';
import { isConstant } from '../expressions/bits.js';
import type { Expressions } from '../expressions/expressions.js';
import { type Expression, startOf } from '../syntax.js';
import type { ModuleScope } from './scope.js';

/** An override is evaluated this much wider, to see whether its value depends on the parameter's width. */
const PROBE_BITS = 1024;
const MAX_SPELLING = 256;

/** A string that could be taken for the spelling of something else keeps its quotes. */
const AMBIGUOUS = /^"(?:\(|\d[\d_]*(?:\.\d|[eE][+-]?\d+"|[munpf]?s"))/;

/** A string or a real number has no value that a netlist can use. It has a spelling, which no other value shares. */
export function parameterValue(
  expression: Expression,
  expressions: Expressions,
  width?: number,
): Pick<Parameter, 'value' | 'text'> {
  if (holdsText(expression, expressions.scope)) return { value: undefined, text: spelling(expression, expressions) };
  const type = expressions.typeOf(expression);
  const bits = expressions.assigned(expression, width ?? type.width);
  if (isConstant(bits)) return { value: { digits: bits.toReversed().join(''), isSigned: type.isSigned } };
  const hint = 'it may use numbers, and the parameters that are declared before it';
  throw new InputError({ message: 'the value of a parameter must be a constant', at: startOf(expression), hint });
}

/** A constant that a wider parameter would not just pad, such as `~1'b0`: it is worked out at the parameter's width. */
export interface ContextSizedConstant extends Constant {
  /** Tells this constant from another with the same digits. */
  readonly spelling: string;
  atWidth(width: number): Constant;
}

/** The value that a module gives to a parameter of another, whose width it does not know. */
export function overrideValue(expression: Expression, expressions: Expressions): Pick<Parameter, 'value' | 'text'> {
  const given = parameterValue(expression, expressions);
  const { value } = given;
  const isSized = expression.kind === 'number' && (expression.size || expression.digits.type === 'number');
  if (!value || expression.kind === 'reference' || isSized) return given;
  const atWidth = (width: number): Constant => parameterValue(expression, expressions, width).value as Constant;
  const { digits } = atWidth(value.digits.length + PROBE_BITS);
  if (digits === value.digits.padStart(digits.length, value.isSigned ? value.digits[0] : '0')) return given;
  const text = expression.kind === 'number' ? expression.digits.text : spelling(expression, expressions);
  const contextSized: ContextSizedConstant = { ...value, spelling: text, atWidth };
  return { value: contextSized, text };
}

function holdsText(expression: Expression, scope: ModuleScope): boolean {
  if (expression.kind === 'reference' && scope.entries.get(expression.name.text)?.value === null) return true;
  return (
    expression.kind === 'text' || partsOf(expression).some((part) => typeof part === 'object' && holdsText(part, scope))
  );
}

function spelling(expression: Expression, expressions: Expressions): string {
  if (expression.kind === 'text') {
    const { text } = expression.text;
    return text.startsWith('"') && !AMBIGUOUS.test(text) ? text.slice(1, -1) : text;
  }
  const named = expression.kind === 'reference' ? expressions.scope.find(expression.name).text : undefined;
  if (named !== undefined && partsOf(expression).length === 0) return named;
  const parts = partsOf(expression).map((part) => {
    if (typeof part === 'string') return part;
    const { value, text } = parameterValue(part, expressions);
    return value ? `${value.digits.length}'${value.isSigned ? 's' : ''}b${value.digits}` : `<${text?.length}>${text}`;
  });
  const text = `(${[named ?? [], ...parts].flat().join(' ')})`;
  // Each parameter that is made of two others would double the length.
  return text.length <= MAX_SPELLING ? text : `(${host().sha256(text)})`;
}

/** An expression's operands and operators. */
function partsOf(expression: Expression): (Expression | string)[] {
  switch (expression.kind) {
    case 'reference': {
      const { left, mark, right } = expression.select ?? {};
      return left ? ['[', left, ...(mark && right ? [mark.text, right] : []), ']'] : [];
    }
    case 'unary':
      return [expression.operator.text, expression.operand];
    case 'call':
      return [expression.name.text, expression.operand];
    case 'chain':
      return [expression.first, ...expression.rest.flatMap(({ operator, operand }) => [operator.text, operand])];
    case 'conditional':
      return [...expression.cases.flatMap(({ test, value }) => [test, '?', value, ':']), expression.otherwise];
    case 'concatenation':
      return [...(expression.count ? [expression.count] : []), '{', ...expression.parts, '}'];
    default:
      return [];
  }
}
