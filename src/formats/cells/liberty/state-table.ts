import { counted } from '../../../base/words.js';
import { InputError } from '../../../source/diagnostic.js';
import { option, phrase } from '../../../source/message.js';
import type { Place } from '../../../source/source.js';
import { MAX_INPUTS } from '../function/formula.js';
import type { LibertyGroup } from './group.js';

export const UNKNOWN_STATE = 2;
/** A node's next value. */
export type Next = 0 | 1 | typeof UNKNOWN_STATE;

export interface Edge {
  readonly column: number;
  readonly isRising: boolean;
}

interface Row {
  /** For the inputs, and then the nodes as they are. */
  readonly conditions: readonly string[];
  readonly results: readonly string[];
}

/** What each of a row's three fields may hold: the inputs, the nodes, and the nodes' next values. */
const SYMBOLS = [/^(?:[LH-]|~?[RF]|L\/H|H\/L)$/, /^(?:[LH-]|L\/H|H\/L)$/, /^(?:[LHXN-]|L\/H|H\/L)$/];

/** A `statetable` group. Its columns are its inputs and then its nodes. Bit `i` of a tuple is column `i`'s level. */
export class StateTable {
  readonly inputs: readonly string[];
  readonly nodes: readonly string[];
  readonly at: Place;
  readonly #rows: Row[] = [];

  constructor(group: LibertyGroup) {
    const [inputs = [], nodes = []] = group.names.map(({ text }) => text.match(/[^\s,\\]+/g) ?? []);
    [this.inputs, this.nodes, this.at] = [inputs, nodes, group.at];
    const table = group.attribute('table');
    if (!table || nodes.length === 0 || group.names.length !== 2) {
      const hint = 'write statetable ("INPUT …", "NODE …") { table : "…"; }';
      throw new InputError({ message: 'this state table lacks its columns or its rows', at: group.at, hint });
    }
    if (inputs.length + nodes.length > MAX_INPUTS) {
      const message = `this state table has more than the limit of ${MAX_INPUTS} inputs and nodes`;
      const hint = phrase`give the vendor's Verilog model with ${option('lib')}, before this file`;
      throw new InputError({ message, at: group.at, hint });
    }
    for (const { 0: text, index } of table.text.matchAll(/[^\s,\\][^,]*/g))
      this.#addRow(text, table.source.at(table.offset + index, text.search(/\s*\\?$/m)));
  }

  /** The edges that some row waits for. */
  get edges(): Edge[] {
    return [...this.inputs.keys()].flatMap((column) =>
      ['R', 'F']
        .filter((symbol) => this.#rows.some(({ conditions }) => conditions[column].endsWith(symbol)))
        .map((symbol) => ({ column, isRising: symbol === 'R' })),
    );
  }

  /** A node's next value by the first row that matches: just after `edge`, or with no edge if none is given. */
  next(node: number, tuple: number, edge?: Edge): Next {
    const fits = (symbol: string, column: number): boolean => {
      if (symbol === '-') return true;
      if (symbol === 'L' || symbol === 'H') return ((tuple >> column) & 1) === Number(symbol === 'H');
      return (edge?.column === column && edge.isRising === symbol.endsWith('R')) !== symbol.startsWith('~');
    };
    const result = this.#rows.find(({ conditions, results }) => results[node] !== '-' && conditions.every(fits))
      ?.results[node];
    if (result === 'N') return ((tuple >> (this.inputs.length + node)) & 1) as Next;
    return result === 'L' ? 0 : result === 'H' ? 1 : UNKNOWN_STATE;
  }

  #addRow(text: string, at: Place): void {
    const fields = text
      .toUpperCase()
      .split(':')
      .map((field) => field.match(/[^\s\\]+/g) ?? []);
    const widths = [this.inputs.length, this.nodes.length, this.nodes.length];
    const isField = (symbols: readonly string[], field: number): boolean =>
      symbols.length === widths[field] && symbols.every((symbol) => SYMBOLS[field].test(symbol));
    if (fields.length !== 3 || !fields.every(isField)) {
      const message = `this is not a row for ${counted(widths[0], 'input')} and ${counted(widths[1], 'node')}`;
      const hint = 'a row is inputs : nodes : next nodes, such as L H : - : H, and a comma ends it';
      throw new InputError({ message, at, hint });
    }
    // `L/H` makes two rows: one with the first of each such pair, and one with the second.
    for (const side of text.includes('/') ? [0, 1] : [0]) {
      const [inputs, nodes, results] = fields.map((symbols) =>
        symbols.map((symbol) => symbol.split('/')[side] ?? symbol),
      );
      this.#rows.push({ conditions: [...inputs, ...nodes], results });
    }
  }
}
