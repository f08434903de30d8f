// Recognises which standard gate a library cell is. Cell names differ between vendors, so the cell is evaluated on every
// Boolean input, and its truth table is compared with those of parity gates, multiplexers, three-state buffers, and AND
// and OR gates with inverted inputs.

import { memoised } from '../../base/caches.js';
import type { Value } from '../../logic/domain.js';
import type { Logic } from '../../logic/logic.js';
import { meaningOf } from '../../logic/special-gates.js';
import { graphOf } from '../../netlist/graph.js';
import { type Module, type Signal, suppliesOf } from '../../netlist/module.js';
import { flatten, type Netlist } from '../../netlist/netlist.js';
import { evaluate } from '../../simulation/evaluate.js';

/** A library cell flattened on its own, so that its function can be evaluated. */
export class CellInside {
  readonly netlist: Netlist;
  /** The indexes of the ports, except the supplies, which are taken to be on. */
  readonly ports: readonly number[];
  readonly #supplies: ReadonlyMap<Signal, Value>;

  static readonly of = memoised((module: Module, logic: Logic) => new CellInside(module, logic));

  private constructor(module: Module, logic: Logic) {
    this.netlist = flatten(module, logic);
    this.ports = [...module.ports.keys()].filter((port) => module.ports[port].supply === undefined);
    this.#supplies = new Map(suppliesOf(module).map(({ signal, supply }) => [signal, supply]));
  }

  /** The inputs, the registers' outputs and the free wires that gates compute some signals from. */
  sourcesOf(signals: readonly Signal[]): readonly Signal[] {
    return graphOf(this.netlist)
      .cone(signals)
      .sources.filter((source) => !this.#supplies.has(source));
  }

  /** A signal's truth table over some inputs. The first input is the lowest bit of the row number. */
  tableOf(signal: Signal, inputs: readonly Signal[]): Value[] {
    const { netlist } = this;
    const { gates } = graphOf(this.netlist).cone([signal]);
    const values = new Uint8Array(netlist.alphabets.length);
    for (const [supply, value] of this.#supplies) values[supply] = value;
    return Array.from({ length: 2 ** inputs.length }, (_, row) => {
      for (const [i, input] of inputs.entries())
        values[input] = bit(row, i) ? netlist.logic.trueValue : netlist.logic.falseValue;
      evaluate(netlist, gates, values);
      return values[signal];
    });
  }
}

/** The standard gate that a library cell is. Inputs are counted among the cell's own, in its order. */
export interface CellSymbol {
  /** A gate's name, or `nmux` for a multiplexer that inverts. */
  readonly gate: string;
  /** The cell's input on each of the gate's. */
  readonly order: readonly number[];
  /** The inputs that are inverted on their way in. */
  readonly inverted: readonly number[];
}

const MAX_INPUTS = 10;

/** The gate that has the cell's truth table, if there is one. */
export const symbolOf = memoised((module: Module, logic: Logic): CellSymbol | undefined => {
  const inside = CellInside.of(module, logic);
  const ports = inside.ports.map((index) => module.ports[index]);
  const inputs = ports.filter(({ direction }) => direction === 'in').map(({ signal }) => signal);
  const [output, ...others] = ports.filter(({ direction }) => direction !== 'in');
  if (!output || others.length > 0 || inputs.length === 0 || inputs.length > MAX_INPUTS) return undefined;
  if (inside.sourcesOf([output.signal]).some((source) => !inputs.includes(source))) return undefined;
  return recognise(inside.tableOf(output.signal, inputs), [...inputs.keys()], logic);
});

const bit = (row: number, input: number): boolean => ((row >> input) & 1) === 1;

function recognise(table: readonly Value[], inputs: readonly number[], logic: Logic): CellSymbol | undefined {
  const truth = (isTrue: boolean): Value => (isTrue ? logic.trueValue : logic.falseValue);
  const is = (gate: (row: number) => Value | undefined): boolean => table.every((value, row) => value === gate(row));
  for (const negates of [false, true]) {
    const plain = (gate: string, order = inputs): CellSymbol => ({ gate, order, inverted: [] });
    const isOdd = (row: number): boolean => inputs.filter((input) => bit(row, input)).length % 2 === 1;
    if (is((row) => truth(isOdd(row) !== negates)))
      return plain(inputs.length === 1 ? (negates ? 'not' : 'buf') : negates ? 'xnor' : 'xor');
    for (const order of inputs.length === 3 ? MUX_ORDERS : []) {
      const [select, low, high] = order;
      if (is((row) => truth(bit(row, bit(row, select) ? high : low) !== negates)))
        return plain(negates ? 'nmux' : 'mux', order);
    }
    for (const { data, control, level } of inputs.length === 2 ? THREE_STATES : []) {
      const isOn = (row: number): boolean => bit(row, control) === (level === 1);
      if (is((row) => (isOn(row) ? truth(bit(row, data) !== negates) : meaningOf(logic, 'z'))))
        return plain(`${negates ? 'not' : 'buf'}if${level}`, [data, control]);
    }
    const oddRow = table.indexOf(truth(!negates));
    if (inputs.length > 1 && oddRow >= 0 && is((row) => truth((row === oddRow) !== negates)))
      return andOrSymbol(oddRow, negates, inputs);
  }
  return undefined;
}

/** Every assignment of three inputs to a multiplexer's select, its data for 0 and its data for 1. */
const MUX_ORDERS = ['012', '021', '102', '120', '201', '210'].map((order) => [...order].map(Number));
const THREE_STATES = [
  { data: 0, control: 1, level: 0 },
  { data: 0, control: 1, level: 1 },
  { data: 1, control: 0, level: 0 },
  { data: 1, control: 0, level: 1 },
];

/** By De Morgan's laws, a table with one odd row is both an AND and an OR. Chooses the form with fewer inverted inputs. */
function andOrSymbol(row: number, isFalseThere: boolean, inputs: readonly number[]): CellSymbol {
  const [lows, highs] = [false, true].map((level) => inputs.filter((input) => bit(row, input) === level));
  const isAnd = lows.length === highs.length ? !isFalseThere : lows.length < highs.length;
  if (isAnd) return { gate: isFalseThere ? 'nand' : 'and', order: inputs, inverted: lows };
  return { gate: isFalseThere ? 'or' : 'nor', order: inputs, inverted: highs };
}
