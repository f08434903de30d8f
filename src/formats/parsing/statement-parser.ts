import nearley from 'nearley';
import { MAX_NESTING } from '../../netlist/limits.js';
import { InputError } from '../../source/diagnostic.js';
import { type Chain, unchain } from './chain.js';
import type { Tokens } from './tokens.js';

/** A token's stand-in while a grammar runs: its type, and its position in the statement. */
class Slot {
  readonly value = '';

  constructor(
    readonly type: string,
    readonly position: number,
  ) {}
}

/** A statement that has been parsed. Its syntax tree is built anew when asked for, and need not be kept. */
export class Parsed<T> {
  constructor(
    private readonly template: unknown,
    private readonly tokens: Tokens,
    private readonly start: number,
  ) {}

  tree(): T {
    return fill(this.template, this.tokens, this.start) as T;
  }
}

/** Where a statement stops making sense, and the types of token that could have stood there. */
export interface Mismatch {
  readonly index: number;
  readonly expected: readonly string[];
}

/** Longer statements, such as lists of ports, seldom repeat their shape. */
const MAX_SHAPE_LENGTH = 256;
/** Operators nest without brackets too. A level of nesting takes up to four nodes. */
const MAX_TREE_DEPTH = 4 * MAX_NESTING;

/**
 * Runs a Nearley grammar on one statement at a time, which keeps parsing linear and lets a reader go on after an
 * error. A netlist has few shapes of statement, so each sequence of token types is parsed only once. For that, the
 * grammar matches types alone (`%name`, never a literal), and its postprocessors never look inside a token.
 */
export class StatementParser<T> {
  readonly #grammar: nearley.Grammar;
  readonly #templates = new Map<string, unknown>();

  /** Every statement is followed by a token of type `end`, which the rule `start` must consume. */
  constructor(rules: nearley.CompiledRules, start: string) {
    this.#grammar = nearley.Grammar.fromCompiled({ ...rules, ParserStart: start });
  }

  /** Parses the tokens from `start` up to, but not including, `end`. */
  parse(tokens: Tokens, start: number, end: number): Parsed<T> | Mismatch {
    let shape: string | undefined;
    if (end - start <= MAX_SHAPE_LENGTH) {
      const codes: number[] = [];
      for (let i = start; i < end; i++) codes.push(tokens.code(i));
      shape = String.fromCharCode(...codes);
    }
    let template = shape === undefined ? undefined : this.#templates.get(shape);
    if (template === undefined) {
      const result = this.#run(tokens, start, end);
      if ('expected' in result) return result;
      template = result.template;
      if (shape !== undefined) this.#templates.set(shape, template);
    }
    return new Parsed(template, tokens, start);
  }

  #run(tokens: Tokens, start: number, end: number): { template: unknown } | Mismatch {
    let next = start;
    const lexer = {
      ...TYPES_ONLY,
      next: () => (next > end ? undefined : new Slot(next < end ? tokens.type(next) : 'end', next++ - start)),
    };
    const parser = new nearley.Parser(this.#grammar, { lexer });
    // Nearley's own report is not for users, and takes time that grows with the statement.
    Object.assign(parser, { reportError: () => '' });
    try {
      parser.feed('');
    } catch (error) {
      if (!(error instanceof Error && 'token' in error)) throw error;
      return { index: next - 1, expected: expectedBy(parser) };
    }
    if (parser.results.length !== 1) throw new Error(`the grammar gave ${parser.results.length} parses of a statement`);
    return { template: parser.results[0] };
  }
}

/** What a grammar names as its `@lexer`: it makes every `%type` a test of a token's type. */
export const TYPES_ONLY = {
  has: () => true,
  reset: () => {},
  next: () => undefined,
  save: () => ({}),
  formatError: () => '',
};

/** The part of Nearley's chart that says which tokens it was waiting for. */
interface Chart {
  readonly table: { scannable: { rule: { symbols: { type: string }[] }; dot: number }[] }[];
  readonly current: number;
}

function expectedBy(parser: nearley.Parser): string[] {
  const { table, current } = parser as unknown as Chart;
  return [...new Set(table[current].scannable.map(({ rule, dot }) => rule.symbols[dot].type))];
}

/** A `Chain` that the grammar has left in its tree becomes an array here. */
function fill(template: unknown, tokens: Tokens, start: number, depth = 0): unknown {
  if (typeof template !== 'object' || template === null) return template;
  if (template instanceof Slot) return tokens.at(start + template.position);
  const items = 'before' in template ? unchain(template as Chain<unknown>) : template;
  if (Array.isArray(items)) return items.map((item) => fill(item, tokens, start, depth));
  if (depth > MAX_TREE_DEPTH) {
    const message = `this statement is nested deeper than the limit of ${MAX_NESTING}`;
    throw new InputError({ message, at: tokens.at(start), hint: 'give some inner results names of their own' });
  }
  const node: Record<string, unknown> = { ...template };
  for (const key in node) node[key] = fill(node[key], tokens, start, depth + 1);
  return node;
}
