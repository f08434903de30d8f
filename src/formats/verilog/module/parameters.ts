import { counted, listed, quoted } from '../../../base/words.js';
import type { Digit } from '../../../logic/special-gates.js';
import { InputError } from '../../../source/diagnostic.js';
import { didYouMean } from '../../../source/near-names.js';
import type { Parameter } from '../../linking/definition.js';
import type { Token } from '../../parsing/tokens.js';
import { resized } from '../expressions/bits.js';
import type { Expressions } from '../expressions/expressions.js';
import { type Argument, type Override, type ParameterDefault, type ParameterType, startOf } from '../syntax.js';
import { type ContextSizedConstant, overrideValue, parameterValue } from './parameter-value.js';
import { boundsWidth } from './scope.js';

/** The width of each integer type. */
const WIDTHS: ReadonlyMap<string, number> = new Map(
  Object.entries({ integer: 32, int: 32, byte: 8, shortint: 16, longint: 64, time: 64, bit: 1, logic: 1, reg: 1 }),
);
const SIGNED = /^(?:integer|int|byte|shortint|longint)$/;
const REAL = /^(?:real|realtime|shortreal)$/;
/** Separates the labels in the key of a parameter that `defparam` sets further down. No name can hold a space. */
const PATH_SEPARATOR = ' ';

/** A module's parameters, and those that it gives its instances. */
export class ModuleParameters {
  readonly #overridable: string[] = [];
  /** What `defparam` sets, here or in a module above, by the label of the instance. */
  readonly #deferred = new Map<string, Parameter[]>();
  readonly #own: readonly Parameter[];
  #type: Partial<ParameterType> = {};
  readonly #above: readonly Parameter[];

  constructor(
    readonly expressions: Expressions,
    readonly module: string,
    overrides: readonly Parameter[],
  ) {
    const isForInstance = ({ key }: Parameter): boolean => `${key}`.includes(PATH_SEPARATOR);
    this.#own = overrides.filter((parameter) => !isForInstance(parameter));
    this.#above = overrides.filter(isForInstance);
  }

  /** Declares the next parameter, with its instance's value or else with its default. */
  declare({ type = this.#type as ParameterType, name, value }: ParameterDefault): void {
    this.#type = type;
    const position = (type.keyword?.text ?? 'parameter') === 'parameter' ? this.#overridable.push(name.text) - 1 : -1;
    const override = position < 0 ? undefined : this.#own.findLast(({ key }) => key === position || key === name.text);
    const data = type.data?.text ?? '';
    const width = WIDTHS.get(data);
    if (type.data && !width && !REAL.test(data) && data !== 'string') throw unknownType(type.data);
    const implied = width ? { left: width - 1, right: 0 } : undefined;
    const declared = type.range ? this.expressions.bounds(type.range) : implied;
    const given = override ?? parameterValue(value, this.expressions, declared && boundsWidth(declared));
    const sized =
      (declared && (given.value as Partial<ContextSizedConstant> | undefined)?.atWidth?.(boundsWidth(declared))) ??
      given.value;
    const constant = REAL.test(data) ? undefined : sized;
    const digits = [...(constant?.digits ?? '0')].reverse() as Digit[];
    const bounds = declared ?? { left: digits.length - 1, right: 0 };
    const spelled = given.text ?? `${given.value?.isSigned ? 's' : ''}${given.value?.digits}`;
    const cast = declared ? `${boundsWidth(declared)} bits` : given.value && data;
    this.expressions.scope.declare({
      at: name,
      bounds,
      isSigned: type.signed
        ? type.signed.text === 'signed'
        : declared
          ? SIGNED.test(data)
          : Boolean(constant?.isSigned),
      value: constant ? resized(digits, boundsWidth(bounds), constant.isSigned) : null,
      text: cast ? `(${cast} ${spelled})` : spelled,
    });
  }

  /** Takes the module's `defparam`s, and refuses an override of an unknown parameter. Call this after `declare`. */
  settle(defparams: readonly Override[]): void {
    const local = defparams.map(({ path, name, value }): Parameter => {
      const labels = path.length > 1 && path[0].text === this.module ? path.slice(1) : path;
      const key = [...labels, name].map(({ text }) => text).join(PATH_SEPARATOR);
      return { key, at: labels[0], ...overrideValue(value, this.expressions) };
    });
    for (const parameter of [...local, ...this.#above]) {
      const [label, ...rest] = `${parameter.key}`.split(PATH_SEPARATOR);
      this.#deferred.set(label, [
        ...(this.#deferred.get(label) ?? []),
        { ...parameter, key: rest.join(PATH_SEPARATOR) },
      ]);
    }
    const names = this.#overridable;
    const stray = this.#own.find(({ key }) => (typeof key === 'number' ? key >= names.length : !names.includes(key)));
    if (!stray) return;
    const { key, at } = stray;
    throw new InputError({
      message: `${quoted(this.module)} has ${typeof key === 'number' ? counted(names.length, 'parameter') : `no parameter ${quoted(key)}`}`,
      at,
      hint: didYouMean(String(key), names) ?? (names.length > 0 ? `it has ${listed(names)}` : 'remove the value'),
    });
  }

  /** The parameters in an instance's `#(…)`. */
  written(args: readonly Argument[]): Parameter[] {
    return args.flatMap(({ name, value }, position) =>
      value
        ? { key: name?.text ?? position, at: name ?? startOf(value), ...overrideValue(value, this.expressions) }
        : [],
    );
  }

  /** All of one instance's parameters. A `defparam` overrides what is `written`, and any earlier `defparam`. */
  of(label: string | undefined, written: readonly Parameter[]): readonly Parameter[] {
    const deferred = label === undefined || this.#deferred.size === 0 ? undefined : this.#deferred.get(label);
    if (!deferred) return written;
    this.#deferred.delete(label as string);
    return [...new Map([...written, ...deferred].map((parameter) => [parameter.key, parameter])).values()];
  }

  /** Refuses a `defparam` for an instance that has not turned up. */
  checkAllTaken(): void {
    for (const [label, [{ at }]] of this.#deferred) {
      const hint = 'a defparam can set the parameters of the instances below its module';
      throw new InputError({ message: `${quoted(this.module)} has no instance ${quoted(label)}`, at, hint });
    }
  }
}

function unknownType(at: Token): InputError {
  const hint = `the types are ${listed([...WIDTHS.keys(), 'real', 'string'], 'and', WIDTHS.size + 2)}`;
  return new InputError({ message: `${quoted(at.text)} is no type of parameter`, at, hint });
}
