import { figure } from '../../base/words.js';
import { MAX_NESTING } from '../../netlist/limits.js';
import { InputError } from '../../source/diagnostic.js';
import type { Source } from '../../source/source.js';
import { type Rules, Scanner, Tokens } from '../parsing/tokens.js';

/** What ends a word. Values such as `+`, `o-` and `D'` are words too, and may hold a hyphen that starts no arrow. */
const BREAK = String.raw`(?=->|[\s(){}[\],;:=#'"/]|$)`;
const WORD = String.raw`[^\s(){}[\],;:=#'"/]+?${BREAK}'?`;

const RULES: Rules = {
  blank: ' ',
  newline: '\n',
  semicolon: ';',
  lparen: '(',
  rparen: ')',
  lbrace: '{',
  rbrace: '}',
  lbracket: '[',
  rbracket: ']',
  comma: ',',
  colon: ':',
  equals: '=',
  name: new RegExp(String.raw`[A-Za-z_$][\w$]*(?!')${BREAK}`),
  filler: /[^\S\n]+|(?:#|\/\/)[^\n]*/,
  arrow: /->/,
  quoted: /"[^"\n]*"|'[^'\n]*'/,
  numeral: new RegExp(String.raw`(?=-?\d)${WORD}`),
  symbol: new RegExp(WORD),
};

const UNICODE_NAME = /^[\p{L}_$][\p{L}\p{M}\p{N}_$]*$/u;

/** A file's tokens, ending with `eof`. A line end inside parentheses, or before a `{`, is left out. */
export function lexNet(source: Source): Tokens {
  const { text } = source;
  const scanner = new Scanner(RULES);
  const tokens = new Tokens();
  for (let offset = 0, depth = 0; offset < text.length; offset = scanner.end) {
    let type = scanner.scan(text, offset);
    if (type === 'blank' || type === 'filler' || (type === 'newline' && depth > 0)) continue;
    if (type === 'symbol' && UNICODE_NAME.test(text.slice(offset, scanner.end))) type = 'name';
    if (type === 'lparen' && ++depth > MAX_NESTING) throw tooDeep(source, offset);
    if (type === 'rparen' && depth > 0) depth--;
    if (type === 'lbrace' || type === 'rbrace' || type === 'semicolon') depth = 0;
    while (type === 'lbrace' && tokens.length > 0 && tokens.type(tokens.length - 1) === 'newline') tokens.pop();
    tokens.push(type, source, offset, scanner.end - offset);
  }
  tokens.push('eof', source, source.text.trimEnd().length, 0);
  return tokens;
}

function tooDeep(source: Source, offset: number): InputError {
  const message = `parentheses are nested deeper than the limit of ${figure(MAX_NESTING)}`;
  const hint = "look for a missing ')', or give some inner results names of their own";
  return new InputError({ message, at: source.at(offset), hint });
}
