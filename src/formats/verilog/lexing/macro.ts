import { counted, quoted } from '../../../base/words.js';
import { InputError } from '../../../source/diagnostic.js';
import { option, phrase } from '../../../source/message.js';
import { Source } from '../../../source/source.js';
import type { Token } from '../../parsing/tokens.js';
import { lexVerilog, type TokenStream } from './lex.js';
import { worksOnText } from './paste.js';

export interface Macro {
  readonly name: string;
  /** Undefined if the macro takes no parentheses. */
  readonly formals: readonly Formal[] | undefined;
  /** Text, if the macro pastes words or makes a string. */
  readonly body: readonly Token[] | string;
}

interface Formal {
  readonly name: string;
  /** What stands for an argument that is left empty or out. */
  readonly fallback: readonly Token[] | undefined;
}

const NAME = /^[A-Za-z_][\w$]*/;

/** The macro that a whole `define line defines. */
export function readMacro(line: Token): Macro {
  const start = /^`define[ \t]*/.exec(line.text)?.[0].length ?? 0;
  const [name] = NAME.exec(line.text.slice(start)) ?? [];
  if (!name) throw new InputError({ message: '`define needs a name', at: line, hint: 'write `define NAME text' });
  const next = lexVerilog(line.source, line.offset + start + name.length, line.offset + line.length);
  let end = line.offset + start + name.length;
  const bodyOf = (): Macro['body'] => {
    const text = line.text.slice(end - line.offset);
    return worksOnText(text) ? text : drain(next);
  };
  if (line.text[start + name.length] !== '(') return { name, formals: undefined, body: bodyOf() };
  const inHeader = (): Token | undefined => {
    const token = next();
    if (token) end = token.offset + token.length;
    return token;
  };
  inHeader();
  const formals = argumentsFrom(inHeader)?.map(([formal, equals, ...rest]) => ({
    name: formal?.text,
    fallback: equals && rest,
  }));
  if (formals) return { name, formals, body: bodyOf() };
  throw new InputError({ message: `the arguments of ${quoted(name)} are never closed`, at: line, hint: "add ')'" });
}

/** The macro for the option `NAME=VALUE`. With no value it is 1. */
export function macroOf(definition: string): Macro {
  const [name = ''] = NAME.exec(definition) ?? [];
  if (name === '' || (name !== definition && definition[name.length] !== '='))
    throw new InputError({
      message: phrase`${option('define')} does not take ${quoted(definition)}`,
      hint: phrase`write ${option('define', { placeholder: 'NAME' })} or ${option('define', { placeholder: 'NAME=VALUE' })}`,
    });
  const source = new Source('-D', name === definition ? `${name}=1` : definition);
  return { name, formals: undefined, body: drain(lexVerilog(source, name.length + 1)) };
}

/** What each formal stands for in one use of a macro. The arguments, if it takes any, are taken from `next`. */
export function actualsOf({ name, formals }: Macro, at: Token, next: TokenStream): Map<string, readonly Token[]> {
  if (!formals) return new Map();
  const names = formals.map((formal) => formal.name);
  const refuse = (message: string): never => {
    throw new InputError({ message, at, hint: `write \`${name}(${names.join(', ')})` });
  };
  if (next()?.type !== 'lparen') refuse(`the macro ${quoted(name)} needs arguments`);
  const given = argumentsFrom(next) ?? refuse(`the arguments of ${quoted(name)} are never closed`);
  const actuals = formals.map(({ fallback }, index) =>
    given[index]?.length ? given[index] : (fallback ?? given[index]),
  );
  if (given.length > formals.length || actuals.some((actual) => !actual))
    refuse(`the macro ${quoted(name)} takes ${counted(formals.length, 'argument')}, but is given ${given.length}`);
  return new Map(names.map((formal, index) => [formal, actuals[index]]));
}

/** What stands between the commas of a list whose `(` has been taken. Nothing if it is never closed. */
export function argumentsFrom(next: TokenStream): Token[][] | undefined {
  const list: Token[][] = [[]];
  for (let depth = 0, token = next(); token; token = next()) {
    if (/^l(?:paren|brace|bracket)$/.test(token.type)) depth++;
    if (/^r(?:paren|brace|bracket)$/.test(token.type) && depth-- === 0) return list;
    if (token.type === 'comma' && depth === 0) list.push([]);
    else list[list.length - 1].push(token);
  }
  return undefined;
}

function drain(next: TokenStream): Token[] {
  const tokens: Token[] = [];
  for (let token = next(); token; token = next()) tokens.push(token);
  return tokens;
}
