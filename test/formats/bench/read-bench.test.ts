import { expect, test } from 'vitest';
import { Names } from '../../../src/netlist/naming/names.js';
import { designOf, faultsOf, netlistOf } from '../../support/circuits.js';
import { nextStates, outputsFor, portNames, truthTable } from '../../support/simulate.js';

const read = (text: string, options = {}) => netlistOf(text, { file: 'test.bench', ...options });
const PORTS = 'INPUT(a)\nINPUT(b)\nINPUT(c)\nOUTPUT(y)\n';

test.each([
  ['AND(a, b, c)', '00000001'],
  ['nand(a,b,c)', '11111110'],
  ['Or ( a , b )  # either', '00111111'],
  ['NOR(a,\n   c)', '10100000'],
  ['XOR(a, b, c)', '01101001'],
  ['XNOR(a, b, c)', '10010110'],
  ['AND(a)', '00001111'],
  ['NAND(a)', '11110000'],
  ['NOT(c)', '10101010'],
  ['BUF(b)', '00110011'],
  ['BUFF(b)', '00110011'],
  ['vdd', '11111111'],
  ['OR(gnd, c)', '01010101'],
  ['LUT 0x2 (a, b)', '00001100'],
  ['LUT 0xe4 (a, b, c)', '00110101'],
  ['LUT 0x1 (a, b, c)', '10000000'],
])('y = %s', (gate, column) => {
  expect(truthTable(read(`${PORTS}y = ${gate}`)).replaceAll(' ', '')).toBe(column);
});

test('a gate may have any width', () => {
  const inputs = Array.from({ length: 200 }, (_, i) => `i${i}`);
  const netlist = read(`${inputs.map((name) => `INPUT(${name})\n`).join('')}OUTPUT(y)\ny = NAND(${inputs})`);
  expect(outputsFor(netlist, '1'.repeat(200))).toBe('0');
  expect(outputsFor(netlist, `${'1'.repeat(150)}0${'1'.repeat(49)}`)).toBe('1');
});

test('a look-up table is a tree of multiplexers', () => {
  const text = 'INPUT(a)\nINPUT(b)\nOUTPUT(y)\ny = LUT 0xc (a, b)';
  expect(outputsFor(read(text, { logic: 'kleene' }), 'u1')).toBe('1');
  expect(outputsFor(read(text, { logic: 'bochvar' }), 'u1')).toBe('u');
});

test('lines come in any order, and ports keep theirs', () => {
  const netlist = read('22 = NOT(X)\nOUTPUT(22)\nOUTPUT(X)\nOUTPUT(22)\nINPUT(x)\nINPUT(X)');
  expect([portNames(netlist, 'in'), portNames(netlist, 'out')]).toEqual([
    ['x', 'X'],
    ['22', 'X'],
  ]);
  expect(truthTable(netlist)).toBe('10 01 10 01');
});

test('names in angle brackets make a bus', () => {
  const netlist = read('INPUT(busB<0>)\nINPUT(busB<1>)\nINPUT = AND(busB<0>, busB<1>)');
  expect(Names.of(netlist).findBus('busB')).toMatchObject([{ name: 'busB<1>' }, { name: 'busB<0>' }]);
});

test('a file may say what gnd is', () => {
  expect(truthTable(read('INPUT(gnd)\nOUTPUT(y)\ny = BUF(gnd)'))).toBe('0 1');
});

test("flip-flops are cut, ABC's too", () => {
  const text = 'INPUT(a)\np = DFF(a)\nq = DFFRSE( p, gnd, gnd, gnd, gnd )';
  expect(nextStates(read(text), { a: '1', p: '0' })).toEqual({ p: '1', q: '0' });
  expect(designOf(text, { file: 'a.bench' }).notes).toEqual([]);
});

test.each([
  ['y = AMD(a, b)', '5:5', "unknown gate 'AMD'"],
  ['y = MUX(a, b, c)', '5:5', 'tools disagree on the order of the pins of MUX'],
  ['y = NOT(a, b)', '5:1', "'NOT' takes 1 input, but is given 2"],
  ['y = AND', '5:1', "'AND' takes inputs, but is given 0"],
  ['y = AND(a b)', '5:11', "expected ',' or ')', but found 'b'"],
  ['y = AND(a, b, c a)', '5:17', "expected ',' or ')', but found 'a'"],
  ['y = AND(a,, b)', '5:11', "expected a name, but found ','"],
  ['y = AND(a,', '5:11', 'expected a name, but found the end of the file'],
  ['y = AND(a, b) c', '5:15', "expected the end of the line, but found 'c'"],
  ['y AND(a, b)', '5:3', "expected '=' or '(', but found 'AND'"],
  ['y = LUT 0x1f (a, b)', '5:9', "'0x1f' has too many bits for a table of 2 inputs"],
  ['y = LUT 8 (a, b)', '5:9', "'8' is not a hexadecimal number"],
  ['OUTPT(y)', '5:1', "expected INPUT or OUTPUT, but found 'OUTPT'"],
  ['a = NOT(b)', '5:1', "'a' is an input, but has another driver"],
])('%s is refused', (line, at, message) => {
  expect(faultsOf(() => read(PORTS + line))).toMatchObject([{ at, message }]);
});

test('several faults are reported together', () => {
  const faults = faultsOf(() => read(`${PORTS}y = FOO(a)\nz = AND(a\nw = NOT(a)\nw = NOT(b)`));
  expect(faults.map(({ at }) => at)).toEqual(['5:5', '6:10', '8:1']);
});
