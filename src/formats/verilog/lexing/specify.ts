import { InputError } from '../../../source/diagnostic.js';
import type { Token } from '../../parsing/tokens.js';
import type { TokenStream } from './lex.js';
import { argumentsFrom } from './macro.js';

/** Among the arguments of `$setuphold` and `$recrem`, where the delayed copies of the first two stand. */
const FIRST_DELAYED = 7;

/**
 * Takes a specify block from `next`. All that it means without timing is that each delayed net of a timing check
 * copies its original, so what is left is a statement for each: `delayed` COPY ORIGINAL `;`.
 */
export function readSpecify(at: Token, next: TokenStream): Token[] {
  const statements: Token[] = [];
  for (let token = next(); token?.type !== 'endspecify'; token = next()) {
    if (!token) throw new InputError({ message: 'this specify block is never closed', at, hint: 'add endspecify' });
    if (token.type !== 'system' || !/^\$(?:setuphold|recrem)$/.test(token.text) || next()?.type !== 'lparen') continue;
    const args = argumentsFrom(next) ?? [];
    for (const [index, copy] of args.slice(FIRST_DELAYED, FIRST_DELAYED + 2).entries()) {
      if (copy.length > 0)
        statements.push({ ...token, type: 'delayed' }, ...copy, ...terminalOf(args[index]), {
          ...token,
          type: 'semicolon',
        });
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
