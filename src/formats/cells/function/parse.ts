import { remember } from '../../../base/caches.js';
import { figure, quoted } from '../../../base/words.js';
import { MAX_NESTING } from '../../../netlist/limits.js';
import { InputError } from '../../../source/diagnostic.js';
import type { Place } from '../../../source/source.js';
import { Parsed } from '../../parsing/shape.js';
import { StatementParser } from '../../parsing/statement-parser.js';
import { type Token, Tokens } from '../../parsing/tokens.js';
import { type Formula, joinFormulas, not } from './formula.js';
import grammar from './grammar.generated.js';

/** For each start rule of the grammar, the operators below the sum, the tighter last. */
const LEVELS = { Liberty: ['and', 'xor'], Genlib: ['xor', 'and'] } as const;
type Dialect = keyof typeof LEVELS;

/** A list for each level of operators. */
type Sum = readonly (readonly (readonly Literal[])[])[];

interface Literal {
  readonly atom: Token | Sum;
  readonly isNegated: boolean;
}

/** A name in escaped quotes may hold anything. A backslash at a line's end continues the line. */
const TOKEN = /\\"([^"\\]*)\\"|([\p{L}\p{N}_$.]+(?:\[[\d: -]+\]|<\d+>)?)|&&|\|\||[^\s\\]|\\(?![ \t]*\n)/gu;
const OPERATORS: Readonly<Record<string, string>> = {
  '!': 'not',
  '~': 'not',
  "'": 'prime',
  '^': 'xor',
  '&': 'and',
  '*': 'and',
  '|': 'or',
  '+': 'or',
  '(': 'lparen',
  ')': 'rparen',
};

const parsers = new Map<Dialect, StatementParser<Sum>>();

/** The function that is written at a place. `resolve` says what each name in it stands for, 0 and 1 included. */
export function parseFunction(at: Place, resolve: (name: Token) => Formula, dialect: Dialect = 'Liberty'): Formula {
  const tokens = lex(at);
  const parser = remember(parsers, dialect, () => new StatementParser<Sum>(grammar, dialect));
  const parsed = parser.parse(tokens, 0, tokens.length);
  if (!(parsed instanceof Parsed)) {
    const found = parsed.index < tokens.length ? tokens.at(parsed.index) : undefined;
    const wanted = parsed.expected.includes('or')
      ? `an operator${parsed.expected.includes('rparen') ? " or ')'" : ''}`
      : 'a pin';
    const message = `expected ${wanted}, but found ${found ? quoted(found.text) : 'the end of the function'}`;
    const hint = "a function is made of pins, 0, 1, parentheses and the operators ! ' ^ & * | +";
    throw new InputError({ message, at: found ?? at.source.at(at.offset + at.length), hint });
  }
  const literalOf = ({ atom, isNegated }: Literal): Formula => {
    const plain = 'text' in atom ? resolve(atom) : sumOf(atom);
    return isNegated ? not(plain) : plain;
  };
  const [looser, tighter] = LEVELS[dialect];
  const factorOf = (literals: readonly Literal[]): Formula => joinFormulas(tighter, literals.map(literalOf));
  const termOf = (factors: Sum[number]): Formula => joinFormulas(looser, factors.map(factorOf));
  const sumOf = (terms: Sum): Formula => joinFormulas('or', terms.map(termOf));
  return sumOf(parsed.tree());
}

function lex({ source, offset, length }: Place): Tokens {
  const tokens = new Tokens();
  let depth = 0;
  for (const { 0: text, 1: escaped, 2: plain, index } of source.text.slice(offset, offset + length).matchAll(TOKEN)) {
    const type = (escaped ?? plain) === undefined ? (OPERATORS[text[0]] ?? 'stray') : 'name';
    if (escaped === undefined) tokens.push(type, source, offset + index, text.length);
    else tokens.push(type, source, offset + index + 2, escaped.length);
    if (type === 'rparen') depth--;
    if (type === 'lparen' && ++depth > MAX_NESTING) {
      const message = `parentheses are nested deeper than the limit of ${figure(MAX_NESTING)}`;
      throw new InputError({ message, at: source.at(offset + index), hint: "look for a missing ')'" });
    }
  }
  return tokens;
}
