import { listed, quoted } from '../../base/words.js';
import type { Diagnostic } from '../../source/diagnostic.js';
import { didYouMean } from '../../source/near-names.js';
import type { ParseFailure } from '../parsing/statement-parser.js';
import { describeToken, type Token, type Tokens } from '../parsing/tokens.js';

/** What to say about the statements of one kind of block. */
export interface Context {
  /** Each keyword's token type. A word is a keyword only at the start of a statement. */
  readonly keywords: ReadonlyMap<string, string>;
  readonly hint: string;
}

const DESCRIPTIONS: Readonly<Record<string, string>> = {
  name: 'a name',
  numeral: 'a number',
  symbol: 'a value',
  quoted: 'a quoted text',
  arrow: "'->'",
  lparen: "'('",
  rparen: "')'",
  lbrace: "'{'",
  lbracket: "'['",
  rbracket: "']'",
  comma: "','",
  colon: "':'",
  equals: "'='",
  end: 'the end of the statement',
};

const OPERATORS: ReadonlyMap<string, string> = new Map([
  ['&', 'and(a, b)'],
  ['|', 'or(a, b)'],
  ['^', 'xor(a, b)'],
  ['~', 'not(a)'],
  ['!', 'not(a)'],
]);

/** The diagnostic for a parse failure in the statement that begins at `start`. */
export function netSyntaxError(tokens: Tokens, start: number, failure: ParseFailure, context: Context): Diagnostic {
  const { index, expected } = failure;
  const at = tokens.at(index);
  const keywords = [...context.keywords.keys()];
  if (index === start && keywords.length > 0) {
    const message = `expected ${listed(keywords.map(quoted), 'or')}, but found ${describeToken(at)}`;
    return { message, at, hint: didYouMean(at.text, keywords) ?? context.hint };
  }
  const message = `expected ${describeAll(expected)}, but found ${describeToken(at)}`;
  const open = unclosedParenthesis(tokens, start, index);
  const operator = at.type === 'symbol' && [...at.text].find((character) => OPERATORS.has(character));
  if (operator) return { message, at, hint: `there are no operators: write ${OPERATORS.get(operator)}` };
  if (at.text === '/' && expected.includes('symbol'))
    return { message, at, hint: "a value cannot have a '/': write a half as 0.5" };
  if (at.type === 'colon' && keywords.includes('circuit') && tokens.type(index - 2) === 'lbracket') {
    return { message, at, hint: 'a port declares its width: a[4] has the bits a[3:0]' };
  }
  if (at.type === 'symbol' && expected.includes('name')) {
    return { message, at, hint: `a name has only letters, digits, _ and $; write a value in quotes, as '${at.text}'` };
  }
  const hint = at.type === 'eof' ? 'the file may have been cut short' : context.hint;
  const isLeftOpen = open && at.source.position(open.offset).line < at.source.position(at.offset).line;
  return { message, at, hint, also: isLeftOpen ? { at: open, label: "this '(' is still open" } : undefined };
}

function describeAll(types: readonly string[]): string {
  // Where any word or constant would do, one phrase covers them.
  const anyWord = types.includes('symbol') ? 'a value' : types.includes('quoted') && types.includes('name');
  const words = ['name', 'numeral', 'symbol', 'quoted'];
  const phrases = Object.keys(DESCRIPTIONS)
    .filter((type) => types.includes(type) && !(anyWord && words.includes(type)))
    .map((type) => DESCRIPTIONS[type]);
  if (anyWord) phrases.unshift(...(anyWord === true ? ['a signal', 'a gate', 'a constant'] : [anyWord]));
  return listed(phrases, 'or');
}

function unclosedParenthesis(tokens: Tokens, start: number, end: number): Token | undefined {
  const open: number[] = [];
  for (let i = start; i < end; i++) {
    if (tokens.type(i) === 'lparen') open.push(i);
    if (tokens.type(i) === 'rparen') open.pop();
  }
  return open.length > 0 ? tokens.at(open[open.length - 1]) : undefined;
}
