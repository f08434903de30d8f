import type { Alphabet } from '../../../logic/alphabet.js';
import type { Domain } from '../../../logic/domain.js';

/** A name as a Prolog atom, quoted unless it is a plain lower-case word. */
export function atom(name: string): string {
  return /^[a-z]\w*$/.test(name) ? name : quotedAtom(name);
}

export function quotedAtom(name: string): string {
  return `'${name.replace(/['\\]/g, '\\$&')}'`;
}

/** A value is an integer only if Prolog would print it back the same: `0` is one, but `00` and `0x` are atoms. */
export function valueTerm(value: string, asAtom: (name: string) => string = atom): string {
  return /^(?:0|[1-9]\d*)$/.test(value) ? value : asAtom(value);
}

export function valueList(alphabet: Alphabet, domain: Domain): string {
  return `[${alphabet.spell(domain).map((value) => valueTerm(value))}]`;
}

export function compound(name: string, args: readonly string[]): string {
  // SWI-Prolog takes '.'(X, Y) for a look-up in a dict, however it is quoted. Verilog's own escape stands in.
  const functor = atom(name === '.' ? '\\.' : name);
  return args.length > 0 ? `${functor}(${args})` : functor;
}

/** The paper's `X`, `Y`, `Z`, and then `X4`, `X5`, … A column's own name need not be one that a variable can have. */
export function prologVariable(index: number): string {
  return 'XYZ'[index] ?? `X${index + 1}`;
}
