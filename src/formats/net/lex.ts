import moo from 'moo';
import { figure } from '../../base/words.js';
import { MAX_NESTING } from '../../netlist/limits.js';
import { InputError } from '../../source/diagnostic.js';
import type { Source } from '../../source/source.js';
import { Tokens } from '../parsing/tokens.js';

const RULES: moo.Rules = {
  // moo matches a single character without running a regular expression.
  space: [{ match: ' ' }, { match: /[^\S\n]+/ }],
  comment: /(?:#|\/\/)[^\n]*/,
  newline: { match: '\n', lineBreaks: true },
  semicolon: ';',
  arrow: '->',
  lparen: '(',
  rparen: ')',
  lbrace: '{',
  rbrace: '}',
  lbracket: '[',
  rbracket: ']',
  comma: ',',
  colon: ':',
  equals: '=',
  quoted: /"[^"\n]*"|'[^'\n]*'/,
  // Values such as `+`, `o-` and `D'` are words too. A word may hold a hyphen, so long as it starts no arrow.
  word: { match: /[^\s(){}[\],;:=#'"/]+?(?=->|[\s(){}[\],;:=#'"/]|$)'?/, type: wordType },
  stray: /\S/,
};

function wordType(word: string): string {
  if (/^[A-Za-z_$][\w$]*$/.test(word)) return 'name';
  if (/^-?\d/.test(word)) return 'numeral';
  return /^[\p{L}_$][\p{L}\p{M}\p{N}_$]*$/u.test(word) ? 'name' : 'symbol';
}

let lexer: moo.Lexer | undefined;

/** A file's tokens, ending with `eof`. A line end inside parentheses, or before a `{`, is left out. */
export function lex(source: Source): Tokens {
  lexer ??= moo.compile(RULES);
  lexer.reset(source.text);
  const tokens = new Tokens();
  let depth = 0;
  for (let token = lexer.next(); token; token = lexer.next()) {
    const { type = 'stray', offset, text } = token;
    if (type === 'space' || type === 'comment' || (type === 'newline' && depth > 0)) continue;
    if (type === 'lparen' && ++depth > MAX_NESTING) throw tooDeep(source, offset);
    if (type === 'rparen' && depth > 0) depth--;
    if (type === 'lbrace' || type === 'rbrace' || type === 'semicolon') depth = 0;
    while (type === 'lbrace' && tokens.length > 0 && tokens.type(tokens.length - 1) === 'newline') tokens.length--;
    tokens.push(type, source, offset, text.length);
  }
  tokens.push('eof', source, source.text.trimEnd().length, 0);
  return tokens;
}

function tooDeep(source: Source, offset: number): InputError {
  return new InputError({
    message: `parentheses are nested deeper than the limit of ${figure(MAX_NESTING)}`,
    at: source.at(offset),
    hint: "look for a missing ')', or give some inner results names of their own",
  });
}
