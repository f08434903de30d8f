import type { Signal } from '../../../netlist/module.js';
import { addMuxTree } from '../../linking/gates.js';
import type { CellType, YosysCell } from './cell.js';

type Operands = (cell: YosysCell, ...inputs: Signal[]) => Signal[];

/** The cells of one bit. */
export function gateTypes(): Record<string, CellType> {
  /** The logic's gate `name`, on the inputs or on what `operands` makes of them. */
  const gate = (name: string, pins: string, operands?: Operands): CellType => ({
    pins: `${pins} Y`,
    add: (cell) => {
      const inputs = pins.split(' ').map((pin) => cell.bit(pin));
      const applied = operands?.(cell, ...inputs) ?? inputs;
      const output = cell.gates.apply(name, applied, cell.at, cell.output('Y', 1)[0], cell.use.label);
      if (operands) cell.markAsOneGate(inputs, output);
    },
  });
  const tree = (data: string, selects: string): CellType => ({
    pins: [...data, ...selects, 'Y'].join(' '),
    add: (cell) => {
      const inputs = [...data, ...selects].map((pin) => cell.bit(pin));
      const output = addMuxTree(cell.gates, inputs.slice(data.length), (index) => inputs[index], cell.at);
      cell.drive('Y', [output]);
      cell.markAsOneGate(inputs, output);
    },
  });
  const negatingB: Operands = ({ gates, at }, a, b) => [a, gates.not(b, at)];
  const paired =
    (inner: 'and' | 'or'): Operands =>
    ({ gates, at }, ...inputs) =>
      [inputs.slice(0, 2), inputs.slice(2)].map((pair) => gates.join(inner, pair, at));
  return {
    $_BUF_: { pins: 'A Y', add: (cell) => cell.drive('Y', [cell.bit('A')]) },
    $_NOT_: gate('not', 'A'),
    $_AND_: gate('and', 'A B'),
    $_NAND_: gate('nand', 'A B'),
    $_OR_: gate('or', 'A B'),
    $_NOR_: gate('nor', 'A B'),
    $_XOR_: gate('xor', 'A B'),
    $_XNOR_: gate('xnor', 'A B'),
    $_ANDNOT_: gate('and', 'A B', negatingB),
    $_ORNOT_: gate('or', 'A B', negatingB),
    $_AOI3_: gate('nor', 'A B C', paired('and')),
    $_AOI4_: gate('nor', 'A B C D', paired('and')),
    $_OAI3_: gate('nand', 'A B C', paired('or')),
    $_OAI4_: gate('nand', 'A B C D', paired('or')),
    $_NMUX_: gate('not', 'A B S', ({ gates, at }, a, b, s) => [gates.mux(s, a, b, at)]),
    $_MUX_: tree('AB', 'S'),
    $_MUX4_: tree('ABCD', 'ST'),
    $_MUX8_: tree('ABCDEFGH', 'STU'),
    $_MUX16_: tree('ABCDEFGHIJKLMNOP', 'STUV'),
    $_TBUF_: tristate('E'),
  };
}

export function tristate(enable: string): CellType {
  return {
    pins: `A ${enable} Y`,
    add: (cell) => {
      const { gates, at } = cell;
      const select = cell.bit(enable);
      const outputs = cell.input('A').map((data) => gates.mux(select, gates.constant('z', at), data, at));
      cell.drive('Y', outputs);
    },
  };
}
