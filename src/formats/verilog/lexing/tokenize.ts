import type { Source } from '../../../source/source.js';
import { type Token, Tokens } from '../../parsing/tokens.js';
import { type Attributes, readAttributes } from './attributes.js';
import type { Directives } from './directives.js';
import { type Environment, Preprocessor } from './preprocess.js';
import { readSpecify } from './specify.js';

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
  const doubtful: number[] = [];
  const push = ({ type, source, offset, length }: Token): void => tokens.push(type, source, offset, length);
  for (let token = preprocessor.next(tokens); token; token = preprocessor.next(tokens)) {
    const { type } = token;
    if (type === 'module' || type === 'primitive') directives.set(tokens.length, preprocessor.directives);
    if (type === 'logic') doubtful.push(tokens.length);
    if (type === 'specify') readSpecify(token, next).forEach(push);
    else if (type !== 'attribute') push(token);
    else {
      const read = readAttributes(token);
      if (read) attributes.set(tokens.length, { ...attributes.get(tokens.length), ...read });
    }
  }
  tokens.push('eof', source, source.text.trimEnd().length, 0);
  for (const index of doubtful) tokens.retype(index, isNetType(tokens, index) ? 'net' : 'name');
  return { tokens, attributes, directives, macros: environment.macros };
}

/** Whether the word `logic` starts a declaration here. */
function isNetType(tokens: Tokens, index: number): boolean {
  if (index === 0 || !BEFORE_NET_TYPE.has(tokens.type(index - 1))) return false;
  const after = tokens.type(index + 1);
  return after === 'lbracket' || after === 'signed' || (after === 'name' && tokens.type(index + 2) !== 'lparen');
}
