import type { Parsed } from '../parsing/statement-parser.js';
import type { Token } from '../parsing/tokens.js';

// The trees that grammars/verilog.ne builds. What a statement leaves out is null or missing.

export type Expression =
  | Reference
  | NumberLiteral
  | Chain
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
export interface Chain {
  readonly kind: 'chain';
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
  readonly strength?: Token | null;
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
  readonly integer: Token | null;
  readonly signed: Token | null;
  readonly range: Range | null;
}

/** A parameter and its default. One with no type has the type of the one before. */
export interface Setting {
  readonly type?: ParameterType;
  readonly name: Token;
  readonly value: Expression;
}

/** `a`, `input a`, or explicitly `.a(nets)`. In a list that declares its ports, a bare name is like the one before. */
export interface HeaderPort extends Declarator {
  readonly type?: NetType;
  readonly isExplicit?: true;
  readonly nets?: Expression | null;
}

export interface Header {
  readonly parameters: readonly Setting[];
  readonly ports: readonly HeaderPort[];
}

export interface Assignment {
  readonly target: Expression;
  readonly value: Expression;
}

export interface Argument {
  readonly name?: Token;
  readonly value: Expression | null;
}

export interface Instance {
  readonly label?: Token;
  readonly array?: Range | null;
  /** Its opening parenthesis. */
  readonly at: Token;
  readonly args: readonly Argument[];
}

export interface Instances {
  readonly kind: 'instances';
  readonly type: Token;
  readonly strength: Token | null;
  readonly parameters: readonly Argument[];
  readonly instances: readonly Instance[];
}

export type Item =
  | Instances
  | { readonly kind: 'declaration'; readonly type: NetType; readonly declarators: readonly Declarator[] }
  | { readonly kind: 'parameters'; readonly head: Setting; readonly more: readonly Setting[] }
  | { readonly kind: 'assign'; readonly strength: Token | null; readonly assignments: readonly Assignment[] }
  | { readonly kind: 'initial'; readonly assignment: Assignment };

/** A statement of a clocked always block. */
export type Step =
  | (Assignment & { readonly kind: 'update'; readonly operator: Token })
  | { readonly kind: 'block'; readonly steps: readonly Step[] }
  | { readonly kind: 'if'; readonly cases: readonly { test: Expression; step: Step }[]; readonly otherwise?: Step };

/** The head of a clocked always block. */
export interface Sensitivity {
  readonly at: Token;
  readonly edges: readonly { readonly keyword: Token; readonly of: Expression }[];
}

export interface Process extends Sensitivity {
  readonly step: Step;
}

export interface ModuleSyntax {
  readonly header: Header;
  /** Of nets and parameters. */
  readonly declarations: readonly Parsed<Item>[];
  readonly items: readonly Parsed<Item>[];
  readonly processes: readonly Process[];
  /** A primitive's rows, each with its symbols run together. */
  readonly table: readonly { readonly at: Token; readonly symbols: string }[];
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
