import { quoted } from '../../base/words.js';
import { InputError } from '../../source/diagnostic.js';
import type { Source } from '../../source/source.js';
import { type Token, Tokens } from '../parsing/tokens.js';
import { isMiscasedKeyword } from './lex.js';
import { preprocess } from './preprocess.js';
import { describe, LOWER_CASE } from './refusals.js';

/** Where a module or a primitive lies among the tokens. Its statements are parsed only if it is needed. */
export interface Outline {
  readonly name: Token;
  readonly isPrimitive: boolean;
  readonly start: number;
  /** The index of its closing keyword. */
  readonly end: number;
  /** The names that start its statements. */
  readonly uses: ReadonlySet<string>;
  /** It has only declarations. */
  readonly isEmpty: boolean;
}

const DECLARES = new Set(['direction', 'net', 'parameter', 'semicolon']);
const BEFORE_STATEMENT = new Set(['semicolon', 'begin', 'end_', 'behaviour']);
const BEFORE_NET_TYPE = new Set([...BEFORE_STATEMENT, 'direction', 'parameter']);

/** A file's tokens, without its specify blocks and ending with `eof`. */
export function tokenize(source: Source): Tokens {
  const next = preprocess(source);
  const tokens = new Tokens();
  const doubtful: number[] = [];
  let specify: Token | undefined;
  for (let token = next(); token; token = next()) {
    if (token.type === 'specify') specify = token;
    if (!specify && token.type === 'logic') doubtful.push(tokens.length);
    if (!specify) tokens.push(token.type, token.source, token.offset, token.length);
    if (token.type === 'endspecify') specify = undefined;
  }
  if (specify)
    throw new InputError({ message: 'this specify block is never closed', at: specify, hint: 'add endspecify' });
  tokens.push('eof', source, source.text.trimEnd().length, 0);
  for (const index of doubtful) tokens.retype(index, isNetType(tokens, index) ? 'net' : 'name');
  return tokens;
}

/** Whether the word `logic` starts a declaration here. */
function isNetType(tokens: Tokens, index: number): boolean {
  if (index === 0 || !BEFORE_NET_TYPE.has(tokens.type(index - 1))) return false;
  const after = tokens.type(index + 1);
  return after === 'lbracket' || after === 'signed' || (after === 'name' && tokens.type(index + 2) !== 'lparen');
}

export function outlinesOf(tokens: Tokens): Outline[] {
  const outlines: Outline[] = [];
  for (let next = 0; tokens.type(next) !== 'eof'; next++) {
    // The closing keyword may be followed by a semicolon, or by the module's name.
    if (tokens.type(next) === 'colon' && tokens.type(next + 1) === 'name' && outlines.at(-1)?.end === next - 1) next++;
    else if (tokens.type(next) !== 'semicolon') next = outlines[outlines.push(outlineAt(tokens, next)) - 1].end;
  }
  return outlines;
}

function outlineAt(tokens: Tokens, start: number): Outline {
  const keyword = tokens.at(start);
  if (keyword.type !== 'module' && keyword.type !== 'primitive') throw expected("'module'", keyword);
  const name = tokens.at(start + 1);
  if (name.type !== 'name') throw expected('a name', name);
  const closing = `end${keyword.type}`;
  const uses = new Set<string>();
  let isEmpty = true;
  let statement = keyword.type as string;
  for (let end = start + 2, before = 'name'; ; before = tokens.type(end++)) {
    const type = tokens.type(end);
    if (type === closing) return { name, isPrimitive: keyword.type === 'primitive', start, end, uses, isEmpty };
    if (type === 'eof' || type === 'module' || type === 'primitive')
      throw unclosed(name, closing, tokens.at(end), tokens.at(end - 1));
    if (BEFORE_STATEMENT.has(before)) {
      statement = type;
      if (type === 'name') uses.add(tokens.at(end).text);
      isEmpty &&= DECLARES.has(type);
    }
    if (isEmpty && type === 'net') isEmpty = !/[01]$/.test(tokens.at(end).text);
    if (type === 'equals' && statement === 'net') isEmpty = false;
  }
}

function expected(what: string, at: Token): InputError {
  return new InputError({
    message: `expected ${what}, but found ${describe(at)}`,
    at,
    hint: isMiscasedKeyword(at) ? LOWER_CASE : 'a module is written as: module name(a, y); … endmodule',
  });
}

function unclosed(name: Token, closing: string, at: Token, last: Token): InputError {
  return new InputError({
    message: `${quoted(name.text)} has no ${closing}`,
    at,
    also: { at: name, label: 'it starts here' },
    hint: isMiscasedKeyword(last) ? LOWER_CASE : 'add it, or check whether the file has been cut short',
  });
}
