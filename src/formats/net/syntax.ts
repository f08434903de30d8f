import type { Source } from '../../source/source.js';
import type { Parsed } from '../parsing/shape.js';
import type { Token } from '../parsing/tokens.js';

/** A name, or with `from` and `to` a bit or a slice of it. */
export interface NetReference {
  readonly kind: 'reference';
  readonly name: Token;
  readonly from?: Token;
  readonly to?: Token;
}

export interface Call {
  readonly kind: 'call';
  readonly name: Token;
  readonly args: readonly NetExpression[];
}

interface NetConstant {
  readonly kind: 'constant';
  readonly value: Token;
}

export type NetExpression = NetReference | Call | NetConstant;

/** `label: targets = value`. In relation form there are no targets. */
export interface Statement {
  readonly label: Token | null;
  readonly targets: readonly NetReference[];
  readonly value: NetExpression;
}

export type RowSyntax = readonly Token[];

interface ColumnSyntax {
  readonly name: Token;
  readonly domain: Token | null;
}

interface PortSyntax extends ColumnSyntax {
  readonly width: Token | null;
}

export interface CircuitSyntax {
  readonly kind: 'circuit';
  readonly name: Token;
  /** The inputs or, where there is no arrow and so no `outputs`, all the ports. */
  readonly ports: readonly PortSyntax[];
  readonly outputs?: readonly PortSyntax[];
  readonly body: readonly Parsed<Statement>[];
  /** The first call of each gate or definition, and whether any bit is indexed. These spare passes over a long body. */
  readonly calls: ReadonlyMap<string, Token>;
  readonly hasIndexes: boolean;
  /** A statement could not be parsed, so a signal that seems undriven may not be. */
  readonly damaged: boolean;
}

export interface RelationSyntax {
  readonly kind: 'relation';
  readonly name: Token;
  readonly columns: readonly ColumnSyntax[];
  readonly rows: readonly Parsed<RowSyntax>[];
}

interface DomainSyntax {
  readonly kind: 'domain';
  readonly name: Token;
  readonly rows: readonly Parsed<RowSyntax>[];
}

export interface GateSyntax {
  readonly kind: 'gate';
  readonly name: Token;
  readonly pins: readonly Token[];
  readonly rows: readonly Parsed<RowSyntax>[];
}

export type LogicItem =
  | GateSyntax
  | { readonly kind: 'values'; readonly keyword: Token; readonly values: RowSyntax }
  | { readonly kind: 'false' | 'true'; readonly value: Token }
  | { readonly kind: 'alias'; readonly alias: Token; readonly value: Token };

export interface LogicSyntax {
  readonly kind: 'logic';
  readonly name: Token;
  readonly items: readonly LogicItem[];
}

export type Declaration =
  | CircuitSyntax
  | RelationSyntax
  | DomainSyntax
  | LogicSyntax
  | { readonly kind: 'use'; readonly name: Token }
  | { readonly kind: 'import'; readonly path: Token };

export interface FileSyntax {
  readonly source: Source;
  readonly declarations: readonly Declaration[];
}

export function declared<K extends Declaration['kind']>(
  files: readonly FileSyntax[],
  ...kinds: K[]
): Extract<Declaration, { kind: K }>[] {
  const isWanted = (declaration: Declaration): declaration is Extract<Declaration, { kind: K }> =>
    kinds.includes(declaration.kind as K);
  return files.flatMap(({ declarations }) => declarations.filter(isWanted));
}

/** A token's text without its quotes. */
export function unquoted({ type, text }: Token): string {
  return type === 'quoted' ? text.slice(1, -1) : text;
}

/** The token at which an expression starts. */
export function firstTokenOf(expression: NetExpression): Token {
  return expression.kind === 'constant' ? expression.value : expression.name;
}
