import { quoted } from '../../../base/words.js';
import { InputError } from '../../../source/diagnostic.js';
import { describeToken, type Token, type Tokens } from '../../parsing/tokens.js';
import type { Directives } from '../lexing/directives.js';
import { isMiscasedKeyword } from '../lexing/lex.js';
import { BEFORE_STATEMENT, type Tokenized } from '../lexing/tokenize.js';
import { LOWER_CASE, undefinedMacro } from '../refusals.js';

/** Where a module or a primitive lies among the tokens. Its statements are parsed only if it is needed. */
export interface Outline {
  readonly name: Token;
  readonly isPrimitive: boolean;
  readonly start: number;
  /** The index of its closing keyword. */
  readonly end: number;
  readonly directives: Directives;
}

const DECLARES = new Set(['direction', 'net', 'supply', 'parameter', 'delayed', 'semicolon']);

export function outlinesOf(file: Tokenized): Outline[] {
  const { tokens } = file;
  const outlines: Outline[] = [];
  for (let next = 0; tokens.type(next) !== 'eof'; next++) {
    // The closing keyword may be followed by a semicolon, or by the module's name.
    if (tokens.type(next) === 'colon' && tokens.type(next + 1) === 'name' && outlines.at(-1)?.end === next - 1) next++;
    else if (tokens.type(next) !== 'semicolon' && !isRemark(tokens.at(next))) {
      const outline = outlineAt(file, next);
      outlines.push(outline);
      next = outline.end;
    }
  }
  return outlines;
}

/** Some libraries repeat the macro's name after `endif, and forget to make it a comment. */
function isRemark({ type, source, offset }: Token): boolean {
  return type === 'name' && /`endif[ \t]+$/.test(source.text.slice(Math.max(0, offset - 80), offset));
}

function outlineAt({ tokens, directives, macros }: Tokenized, start: number): Outline {
  const keyword = tokens.at(start);
  const name = tokens.at(start + 1);
  if (keyword.type === 'unset') throw undefinedMacro(keyword, macros.keys());
  if (keyword.type !== 'module' && keyword.type !== 'primitive') throw expected("'module'", keyword);
  if (name.type !== 'name')
    throw name.type === 'unset' ? undefinedMacro(name, macros.keys()) : expected('a name', name);
  const isPrimitive = keyword.type === 'primitive';
  const closing = `end${keyword.type}`;
  for (let end = start + 2; ; end++) {
    const type = tokens.type(end);
    if (type === closing) return { name, isPrimitive, start, end, directives: directives.get(start) as Directives };
    if (type === 'eof' || type === 'module' || type === 'primitive')
      throw unclosed(name, closing, tokens.at(end), tokens.at(end - 1));
  }
}

/** The names that start a module's statements. */
export function usesOf(tokens: Tokens, { start, end }: Outline): Set<string> {
  const uses = new Set<string>();
  for (let next = start + 2; next < end; next++)
    if (tokens.type(next) === 'name' && BEFORE_STATEMENT.has(tokens.type(next - 1))) uses.add(tokens.at(next).text);
  return uses;
}

export function isPortless(tokens: Tokens, { start }: Outline): boolean {
  let next = start + 2;
  if (tokens.type(next) === 'hash') {
    for (let depth = 0; tokens.type(next) !== 'eof' && (depth > 0 || tokens.type(next) !== 'rparen'); )
      depth += Number(tokens.type(++next) === 'lparen') - Number(tokens.type(next) === 'rparen');
    next++;
  }
  return tokens.type(next) !== 'lparen' || tokens.type(next + 1) === 'rparen';
}

/** Whether a module has only declarations, none of which gives an output a value. */
export function isEmpty(tokens: Tokens, { start, end }: Outline): boolean {
  // From the end, where a netlist has its gates.
  for (let next = end - 1; next > start; next--)
    if (tokens.type(next - 1) === 'semicolon' && !DECLARES.has(tokens.type(next))) return false;
  const outputs = new Set<string>();
  const held = new Set<string>();
  let [declared, isHeld] = ['', false];
  for (let next = start + 2; next < end; next++) {
    const type = tokens.type(next);
    if (tokens.type(next - 1) === 'semicolon') [declared, isHeld] = [type, false];
    if (type === 'direction') [declared, isHeld] = [tokens.at(next).text === 'input' ? 'input' : 'output', false];
    if (type === 'net' || type === 'supply') isHeld = /[01]$/.test(tokens.at(next).text);
    if (type === 'equals' && (declared === 'net' || declared === 'output')) return false;
    if (type === 'name' && declared === 'output') outputs.add(tokens.at(next).text);
    if (type === 'name' && isHeld) held.add(tokens.at(next).text);
  }
  return ![...held].some((name) => outputs.has(name));
}

function expected(what: string, at: Token): InputError {
  const hint = isMiscasedKeyword(at) ? LOWER_CASE : 'a module is written as: module name(a, y); … endmodule';
  return new InputError({ message: `expected ${what}, but found ${describeToken(at)}`, at, hint });
}

function unclosed(name: Token, closing: string, at: Token, last: Token): InputError {
  const message = `${quoted(name.text)} has no ${closing}`;
  const hint = isMiscasedKeyword(last) ? LOWER_CASE : 'add it, or check whether the file has been cut short';
  return new InputError({ message, at, also: { at: name, label: 'it starts here' }, hint });
}
