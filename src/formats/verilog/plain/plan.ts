import { remember } from '../../../base/caches.js';
import type { Parsed, ParsedShape, StatementShape } from '../../parsing/shape.js';
import type { Expression, Instances, Item } from '../syntax.js';

// Where the statements that make up nearly all of a large netlist have their words, as positions of tokens.

/** `a`, or `a[3]`. */
export interface Net {
  readonly name: number;
  readonly index: number | undefined;
}

/** A net, by its place among those of its statement; or a gate, which is `not` or else takes any number of inputs. */
export type PlainTerm =
  number | { readonly gate: string; readonly operators: readonly number[]; readonly operands: readonly PlainTerm[] };

/** `wire a, b, c;` */
interface PlainWires {
  readonly kind: 'wires';
}

/** `assign y = ~(a & b);` */
export interface Assign {
  readonly kind: 'assign';
  /** The target first. */
  readonly nets: readonly Net[];
  readonly value: PlainTerm;
}

/** `and g(y, a, b);`, or `cell u(.A(a), .Y(y));` */
export interface PlainInstance {
  readonly kind: 'gate' | 'cell';
  readonly label: number | undefined;
  readonly nets: readonly Net[];
  /** The name of the pin that each net is on, if pins go by name. */
  readonly pins: readonly number[] | undefined;
}

type Plan = PlainWires | Assign | PlainInstance;

const plans = new WeakMap<ParsedShape<Item>, Plan | null>();

/** Null for a statement that is not plain. */
export function planFor({ form }: Parsed<Item>): Plan | null {
  return remember(plans, form, planOf);
}

function planOf({ abridged: item, whole }: ParsedShape<Item>): Plan | null {
  if (item.kind === 'declaration') {
    const { direction, net, strengths, signed, range, delays } = item.type;
    const isBare = net?.type === 'net' && !(direction || strengths || signed || range || delays);
    return isBare && item.declarators.every(({ array, value }) => !array && !value) ? { kind: 'wires' } : null;
  }
  const statement = item.kind === 'assign' || item.kind === 'instances' ? whole() : item;
  if (statement.kind === 'instances') return instanceIn(statement);
  if (statement.kind !== 'assign' || statement.strengths || statement.delays || statement.assignments.length > 1)
    return null;
  const [{ target, value }] = statement.assignments;
  const nets: Net[] = [];
  const term = termIn(target, nets) === 0 ? termIn(value, nets) : undefined;
  return term === undefined ? null : { kind: 'assign', nets, value: term };
}

function instanceIn(statement: StatementShape<Instances>): PlainInstance | null {
  const { type, strengths, unset, parameters, instances } = statement;
  const [{ label, array, args }, second] = instances;
  if (type.type === 'pull' || strengths || unset || parameters.length > 0 || array || second) return null;
  const nets = args.flatMap(({ value }) => (value && netIn(value)) ?? []);
  const pins = args.flatMap(({ name }) => name?.position ?? []);
  const kind = type.type === 'gate' ? 'gate' : 'cell';
  if (nets.length < args.length || (pins.length > 0 && (kind === 'gate' || pins.length < args.length))) return null;
  return { kind, label: label?.position, nets, pins: pins.length > 0 ? pins : undefined };
}

function netIn(expression: StatementShape<Expression>): Net | undefined {
  if (expression.kind !== 'reference') return undefined;
  const { name, select } = expression;
  if (!select) return { name: name.position, index: undefined };
  const { left, right } = select;
  return !right && left.kind === 'number' && left.digits.type === 'number'
    ? { name: name.position, index: left.digits.position }
    : undefined;
}

/** Undefined if the expression is not plain. The nets in it are appended to `nets`. */
function termIn(expression: StatementShape<Expression>, nets: Net[]): PlainTerm | undefined {
  const gateOn = (
    gate: string,
    operators: readonly { position: number }[],
    inputs: StatementShape<Expression>[],
  ): PlainTerm | undefined => {
    const operands = inputs.flatMap((input) => termIn(input, nets) ?? []);
    return operands.length < inputs.length
      ? undefined
      : { gate, operators: operators.map(({ position }) => position), operands };
  };
  if (expression.kind === 'unary')
    return expression.operator.type === 'prefix'
      ? gateOn('not', [expression.operator], [expression.operand])
      : undefined;
  if (expression.kind === 'chain' && /^(?:and|x?or)$/.test(expression.level)) {
    const { level, first, rest } = expression;
    const operators = rest.map(({ operator }) => operator);
    return gateOn(level, operators, [first, ...rest.map(({ operand }) => operand)]);
  }
  const net = netIn(expression);
  return net && nets.push(net) - 1;
}
