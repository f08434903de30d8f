import { counted, figure, quoted } from '../../../base/words.js';
import { InputError } from '../../../source/diagnostic.js';
import type { Place } from '../../../source/source.js';
import type { ModuleSyntax } from '../syntax.js';

/** The levels that a primitive tells apart. It reads `z` as `x`. */
export type UdpLevel = '0' | '1' | 'x';

/** A row of a table. Each of its symbols is spelled out as the levels that it matches. */
export interface UdpRow {
  readonly at: Place;
  /** For the input that changes, the levels that it changes to. */
  readonly inputs: readonly string[];
  /** The input that changes, and how: `01`, `x0` and so on. */
  readonly edge?: { readonly input: number; readonly changes: readonly string[] };
  readonly state: string;
  /** A dash keeps the state. */
  readonly output: UdpLevel | '-';
}

const LEVELS: Readonly<Record<string, string>> = { '0': '0', '1': '1', x: 'x', b: '01', '?': '01x' };
const EDGES: Readonly<Record<string, readonly string[]>> = {
  r: ['01'],
  f: ['10'],
  p: ['01', '0x', 'x1'],
  n: ['10', '1x', 'x0'],
  '*': ['01', '0x', '10', '1x', 'x0', 'x1'],
};
const MAX_ROWS = 4096;
const SYMBOL = /\([01xb?]{2}\)|./g;
const COMBINATIONAL = /^([01xb?]*):()([01x])$/;
const SEQUENTIAL = /^([01xb?]*(?:[rfpn*]|\([01xb?]{2}\))?[01xb?]*):([01xb?]):([01x-])$/;

export function readUdpRows(table: ModuleSyntax['table'], inputCount: number, hasState: boolean): UdpRow[] {
  if (table.length > MAX_ROWS) {
    const message = `this table has more rows than the limit of ${figure(MAX_ROWS)}`;
    throw new InputError({ message, at: table[MAX_ROWS].at, hint: 'write ? for the inputs that make no difference' });
  }
  return table.map(({ at, symbols }) => {
    const [, left, state, output] = (hasState ? SEQUENTIAL : COMBINATIONAL).exec(symbols.toLowerCase()) ?? [];
    const columns: string[] = left?.match(SYMBOL) ?? [];
    if (columns.length !== inputCount) {
      const hint = hasState
        ? 'a row has a level for each input or an edge for one, then a colon, the state, a colon, and 0, 1, x or -'
        : 'a row has 0, 1, x, b or ? for each input, then a colon, then 0, 1 or x';
      const message = `this is not a row for a primitive with ${counted(inputCount, 'input')}`;
      throw new InputError({ message, at, hint });
    }
    const input = columns.findIndex((symbol) => !LEVELS[symbol]);
    return {
      at,
      inputs: columns.map((symbol) => LEVELS[symbol] ?? LEVELS['?']),
      edge: input < 0 ? undefined : { input, changes: changesOf(columns[input]) },
      state: LEVELS[state || '?'],
      output: output as UdpRow['output'],
    };
  });
}

function changesOf(symbol: string): readonly string[] {
  return (
    EDGES[symbol] ??
    EDGES['*'].filter(([from, to]) => LEVELS[symbol[1]].includes(from) && LEVELS[symbol[2]].includes(to))
  );
}

export function badPorts(name: string, at: Place, maxInputs: number): InputError {
  const hint = `it has one output and then from 1 to ${maxInputs} inputs, each of one bit`;
  return new InputError({ message: `the ports of ${quoted(name)} are not those of a primitive`, at, hint });
}
