import { latin1, latin1Bytes } from '../../base/bytes.js';
import { figure, quoted } from '../../base/words.js';
import { InputError } from '../../source/diagnostic.js';
import { type DumpScope, hasBits, scopesUnder, type Variable } from './header.js';

export const UNDECLARED = 0;
export const IGNORED = 1;
/** A code whose changes are kept means `KEPT + n`, where `n` is its first bit in the log. */
export const KEPT = 2;

/** A code of up to three characters is its own index in a table, at seven bits for each. */
const SHORT = 3;
/** Up to this length, a code's seven-bit characters fit in one exact number. */
const MAX_NUMERIC = 7;

/** Each costs some 100 bytes. */
const MAX_KEPT_BITS = 2 ** 22;

/** What each identifier code of a dump stands for, and where in the log the bits of the wanted ones go. */
export class Codes {
  readonly short = new Int32Array(2 ** (7 * SHORT));
  readonly #long = new Map<number | string, number>();
  /** For each bit of the log, the width of its variable. */
  readonly widths: number[] = [];

  constructor(readonly root: DumpScope) {
    for (const { variables } of scopesUnder(root)) for (const { code } of variables) this.#set(code, IGNORED);
  }

  /** How many bits are kept. */
  get width(): number {
    return this.widths.length;
  }

  /** Asks for a variable's changes to be kept. Returns its leftmost bit in the log, or undefined if it has no bits. */
  keep(variable: Variable): number | undefined {
    if (!hasBits(variable)) return undefined;
    const bytes = latin1Bytes(variable.code);
    const known = this.find(bytes, 0, bytes.length) - KEPT;
    if (known >= 0) return this.widths[known] === variable.width ? known : undefined;
    const first = this.width;
    if (first + variable.width > MAX_KEPT_BITS) {
      const message = `the dump's variables for this netlist have more than the limit of ${figure(MAX_KEPT_BITS)} bits in all`;
      throw new InputError({ message, hint: `check the width of ${quoted(variable.reference)}, or dump fewer levels` });
    }
    this.#set(variable.code, KEPT + first);
    for (let bit = 0; bit < variable.width; bit++) this.widths.push(variable.width);
    return first;
  }

  find(bytes: Uint8Array, start: number, end: number): number {
    if (end - start > MAX_NUMERIC) return this.#long.get(latin1(bytes, start, end)) ?? UNDECLARED;
    let key = 0;
    for (let i = end - 1; i >= start; i--) {
      if (bytes[i] > 127) return UNDECLARED;
      key = key * 128 + bytes[i];
    }
    return end - start <= SHORT ? this.short[key] : (this.#long.get(key) ?? UNDECLARED);
  }

  /** Whether a word at the very end of a file could be the first part of a longer code. */
  isPrefix(word: string): boolean {
    const isLonger = ({ code }: Variable): boolean => code.length > word.length && code.startsWith(word);
    return scopesUnder(this.root).some(({ variables }) => variables.some(isLonger));
  }

  #set(code: string, meaning: number): void {
    let key = 0;
    for (let i = code.length - 1; i >= 0; i--) key = key * 128 + code.charCodeAt(i);
    if (code.length <= SHORT) this.short[key] = meaning;
    else this.#long.set(code.length > MAX_NUMERIC ? code : key, meaning);
  }
}
