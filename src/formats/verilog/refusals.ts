import { listed, quoted } from '../../base/words.js';
import { InputError } from '../../source/diagnostic.js';
import { option, phrase } from '../../source/message.js';
import { didYouMean } from '../../source/near-names.js';
import type { Place } from '../../source/source.js';
import { needsSynthesis } from '../linking/definition.js';
import type { ParseFailure } from '../parsing/statement-parser.js';
import { describeToken, type Token, type Tokens } from '../parsing/tokens.js';
import { isMiscasedKeyword } from './lexing/lex.js';

export const LOWER_CASE = "Verilog's keywords are in lower case";

const DESCRIPTIONS: Readonly<Record<string, string>> = {
  name: 'a name',
  lparen: "'('",
  rparen: "')'",
  rbracket: "']'",
  rbrace: "'}'",
  equals: "'='",
  colon: "':'",
  comma: "','",
  semicolon: "';'",
};

/** Verilog that is valid, but is no netlist. */
export function notStructural(what: string, at: Place): InputError {
  return needsSynthesis(`${what} is not structural Verilog`, at);
}

/** What neither we nor Yosys can turn into gates. */
export function beyondSynthesis(what: string, at: Place, module: string): InputError {
  return new InputError({
    message: `${what} is not read, and yosys cannot turn it into gates`,
    at,
    hint: phrase`rewrite ${quoted(module)} with gates or a clocked always block, or leave its pins free with ${option('blackbox', [module])}`,
  });
}

export function undefinedMacro(at: Token, macros: Iterable<string>): InputError {
  const name = at.text.slice(1);
  const hint =
    didYouMean(name, macros) ??
    phrase`define it with ${option('define', { placeholder: `${name}=…` })}, or with a line \`define ${name} … before it`;
  return new InputError({ message: `undefined macro ${quoted(name)}`, at, hint });
}

/** The error for a parse failure in the statement that begins at `start`. */
export function verilogSyntaxError(tokens: Tokens, start: number, { index, expected }: ParseFailure): InputError {
  const at = tokens.at(index);
  const before = tokens.at(Math.max(start, index - 1));
  const wantsOperator = expected.includes('question');
  if (wantsOperator && before.type === 'name' && at.type === 'lparen') return notStructural('a function call', before);

  const marks = Object.keys(DESCRIPTIONS).filter((type) => expected.includes(type));
  const phrases = [...(wantsOperator ? ['an operator'] : []), ...marks.map((type) => DESCRIPTIONS[type])];
  const wanted =
    index === start
      ? 'a statement'
      : expected.includes('lbrace') && !wantsOperator
        ? 'an expression'
        : listed(phrases, 'or');
  const hint = hintFor(tokens.at(start), before, at, expected);
  return new InputError({ message: `expected ${wanted}, but found ${describeToken(at)}`, at, hint });
}

function hintFor(first: Token, before: Token, at: Token, expected: readonly string[]): string {
  const lineOf = ({ source, offset }: Token): number => source.position(offset).line;
  if (isMiscasedKeyword(first)) return LOWER_CASE;
  if (at.type === 'stray' && at.text > '~')
    return 'a name with such a character must be escaped, as in: wire \\größe ;';
  if (before.type === 'name' && /[,;)]$/.test(before.text))
    return 'an escaped name runs to the next space: put one after it';
  if (expected.includes('semicolon') && lineOf(at) > lineOf(before))
    return `a ';' may be missing after ${describeToken(before)}`;
  if (at.type === 'dot' && before.type === 'name') return 'a name inside another module cannot be reached: use a port';
  if (expected.includes('name') && /^[a-z]/.test(at.text)) return `to use a keyword as a name, escape it: \\${at.text}`;
  return 'statements look like: wire [3:0] n; and g(y, a, b); assign y = a & b; cell u(.A(a), .Y(y));';
}
