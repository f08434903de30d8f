import { counted, quoted } from '../../base/words.js';
import { InputError } from '../../source/diagnostic.js';
import type { Token } from '../parsing/tokens.js';
import { lex, type TokenStream } from './lex.js';

export interface Macro {
  readonly name: string;
  /** Nothing if it takes no parentheses. */
  readonly formals: readonly string[] | undefined;
  readonly body: readonly Token[];
}

/** The macro that a whole `define line defines. */
export function readMacro(line: Token): Macro {
  const [head, name, formals] = /^`define[ \t]+([A-Za-z_][\w$]*)(?:\(([^)]*)\))?/.exec(line.text) ?? [];
  if (!head) throw new InputError({ message: '`define needs a name', at: line, hint: 'write `define NAME text' });
  const next = lex(line.source, line.offset + head.length, line.offset + line.length);
  const body: Token[] = [];
  for (let token = next(); token; token = next()) body.push(token);
  return { name, formals: formals?.split(',').map((formal) => formal.trim()), body };
}

/** The pieces that a use of a macro stands for. Its arguments, if it takes any, are taken from `next`. */
export function expand({ name, formals, body }: Macro, at: Token, next: TokenStream): (readonly Token[])[] {
  if (!formals) return [body];
  const refuse = (message: string): never => {
    throw new InputError({ message, at, hint: `write \`${name}(${formals.join(', ')})` });
  };
  if (next()?.type !== 'lparen') refuse(`the macro ${quoted(name)} needs arguments`);
  const actuals: Token[][] = [[]];
  for (let depth = 0; ; ) {
    const token = next() ?? refuse(`the arguments of ${quoted(name)} are never closed`);
    if (/^l(?:paren|brace|bracket)$/.test(token.type)) depth++;
    if (/^r(?:paren|brace|bracket)$/.test(token.type) && depth-- === 0) break;
    if (token.type === 'comma' && depth === 0) actuals.push([]);
    else actuals[actuals.length - 1].push(token);
  }
  if (actuals.length !== formals.length) {
    refuse(`the macro ${quoted(name)} takes ${counted(formals.length, 'argument')}, but is given ${actuals.length}`);
  }
  return body.map((token) => actuals[formals.indexOf(token.text)] ?? [token]);
}
