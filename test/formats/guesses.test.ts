import { expect, test } from 'vitest';
import { assumedBy, faultsOf, netlistOf } from '../support/circuits.js';
import { portNames, simulate } from '../support/simulate.js';
import { cellOf, inputs, output } from './cells/support.js';

// Where a file does not say, a reader must allow everything or name what it assumes.

const verilog = (body: string) => `module m(input [1:0] a, s, output y); ${body} endmodule`;

test.each([
  ['m.bench', 'INPUT(a)\nOUTPUT(y)\ny = AND(a, vdd)', 'a supply that nothing drives is on'],
  ['m.v', verilog('\\$pmux p(.A(a[0]), .B(a), .S(s), .Y(y));'), 'a $pmux with several selects at 1'],
  ['m.v', verilog('\\$allconst p(.Y(y));'), 'may change from cycle to cycle'],
  ['m.v', verilog('\\$check #(.FLAVOR("assume")) p(.A(a[0])); assign y = 0;'), "'$check' rule out no input"],
  ['m.v', verilog('and (vddsel, a[0], s[0]); dac u(.D(vddsel)); assign y = 0;'), "of type 'dac' do nothing"],
])('%s: %j', (file, text, assumption) => {
  expect(assumedBy(netlistOf(text, { file })).join()).toContain(assumption);
});

test('a reset that gates make from the clock races with it in a simulator', () => {
  const ff = 'ff (S, N) { clocked_on : C; next_state : D; clear : "R !C"; }';
  expect(assumedBy(cellOf(`${inputs('C, D, R')} ${ff} ${output('Q', 'S')}`)).join()).toContain('also stores');
});

test("BLIF's .gateinit gives a register its initial value", () => {
  const text = '.inputs c d\n.outputs q\n.subckt $_DFF_P_ C=c D=d Q=q\n.gateinit q=1';
  const { registers, logic } = netlistOf(text, { file: 'm.blif' });
  expect(registers[0].initial).toBe(logic.trueValue);
});

test("an AIGER output that repeats another's symbol and literal keeps its position", () => {
  const netlist = netlistOf('aag 1 1 0 3 0\n2\n2\n2\n3\no0 y\no1 y\no2 n\n', { file: 'm.aag' });
  expect(portNames(netlist, 'out')).toEqual(['y', 'y$o1', 'n']);
});

test('a second variable is x while set and clear meet, if Liberty gives only the first a value', () => {
  const ff = 'ff (S, N) { clocked_on : C; next_state : D; clear : R; preset : P; clear_preset_var1 : L; }';
  const netlist = cellOf(`${inputs('C, D, R, P')} ${ff} ${output('Q', 'S')} ${output('QN', 'N')}`, {
    logic: 'verilog',
  });
  expect(['0', '1'].map((P) => simulate(netlist, { R: '1', P, Q: '0' })('QN'))).toEqual(['1', 'x']);
});

test.each([
  (i: number) => `pin (D${i}[0:65535]) { direction : input; }`,
  (i: number) => `latch_bank (S${i}, N${i}, 65536) { }`,
])('a short Liberty cell cannot declare bits without end: %#', (lineOf) => {
  const body = output('Y', '1') + Array.from({ length: 2000 }, (_, i) => lineOf(i)).join('');
  expect(faultsOf(() => cellOf(body))[0].message).toContain('more than the limit of 262,144 bits');
});
