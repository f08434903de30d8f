import { counted, listed, quoted } from '../../base/words.js';
import type { Digit } from '../../logic/special-gates.js';
import { InputError } from '../../source/diagnostic.js';
import { didYouMean } from '../../source/near-names.js';
import type { Constant, Parameter } from '../linking/definition.js';
import { isConstant, resized } from './bits.js';
import type { Expressions } from './expressions.js';
import { type Scope, widthOf } from './scope.js';
import { type Expression, type ParameterType, type Setting, startOf } from './syntax.js';

/** Declares a module's parameters in their order, each with its instance's value or else with its default. */
export class Parameters {
  readonly #overridable: string[] = [];
  #type: Partial<ParameterType> = {};

  constructor(
    readonly expressions: Expressions,
    readonly overrides: readonly Parameter[],
  ) {}

  declare({ type = this.#type as ParameterType, name, value }: Setting): void {
    this.#type = type;
    const position = (type.keyword?.text ?? 'parameter') === 'parameter' ? this.#overridable.push(name.text) - 1 : -1;
    const override = position < 0 ? undefined : this.overrides.find(({ key }) => key === position || key === name.text);
    const declared = type.range
      ? this.expressions.bounds(type.range)
      : type.integer
        ? { left: 31, right: 0 }
        : undefined;
    const constant = override ? override.value : constantOf(value, this.expressions, declared && widthOf(declared));
    const digits = [...(constant?.digits ?? '0')].reverse() as Digit[];
    const bounds = declared ?? { left: digits.length - 1, right: 0 };
    this.expressions.scope.declare({
      at: name,
      bounds,
      isSigned: Boolean(type.signed || type.integer || (!declared && constant?.isSigned)),
      value: constant ? resized(digits, widthOf(bounds), constant.isSigned) : null,
    });
  }

  /** Refuses a value for a parameter that the module does not have. */
  checkOverrides(module: string): void {
    const names = this.#overridable;
    const stray = this.overrides.find(({ key }) =>
      typeof key === 'number' ? key >= names.length : !names.includes(key),
    );
    if (!stray) return;
    const { key, at } = stray;
    throw new InputError({
      message: `${quoted(module)} has ${typeof key === 'number' ? counted(names.length, 'parameter') : `no parameter ${quoted(key)}`}`,
      at,
      hint: didYouMean(String(key), names) ?? (names.length > 0 ? `it has ${listed(names)}` : 'remove the value'),
    });
  }
}

/** The value of a parameter. A string or a real number has none that a netlist can use, but may be passed on. */
export function constantOf(expression: Expression, expressions: Expressions, width?: number): Constant | undefined {
  if (holdsText(expression, expressions.scope)) return undefined;
  const type = expressions.typeOf(expression);
  const bits = expressions.assigned(expression, width ?? type.width);
  if (isConstant(bits)) return { digits: bits.toReversed().join(''), isSigned: type.isSigned };
  const hint = 'it may use numbers, and the parameters that are declared before it';
  throw new InputError({ message: 'the value of a parameter must be a constant', at: startOf(expression), hint });
}

function holdsText(expression: Expression, scope: Scope): boolean {
  if (expression.kind === 'reference') return scope.entries.get(expression.name.text)?.value === null;
  if (expression.kind === 'unary') return holdsText(expression.operand, scope);
  if (expression.kind !== 'chain') return expression.kind === 'text';
  return holdsText(expression.first, scope) || expression.rest.some(({ operand }) => holdsText(operand, scope));
}
