import { counted, listed, quoted } from '../../base/words.js';
import { InputError } from '../../source/diagnostic.js';
import { didYouMean } from '../../source/near-names.js';
import type { Place } from '../../source/source.js';

export const GATES = ['AND', 'OR', 'XOR', 'NAND', 'NOR', 'XNOR', 'NOT', 'BUF', 'BUFF', 'DFF', 'DFFRSE', 'LUT'];

export const SYNONYMS: ReadonlyMap<string, string> = new Map([
  ['buff', 'buf'],
  ['inv', 'not'],
  ['nxor', 'xnor'],
  // ABC can put the initial value in the name.
  ['dff0', 'dff'],
  ['dff1', 'dff'],
]);

export const SUPPLIES: ReadonlyMap<string, '0' | '1'> = new Map([
  ['gnd', '0'],
  ['vdd', '1'],
]);

/** With nothing `wanted`, any count but 0 will do. */
export function checkInputCount(args: readonly string[], at: Place, type: string, wanted: number | undefined): void {
  if (wanted === undefined ? args.length > 0 : args.length === wanted) return;
  throw new InputError({
    message: `${quoted(type)} takes ${wanted === undefined ? 'inputs' : counted(wanted, 'input')}, but is given ${args.length}`,
    at,
    hint: `write y = ${type}${wanted === 0 ? '' : wanted === 1 ? '(a)' : '(a, b)'}`,
  });
}

export function unknownGate(name: string, at: Place): InputError {
  if (name.toLowerCase() === 'mux') {
    return new InputError({
      message: 'tools disagree on the order of the pins of MUX',
      at,
      hint: 'write LUT 0xe4 (s, a, b) for the one that gives a at s = 0, and b at s = 1',
    });
  }
  const hint = didYouMean(name, GATES) ?? `the gates are ${listed(GATES)}`;
  return new InputError({ message: `unknown gate ${quoted(name)}`, at, hint });
}
