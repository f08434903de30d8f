import { expect, test } from 'vitest';
import { componentAt } from '../../../src/render/components/component.js';
import { symbolOf } from '../../../src/render/components/library-cell.js';
import { netlistOf } from '../../support/circuits.js';
import { mapped } from './library.js';

const lastIn = (netlist) => {
  const { cells, instances, registers } = netlist.top;
  return componentAt(netlist.scopes[0], cells.count + instances.length + registers.length - 1, netlist);
};
const only = (type, logic = 'verilog') => mapped(`module top(input a); lib__${type} u(); endmodule`, { logic });
const marksOf = ({ pins }) =>
  pins.map((pin) =>
    [
      pin.name,
      ...Object.keys(pin)
        .filter((key) => pin[key] === true)
        .sort(),
    ].join(' '),
  );

test.each([
  ['or2', 'nand', [0, 1], []],
  ['c1', 'and', [0, 1, 2], [0]],
  ['c2', 'nmux', [2, 0, 1], []],
  ['c4', 'xor', [0, 1], []],
  ['c5', 'not', [0], []],
  ['c6', 'bufif0', [1, 0], []],
  ['c8', 'or', [0, 1], [1]],
])('the cell %s is known by its table to be %s', (type, gate, order, inverted) => {
  const { scopes, logic } = only(type);
  expect(symbolOf(scopes[1].module, logic)).toEqual({ gate, order, inverted });
});

test.each(['c3', 'c7', 'ff'])('the cell %s has no standard symbol', (type) => {
  const { scopes, logic } = only(type, 'boolean');
  expect(symbolOf(scopes[1].module, logic)).toBeUndefined();
});

test("a cell's clock and reset are found through its inner gates", () => {
  expect(marksOf(lastIn(only('ff')))).toEqual([
    'CK isActiveLow isClock isDelayed isStored',
    'D isDelayed isStored',
    'RB isActiveLow isStored',
    'Q',
  ]);
});

test('a register has pins for its clock and its asynchronous controls', () => {
  const source = `module t(input c, input s, input r, input d, output reg q);
    always @(posedge c or posedge s or negedge r) if (!r) q <= 0; else if (s) q <= 1; else q <= d; endmodule`;
  expect(marksOf(lastIn(netlistOf(source, { file: 't.v' })))).toEqual([
    'D isDelayed isStored',
    'CLK isClock isDelayed isStored',
    'SET',
    'RST isActiveLow',
    'Q',
  ]);
});

test('a pin of unknown direction is one pin, which drives where nothing else does', () => {
  const box = lastIn(mapped('module top(input a, output y); ram m(.A(a), .DO(y)); endmodule', { blackBoxes: ['ram'] }));
  expect(box.pins.map(({ name, direction }) => `${name} ${direction}`)).toEqual(['A in', 'DO out']);
});
