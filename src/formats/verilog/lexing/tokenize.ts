import { InputError } from '../../../source/diagnostic.js';
import type { Source } from '../../../source/source.js';
import { type Token, Tokens } from '../../parsing/tokens.js';
import type { NumberLiteral } from '../syntax.js';
import type { Directives } from './directives.js';
import { lexVerilog, type TokenStream } from './lex.js';
import { argumentsFrom } from './macro.js';
import { type Environment, Preprocessor } from './preprocess.js';

/** A file's tokens, ending with `eof`, and what stood between them, by the index of the token that it came before. */
export interface Tokenized {
  readonly tokens: Tokens;
  readonly attributes: ReadonlyMap<number, Attributes>;
  /** For each module. */
  readonly directives: ReadonlyMap<number, Directives>;
  readonly macros: Environment['macros'];
}

export const BEFORE_STATEMENT = new Set(['semicolon', 'begin', 'end_', 'behaviour']);
const BEFORE_NET_TYPE = new Set([...BEFORE_STATEMENT, 'direction', 'parameter']);

export function tokenize(source: Source, environment: Environment): Tokenized {
  const preprocessor = new Preprocessor(source, environment);
  const next = (): Token | undefined => preprocessor.next();
  const tokens = new Tokens();
  // Room that is never written takes no memory, and few files have more tokens than this.
  tokens.reserve(source.text.length >> 1);
  const attributes = new Map<number, Attributes>();
  const directives = new Map<number, Directives>();
  const logicWords: number[] = [];
  const push = ({ type, source, offset, length }: Token): void => tokens.push(type, source, offset, length);
  for (let token = preprocessor.next(tokens); token; token = preprocessor.next(tokens)) {
    const { type } = token;
    if (type === 'module' || type === 'primitive') directives.set(tokens.length, preprocessor.directives);
    if (type === 'logic') logicWords.push(tokens.length);
    if (type === 'specify') readSpecify(token, next).forEach(push);
    else if (type !== 'attribute') push(token);
    else {
      const read = readAttributes(token);
      if (read) attributes.set(tokens.length, { ...attributes.get(tokens.length), ...read });
    }
  }
  tokens.push('eof', source, source.text.trimEnd().length, 0);
  for (const index of logicWords) tokens.retype(index, isNetType(tokens, index) ? 'net' : 'name');
  return { tokens, attributes, directives, macros: environment.macros };
}

/** Whether the word `logic` starts a declaration here. */
function isNetType(tokens: Tokens, index: number): boolean {
  if (index === 0 || !BEFORE_NET_TYPE.has(tokens.type(index - 1))) return false;
  const after = tokens.type(index + 1);
  return after === 'lbracket' || after === 'signed' || (after === 'name' && tokens.type(index + 2) !== 'lparen');
}

/** What the attributes before a statement say that has a bearing on the circuit. */
interface Attributes {
  /** The initial value of the registers that drive the declared nets. */
  readonly init?: NumberLiteral;
  readonly isBlackBox?: boolean;
}

const MAY_MATTER = /init|black_?box/;

function readAttributes({ text, source, offset, length }: Token): Attributes | undefined {
  if (!MAY_MATTER.test(text)) return undefined;
  const next = lexVerilog(source, offset + 2, offset + length - 2);
  const closing = { type: 'rparen', text: ')', source, offset, length };
  let attributes: Attributes | undefined;
  for (const [name, , ...value] of argumentsFrom(() => next() ?? closing) ?? []) {
    const digits = value.at(-1);
    const isNumber = value.length <= 2 && value.every(({ type }) => type === 'number' || type === 'based');
    if (name?.text === 'init' && digits && isNumber)
      attributes = { ...attributes, init: { kind: 'number', size: value.at(-2), digits } };
    if (/^(?:syn_)?black_?box$/.test(name?.text ?? ''))
      attributes = { ...attributes, isBlackBox: !/^(?:(?:'s?\w)?0+|"(?:false|no)")$/i.test(digits?.text ?? '') };
  }
  return attributes;
}

/** Among the arguments of `$setuphold` and `$recrem`, where the delayed copies of the first two stand. */
const FIRST_DELAYED = 7;

/**
 * Takes a specify block from `next`. All that it means without timing is that each delayed net of a timing check
 * copies its original, so what is left is a statement for each: `delayed` COPY ORIGINAL `;`.
 */
function readSpecify(at: Token, next: TokenStream): Token[] {
  const statements: Token[] = [];
  for (let token = next(); token?.type !== 'endspecify'; token = next()) {
    if (!token) throw new InputError({ message: 'this specify block is never closed', at, hint: 'add endspecify' });
    if (token.type !== 'system' || !/^\$(?:setuphold|recrem)$/.test(token.text) || next()?.type !== 'lparen') continue;
    const args = argumentsFrom(next) ?? [];
    for (const [index, copy] of args.slice(FIRST_DELAYED, FIRST_DELAYED + 2).entries()) {
      if (copy.length === 0) continue;
      const original = terminalOf(args[index]);
      statements.push({ ...token, type: 'delayed' }, ...copy, ...original, { ...token, type: 'semicolon' });
    }
  }
  return statements;
}

/** The net in `posedge clk &&& enabled`, or in `edge [01, x1] clk`. */
function terminalOf(event: readonly Token[]): Token[] {
  const end = event.findIndex(({ type }) => type === 'ampamp');
  const hasList = event[0]?.text === 'edge' && event[1]?.type === 'lbracket';
  const start = hasList ? event.findIndex(({ type }) => type === 'rbracket') + 1 : Number(event[0]?.type === 'edge');
  return event.slice(start, end < 0 ? undefined : end);
}
