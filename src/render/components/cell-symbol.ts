import { remember } from '../../base/caches.js';
import type { Value } from '../../logic/domain.js';
import type { Logic } from '../../logic/logic.js';
import { meaningOf } from '../../logic/special-gates.js';
import type { Module } from '../../netlist/module.js';
import { CellInside } from './cell-inside.js';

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
const known = new WeakMap<Module, { readonly symbol?: CellSymbol }>();

/** Judged by the cell's table on false and true. */
export function symbolOf(module: Module, logic: Logic): CellSymbol | undefined {
  return remember(known, module, () => {
    const inside = CellInside.of(module, logic);
    const ports = inside.ports.map((index) => module.ports[index]);
    const inputs = ports.filter(({ direction }) => direction === 'in').map(({ signal }) => signal);
    const [output, ...others] = ports.filter(({ direction }) => direction !== 'in');
    if (!output || others.length > 0 || inputs.length === 0 || inputs.length > MAX_INPUTS) return {};
    if (inside.sourcesOf([output.signal]).some((source) => !inputs.includes(source))) return {};
    return { symbol: recognise(inside.tableOf(output.signal, inputs), [...inputs.keys()], logic) };
  }).symbol;
}

const bit = (row: number, input: number): boolean => ((row >> input) & 1) === 1;

function recognise(table: readonly Value[], inputs: readonly number[], logic: Logic): CellSymbol | undefined {
  const truth = (isTrue: boolean): Value => (isTrue ? logic.trueValue : logic.falseValue);
  const is = (gate: (row: number) => Value | undefined): boolean => table.every((value, row) => value === gate(row));
  for (const negates of [false, true]) {
    const plain = (gate: string, order = inputs): CellSymbol => ({ gate, order, inverted: [] });
    const isOdd = (row: number): boolean => inputs.filter((input) => bit(row, input)).length % 2 === 1;
    if (is((row) => truth(isOdd(row) !== negates)))
      return plain((inputs.length === 1 ? ['buf', 'not'] : ['xor', 'xnor'])[Number(negates)]);
    for (const order of inputs.length === 3 ? MUX_ORDERS : []) {
      const [select, low, high] = order;
      if (is((row) => truth(bit(row, bit(row, select) ? high : low) !== negates)))
        return plain(negates ? 'nmux' : 'mux', order);
    }
    for (const [data, control, level] of inputs.length === 2 ? THREE_STATES : []) {
      const isOn = (row: number): boolean => bit(row, control) === (level === 1);
      if (is((row) => (isOn(row) ? truth(bit(row, data) !== negates) : meaningOf(logic, 'z'))))
        return plain(`${negates ? 'not' : 'buf'}if${level}`, [data, control]);
    }
    const lone = table.indexOf(truth(!negates));
    if (inputs.length > 1 && lone >= 0 && is((row) => truth((row === lone) !== negates)))
      return product(lone, negates, inputs);
  }
  return undefined;
}

const MUX_ORDERS = ['012', '021', '102', '120', '201', '210'].map((order) => [...order].map(Number));
/** The data, the control, and the level at which it drives. */
const THREE_STATES = ['010', '011', '100', '101'].map((digits) => [...digits].map(Number));

/** A gate with one row unlike all others is an `and` and an `or` alike. It is drawn as the one with fewer inverted inputs. */
function product(row: number, isFalseThere: boolean, inputs: readonly number[]): CellSymbol {
  const [lows, highs] = [false, true].map((level) => inputs.filter((input) => bit(row, input) === level));
  const isAnd = lows.length === highs.length ? !isFalseThere : lows.length < highs.length;
  if (isAnd) return { gate: isFalseThere ? 'nand' : 'and', order: inputs, inverted: lows };
  return { gate: isFalseThere ? 'or' : 'nor', order: inputs, inverted: highs };
}
