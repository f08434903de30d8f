import type { Parsed } from '../parsing/shape.js';
import type { Token, Tokens } from '../parsing/tokens.js';
import type { Directives } from './lexing/directives.js';

// The trees that grammars/verilog.ne builds. What a statement leaves out is null or missing.

export type Expression =
  | Reference
  | NumberLiteral
  | OperatorChain
  | Concatenation
  | Conditional
  | { readonly kind: 'unary'; readonly operator: Token; readonly operand: Expression }
  | { readonly kind: 'call'; readonly name: Token; readonly operand: Expression }
  /** A string or a real number. */
  | { readonly kind: 'text'; readonly text: Token };

export interface Reference {
  readonly kind: 'reference';
  readonly name: Token;
  readonly select?: Select | null;
}

/** `[left]`, or with the mark `:`, `+:` or `-:`. */
export interface Select {
  readonly left: Expression;
  readonly mark?: Token;
  readonly right?: Expression;
}

export interface NumberLiteral {
  readonly kind: 'number';
  readonly size?: Token | null;
  readonly digits: Token;
}

/** Operands with operators of one precedence between them. */
export interface OperatorChain {
  readonly kind: 'chain';
  /** `either` is `||`, `both` is `&&`, and `order` is `<` and its like. */
  readonly level:
    | 'either'
    | 'both'
    | 'or'
    | 'xor'
    | 'and'
    | 'equality'
    | 'order'
    | 'shift'
    | 'sum'
    | 'product'
    | 'power';
  readonly first: Expression;
  readonly rest: readonly { readonly operator: Token; readonly operand: Expression }[];
}

export interface Concatenation {
  readonly kind: 'concatenation';
  readonly at: Token;
  readonly count?: Expression;
  readonly parts: readonly Expression[];
}

/** `test ? value : test ? value : otherwise` */
export interface Conditional {
  readonly kind: 'conditional';
  readonly cases: readonly { readonly test: Expression; readonly at: Token; readonly value: Expression }[];
  readonly otherwise: Expression;
}

export interface Range {
  readonly left: Expression;
  readonly right: Expression;
}

export interface NetType {
  readonly direction?: Token;
  readonly net: Token | null;
  readonly strengths?: readonly Token[] | null;
  readonly delays?: readonly Argument[] | null;
  readonly signed: Token | null;
  readonly range: Range | null;
}

export interface Declarator {
  readonly name: Token;
  readonly array?: Range | null;
  readonly value?: Expression | null;
}

export interface ParameterType {
  readonly keyword: Token;
  /** `integer`, `real`, `int` and the like. */
  readonly data: Token | null;
  readonly signed: Token | null;
  readonly range: Range | null;
}

/** A parameter and its default. If no type is written, it has the previous parameter's. */
export interface ParameterDefault {
  readonly type?: ParameterType;
  readonly name: Token;
  readonly value: Expression;
}

/** `a`, `input a` or `.a(nets)`. In a list that declares its ports, a bare name has the previous port's type. */
export interface HeaderPort extends Partial<Declarator> {
  readonly type?: NetType;
  /** Null for a port that leads nowhere. */
  readonly nets?: Expression | null;
}

/** `defparam u.v.NAME = value` */
export interface Override {
  readonly path: readonly Token[];
  readonly name: Token;
  readonly value: Expression;
}

export interface ModuleHeader {
  readonly parameters: readonly ParameterDefault[];
  readonly ports: readonly HeaderPort[];
}

export interface AssignmentSyntax {
  readonly target: Expression;
  readonly value: Expression;
}

export interface Argument {
  readonly name?: Token;
  readonly value: Expression | null;
  /** The star of `.*`. */
  readonly wildcard?: Token;
}

export interface InstanceSyntax {
  readonly label?: Token;
  readonly array?: Range | null;
  /** Its opening parenthesis. */
  readonly at: Token;
  readonly args: readonly Argument[];
}

export interface Instances {
  readonly kind: 'instances';
  readonly type: Token;
  readonly strengths: readonly Token[] | null;
  /** An undefined macro in the place of a delay. */
  readonly unset: Token | null;
  readonly parameters: readonly Argument[];
  readonly instances: readonly InstanceSyntax[];
}

export type Item =
  | Instances
  | { readonly kind: 'declaration'; readonly type: NetType; readonly declarators: readonly Declarator[] }
  | { readonly kind: 'parameters'; readonly head: ParameterDefault; readonly more: readonly ParameterDefault[] }
  | { readonly kind: 'defparam'; readonly overrides: readonly Override[] }
  | {
      readonly kind: 'assign';
      readonly strengths: readonly Token[] | null;
      readonly delays: readonly Argument[] | null;
      readonly assignments: readonly AssignmentSyntax[];
    }
  | { readonly kind: 'delayed'; readonly assignment: AssignmentSyntax };

export interface Update extends AssignmentSyntax {
  readonly kind: 'update';
  readonly operator: Token;
  readonly delays?: readonly Argument[] | null;
}

/** A statement of an always or an initial block. */
export type ProceduralStatement =
  | Update
  | { readonly kind: 'block'; readonly steps: readonly ProceduralStatement[] }
  | {
      readonly kind: 'if';
      readonly cases: readonly { test: Expression; step: ProceduralStatement }[];
      readonly otherwise?: ProceduralStatement;
    };

export const EMPTY_BLOCK: ProceduralStatement = { kind: 'block', steps: [] };

export interface Event {
  readonly edge: Token | null;
  readonly of: Expression;
}

/** An always or an initial block. */
export interface Process {
  readonly at: Token;
  /** All are edges, or none is. `@*` has no list. */
  readonly events?: readonly Event[];
  readonly step: ProceduralStatement;
}

export interface ModuleSyntax {
  readonly tokens: Tokens;
  readonly header: ModuleHeader;
  readonly directives: Directives;
  /** Of nets and parameters. */
  readonly declarations: Iterable<Parsed<Item>>;
  readonly items: Iterable<Parsed<Item>>;
  /** The items that are pull-ups and pull-downs. */
  readonly pulls: readonly Parsed<Item>[];
  readonly processes: readonly Process[];
  readonly initials: readonly Process[];
  /** The nets that are declared with the attribute `init`. */
  readonly attributed: readonly { readonly name: Token; readonly init: NumberLiteral }[];
  /** The calls of system tasks that have been passed over. */
  readonly tasks: readonly Token[];
  /** A primitive's rows, each with its symbols run together. */
  readonly table: readonly { readonly at: Token; readonly symbols: string }[];
}

export function updatesIn(step: ProceduralStatement): Update[] {
  if (step.kind === 'update') return [step];
  const inner =
    step.kind === 'block' ? step.steps : [...step.cases.map(({ step }) => step), step.otherwise ?? []].flat();
  return inner.flatMap(updatesIn);
}

/** The nets that a target or a port is made of. */
export function namesIn(expression: Expression): Token[] {
  if (expression.kind === 'concatenation') return expression.parts.flatMap(namesIn);
  return expression.kind === 'reference' ? [expression.name] : [];
}

/** The first token of an expression. */
export function startOf(expression: Expression): Token {
  switch (expression.kind) {
    case 'reference':
    case 'call':
      return expression.name;
    case 'number':
      return expression.size ?? expression.digits;
    case 'chain':
      return startOf(expression.first);
    case 'conditional':
      return startOf(expression.cases[0].test);
    case 'concatenation':
      return expression.at;
    case 'unary':
      return expression.operator;
    case 'text':
      return expression.text;
  }
}
