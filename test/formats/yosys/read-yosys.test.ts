import { expect, test } from 'vitest';
import { Names } from '../../../src/netlist/naming/names.js';
import { faultsOf, netlistOf } from '../../support/circuits.js';
import { nextStates, outputsFor, portNames, simulate, truthTable } from '../../support/simulate.js';

const readText = (text: string, options = {}) => netlistOf(text, { file: 'test.json', ...options });
const read = (modules, options = {}) => readText(JSON.stringify({ modules }), options);
const input = (...bits) => ({ direction: 'input', bits });
const output = (...bits) => ({ direction: 'output', bits });
const INVERTER = {
  ports: { i: input(2), o: output(3) },
  cells: { g: { type: '$_NOT_', connections: { A: [2], Y: [3] } } },
};

/** One cell between the inputs 2, 3 and 4, which count up with 2 highest, and the output 9. */
const oneCell = (type, connections, parameters = {}) => ({
  m: {
    ports: { a: input(2), b: input(3), c: input(4), y: output(9) },
    cells: { g: { type, parameters, connections: { Y: [9], ...connections } } },
  },
});

test.each([
  ['$_ORNOT_', { A: [2], B: [3] }, {}, '11001111'],
  ['$_MUX_', { A: [2], B: [3], S: [4] }, {}, '00011011'],
  ['$_AOI3_', { A: [2], B: [3], C: [4] }, {}, '10101000'],
  ['$_OAI4_', { A: [2], B: [3], C: [4], D: ['0'] }, {}, '11101010'],
  ['$lut', { A: [4, 3, 2] }, { LUT: '00010110' }, '01101000'],
  ['$lut', { A: [4, 3] }, { LUT: 2 }, '01000100'],
  ['$sop', { A: [2, 3] }, { DEPTH: 2, TABLE: '00010110' }, '11111100'],
  ['$reduce_xnor', { A: [2, 3, 4] }, {}, '10010110'],
  ['$logic_and', { A: [2, 3], B: [4] }, {}, '00010101'],
  ['$eq', { A: [2], B: [3, 4] }, {}, '10000010'],
  ['$eq', { A: [2], B: [3, 4] }, { A_SIGNED: '1', B_SIGNED: '1' }, '10000001'],
  ['$and', { A: [2], B: [3, 4], Y: [8, 9] }, { A_SIGNED: 1, B_SIGNED: 1 }, '00000101'],
  ['$not', { A: [2], Y: [8, 9] }, {}, '11111111'],
  ['$pmux', { A: ['1'], B: [4, '0'], S: [2, 3] }, {}, '11000101'],
  ['$slice', { A: [2, 3, 4] }, { OFFSET: 1 }, '00110011'],
])('%s with %j and %j', (type, connections, parameters, column) => {
  expect(truthTable(read(oneCell(type, connections, parameters))).replaceAll(' ', '')).toBe(column);
});

test.each([
  ['$_DFF_N_', {}, '00001111'],
  ['$_DFFE_PN_', { E: [3] }, '00001100'],
  ['$_SDFFE_PP1P_', { E: [3], R: [4] }, '01010111'],
  ['$_SDFFCE_PP1P_', { E: [3], R: [4] }, '00010011'],
])('the next state of %s, from 0', (type, pins, column) => {
  const ports = { a: input(2), b: input(3), c: input(4), q: output(9) };
  const netlist = read({ m: { ports, cells: { g: { type, connections: { C: ['0'], D: [2], Q: [9], ...pins } } } } });
  const rows = ['000', '001', '010', '011', '100', '101', '110', '111'];
  expect(rows.map(([a, b, c]) => nextStates(netlist, { a, b, c, q: '0' }).q).join('')).toBe(column);
});

test('ports keep their order, even with numbers for names', () => {
  const text = `{ "modules": { "m": { "ports": { /* in order */ "22": ${JSON.stringify(input(2))}, "1": ${JSON.stringify(input(3))} } } } }`;
  expect(portNames(readText(text), 'in')).toEqual(['22', '1']);
});

test('buses keep their ranges', () => {
  const netlist = read({
    m: { ports: { a: { ...input(2, 3), offset: 4, upto: 1 }, y: { ...output(2, '1'), offset: 1 } } },
  });
  expect(Names.of(netlist).findBus('a')).toMatchObject([{ name: 'a[4]' }, { name: 'a[5]' }]);
  expect(['y[2]', 'y[1]'].map(simulate(netlist, { 'a[4]': '1', 'a[5]': '0' }))).toEqual(['1', '0']);
});

test("Yosys's own names are dropped, except on a flip-flop", () => {
  const cells = { g: INVERTER.cells.g, f: { type: '$_DFF_P_', connections: { C: [2], D: [3], Q: [4] } } };
  const netlist = read({
    m: { ports: { a: input(2) }, cells, netnames: { $n: { bits: [3] }, $q: { bits: [4] }, spare: { bits: [7] } } },
  });
  expect([...netlist.top.names.keys()]).toEqual(['a', '$q', 'next($q)']);
});

test('x and z are constants where the logic has them', () => {
  const modules = { m: { ports: { y: output('x', 'z', '0') } } };
  expect(['verilog', 'kleene', 'boolean'].map((logic) => outputsFor(read(modules, { logic }), ''))).toEqual([
    '0zx',
    '0?u',
    '0??',
  ]);
});

