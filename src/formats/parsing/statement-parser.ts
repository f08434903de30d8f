// Earley parsing (Nearley), one statement at a time, memoised by shape. The .net and Verilog readers and the parser of
// cell functions share it. Working by statement keeps parsing linear, and lets a reader go on after an error.
//
// A netlist has millions of statements but few *shapes*, or sequences of token types. Each shape is parsed once, into a
// tree with a `Slot` for each token, and kept in a trie. A statement is then just a shape and a token's index.
// For that, a grammar must match types alone (`%name`, never a literal), and must never look inside a token.

import nearley from 'nearley';
import { checkpoint } from '../../base/deadline.js';
import { parsedShapeOf, type Run, runsIn } from './runs.js';
import { Parsed, type ParsedShape, Slot, type StatementShape, shapeOf } from './shape.js';
import type { Tokens } from './tokens.js';

/** Where a statement stops making sense, and the types of token that could have stood there. */
export interface ParseFailure {
  readonly index: number;
  readonly expected: readonly string[];
}

/** Longer statements, such as lists of ports, seldom repeat their shape. */
const MAX_SHAPE_LENGTH = 256;

/** The shapes so far, by the types of their tokens. */
interface Trie<T> {
  readonly branches: Trie<T>[];
  form: ParsedShape<T> | undefined;
}

/** Parses single statements by one start rule of a Nearley grammar. */
export class StatementParser<T> {
  readonly #grammar: nearley.Grammar;
  readonly #shapes: Trie<T> = { branches: [], form: undefined };

  /** Every statement is followed by a token of type `end`, which the rule `start` must consume. */
  constructor(rules: nearley.CompiledRules, start: string) {
    this.#grammar = nearley.Grammar.fromCompiled({ ...rules, ParserStart: start });
  }

  /** Parses the tokens from `start` up to, but not including, `end`. */
  parse(tokens: Tokens, start: number, end: number): Parsed<T> | ParseFailure {
    checkpoint();
    const known = end - start <= MAX_SHAPE_LENGTH ? this.#entryFor(tokens, start, end) : undefined;
    if (known?.form) return new Parsed(known.form, tokens, start);
    const result = this.#run(tokens, start, end, runsIn(tokens, start, end));
    if (known && result instanceof Parsed) known.form = result.form;
    return result;
  }

  #entryFor(tokens: Tokens, start: number, end: number): Trie<T> {
    let entry = this.#shapes;
    for (let i = start; i < end; i++) {
      const code = tokens.code(i);
      entry.branches[code] ??= { branches: [], form: undefined };
      entry = entry.branches[code];
    }
    return entry;
  }

  #run(tokens: Tokens, start: number, end: number, runs: readonly Run[]): Parsed<T> | ParseFailure {
    const gaps = new Map(runs.map(({ comma, period, omitted }) => [start + comma + period, period * omitted]));
    let next = start;
    const nextSlot = (): Slot | undefined => {
      next += gaps.get(next) ?? 0;
      return next > end ? undefined : new Slot(next < end ? tokens.type(next) : 'end', next++ - start);
    };
    const lexer = { ...TYPES_ONLY, next: nextSlot };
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
    const form = parsedShapeOf(shapeOf(parser.results[0], tokens.at(start)) as StatementShape<T>, runs);
    return form ? new Parsed(form, tokens, start) : this.#run(tokens, start, end, []);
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
