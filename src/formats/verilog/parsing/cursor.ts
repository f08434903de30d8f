import { figure } from '../../../base/words.js';
import { MAX_NESTING } from '../../../netlist/limits.js';
import { InputError } from '../../../source/diagnostic.js';
import { Parsed } from '../../parsing/shape.js';
import type { ParseFailure, StatementParser } from '../../parsing/statement-parser.js';
import type { Token, Tokens } from '../../parsing/tokens.js';
import type { Tokenized } from '../lexing/tokenize.js';
import { undefinedMacro, verilogSyntaxError } from '../refusals.js';

/** A place among the tokens of a module, from which statements are cut off one at a time. */
export class Cursor {
  readonly tokens: Tokens;

  constructor(
    readonly file: Tokenized,
    public next: number,
    readonly end: number,
  ) {
    this.tokens = file.tokens;
  }

  get isDone(): boolean {
    return this.next >= this.end;
  }

  type(ahead = 0): string {
    return this.tokens.type(this.next + ahead);
  }

  token(): Token {
    return this.tokens.at(this.next);
  }

  /** Moves past some tokens, if they come next. */
  take(...types: string[]): boolean {
    if (types.some((type, ahead) => this.type(ahead) !== type)) return false;
    this.next += types.length;
    return true;
  }

  parse<T>(parser: StatementParser<T>, closing = 'semicolon'): Parsed<T> {
    const start = this.next;
    const result = this.attempt(parser, closing);
    if (result instanceof Parsed) return result;
    throw verilogSyntaxError(this.tokens, start, result);
  }

  attempt<T>(parser: StatementParser<T>, closing = 'semicolon'): Parsed<T> | ParseFailure {
    const start = this.next;
    this.skip(closing);
    const result = parser.parse(this.tokens, start, this.next);
    for (let index = start; !(result instanceof Parsed) && index <= result.index; index++)
      if (this.tokens.type(index) === 'unset') throw undefinedMacro(this.tokens.at(index), this.file.macros.keys());
    return result;
  }

  /** Moves past the next semicolon, or past the parenthesis that closes the first. */
  skip(closing = 'semicolon'): void {
    let tooDeepAt: Token | undefined;
    let depth = 0;
    for (let type = ''; !this.isDone && type !== 'semicolon' && (type !== closing || depth > 0); this.next++) {
      type = this.type();
      if ((type === 'lparen' || type === 'lbrace' || type === 'lbracket') && ++depth > MAX_NESTING)
        tooDeepAt ??= this.token();
      if (type === 'rparen' || type === 'rbrace' || type === 'rbracket') depth--;
    }
    if (tooDeepAt) throw tooDeep(tooDeepAt);
  }
}

export function tooDeep(at: Token): InputError {
  const hint = "look for a missing ')', or give some inner results names of their own";
  return new InputError({ message: `this is nested deeper than the limit of ${figure(MAX_NESTING)}`, at, hint });
}