test('modules are instantiated by name or by position, and one may be marked as the top', () => {
  const cells = {
    u: { type: 'inv', connections: { $1: [2], $2: [3] } },
    v: { type: 'inv', connections: { o: [4], i: [3] } },
  };
  const netlist = read({
    m: { attributes: { top: 1 }, ports: { a: input(2), y: output(4) }, cells },
    inv: INVERTER,
    spare: {},
  });
  expect(['u.o', 'y'].map(simulate(netlist, { a: '1' }))).toEqual(['0', '1']);
});

test('a module that has been derived with parameters is not taken for the top', () => {
  const derived = '$paramod\\inv\\W=1';
  const m = { ports: { a: input(2) }, cells: { u: { type: derived, connections: { i: [2] } } } };
  expect(read({ m, [derived]: INVERTER, inv: INVERTER }).top.name).toBe('m');
});

test('an arithmetic cell is refused with the option that turns it into gates', () => {
  const [{ message, hint }] = faultsOf(() => read(oneCell('$add', { A: [2], B: [3] })));
  expect(message).toBe("'$add' is an arithmetic or memory cell, not a gate");
  expect(hint).toContain('add --yosys');
});

test.each([
  [oneCell('$_AND_', { A: [2, 3], B: [4] }), "pin 'A' of '$_AND_' has 1 bit, but is given 2"],
  [oneCell('$_AND_', { A: [2] }), "pin 'B' of '$_AND_' has 1 bit, but is given 0"],
  [oneCell('$and', { A: [2] }), "pin 'B' of '$and' is not connected"],
  [oneCell('$_NOT_', { A: [2], Z: [3] }), "'$_NOT_' has no pin 'Z'"],
  [oneCell('$_NOT_', { A: ['2'] }), "expected 'A' here to be a list of net numbers and constants"],
  [oneCell('$lut', { A: [2] }), "this '$lut' lacks a number for its parameter LUT"],
  [oneCell('$foo', {}), "undefined cell '$foo'"],
  [
    { ...oneCell('inv', {}, { W: 4 }), inv: { ports: { Y: output('0') } } },
    "'inv' has not been elaborated for this parameter",
  ],
  [{ m: { ports: { a: { direction: 'up', bits: [] } } } }, "expected 'direction' here to be input, output or inout"],
  [{ m: { cells: [] } }, "expected 'cells' here to be an object"],
  [{ '$abstract\\m': {} }, 'Yosys has not elaborated this design'],
  [{}, 'this file defines no module'],
])('fault %#', (modules, message) => {
  expect(faultsOf(() => read(modules))).toMatchObject([{ message }]);
});

test.each([
  ['{ "modules": {\n "m": {}, } }', '2:11', "expected a key in double quotes, but found '}'"],
  ['{ "modules": {\n "m": {}, "m": {} } }', '2:11', "the key 'm' is given twice"],
  ['{ "modules": {', '1:15', 'expected a key in double quotes, but found the end of the file'],
  [`{ "a": ${'['.repeat(100_000)}`, '1:263', 'values are nested deeper than the limit of 256'],
])('bad JSON %# is located', (text, at, message) => {
  expect(faultsOf(() => readText(text))).toMatchObject([{ at, message }]);
});

test("newer Yosys's cells", () => {
  const verilog = { logic: 'verilog' };
  const identical = read(oneCell('$bweqx', { A: [2], B: [3] }), verilog);
  expect(['xx0', 'xz0', '110'].map((row) => outputsFor(identical, row))).toEqual(['1', '0', '1']);
  expect(outputsFor(read(oneCell('$equiv', { A: [2], B: [3] })), '100')).toBe('1');
  const first = read(oneCell('$initstate', {}));
  expect([first.registers[0].initial, nextStates(first, {})]).toEqual([first.logic.trueValue, { y: '0' }]);
  const held = read({ m: { ...INVERTER, cells: { g: { type: '$anyinit', connections: { D: [2], Q: [3] } } } } });
  expect([held.registers[0].kind, nextStates(held, { i: '1' })]).toEqual(['flip-flop', { o: '1' }]);
});

test.each([
  [2, 3],
  [3, 2],
])('$connect joins the nets %i and %i, in either direction', (a, b) => {
  const cells = {
    port: { type: '$input_port', connections: { Y: [2] } },
    join: { type: '$connect', connections: { A: [a], B: [b] } },
  };
  expect(truthTable(read({ m: { ...INVERTER, cells } }))).toBe('0 1');
});

test('the x in $eqx is only what to look for', () => {
  const netlist = read(oneCell('$eqx', { A: [2], B: ['x'] }));
  expect(truthTable(netlist)).toBe('0 0 0 0 0 0 0 0');
});

test('$pmux passes z on, and gives the or of several cases', () => {
  const netlist = read(oneCell('$pmux', { A: ['1'], B: ['z', 4], S: [2, 3] }), { logic: 'verilog' });
  expect(['000', '100', '010', '01z', '111'].map((row) => outputsFor(netlist, row))).toEqual([...'1z0z1']);
});

test("a library's cell replaces a whitebox, which holds only for its default parameters", () => {
  const modules = {
    m: { ...INVERTER, cells: { u: { type: 'part', parameters: { FLIPS: '0' }, connections: { i: [2], o: [3] } } } },
    part: { ...INVERTER, attributes: { whitebox: '1' }, parameter_default_values: { FLIPS: '1' } },
  };
  const text = 'module part(input i, output o); parameter [0:0] FLIPS = 1; assign o = i ^ FLIPS; endmodule';
  expect(faultsOf(() => read(modules))[0].hint).toContain('--lib');
  const libraries = [{ name: 'cells.v', bytes: Buffer.from(text), directory: '.' }];
  expect(truthTable(read(modules, { libraries }))).toBe('0 1');
});
