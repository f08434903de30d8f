import { expect, test } from 'vitest';
import { loadCircuit } from '../../../src/index.js';
import { cellTypes, designOf, faultsOf, netlistOf } from '../../support/circuits.js';
import { scratch } from '../../support/cli.js';
import { nextStates, outputsFor, portNames, simulate, truthTable } from '../../support/simulate.js';

const read = (text: string, options = {}) => netlistOf(text, { file: 'test.blif', ...options });
const notesOf = (text: string) => designOf(text, { file: 'test.blif' }).notes.map(({ message }) => message);
const HEAD = '.model m\n.inputs a b\n.outputs y\n';
const INVERTER = '.model inv\n.inputs i\n.outputs o\n.names i o\n0 1\n.end\n';

test.each([
  ['.names a b y\n10 1', '0 0 1 0'],
  ['.names a b y\n10 0', '1 1 0 1'],
  ['.names a b y\n1- 1\n-0 1', '1 0 1 1'],
  ['.names a b y\n00 0\n11 0', '0 1 1 0'],
  ['.names a b y\n-- 1', '1 1 1 1'],
  ['.names a b y\n-- 0', '0 0 0 0'],
  ['.names a b y\n11 1\n-- 1', '1 1 1 1'],
  ['.names a b y', '0 0 0 0'],
  ['.names y', '0 0 0 0'],
  ['.names y\n1', '1 1 1 1'],
  ['.names y\n 0', '0 0 0 0'],
  ['.names b y\n0 1', '1 0 1 0'],
  ['.names b y\n0 0', '0 1 0 1'],
  ['.names a a y\n10 1', '0 0 0 0'],
  ['.NAMES a \\\n b y # both\n\n1\\\n1 1\n.END', '0 0 0 1'],
  ['.conn b y', '0 1 0 1'],
  ['.subckt $_ANDNOT_ A=a B=b Y=y', '0 0 1 0'],
  ['.subckt $lut A[1]=b A[0]=a Y=y\n.param LUT 0010', '0 0 1 0'],
])('%j', (body, table) => {
  expect(truthTable(read(HEAD + body))).toBe(table);
});

test('a cover means its gates as written', () => {
  expect(outputsFor(read(`${HEAD}.names a b y\n11 1\n01 1`, { logic: 'kleene' }), 'u1')).toBe('u');
});

test('a cover may have any width, and shares its inverters', () => {
  const inputs = Array.from({ length: 130 }, (_, i) => `i${i}`).join(' ');
  const netlist = read(
    `.inputs ${inputs}\n.outputs y\n.names ${inputs} y\n${'0'.repeat(130)} 1\n0${'1'.repeat(129)} 1`,
  );
  expect([`0${'1'.repeat(129)}`, '0'.repeat(130), '1'.repeat(130)].map((row) => outputsFor(netlist, row))).toEqual([
    '1',
    '1',
    '0',
  ]);
  expect(cellTypes(netlist).filter((type) => type === 'not')).toHaveLength(130);
  expect(netlist.top.name).toBe('test');
});

test.each(['', '3', 're b', 'ah NIL 2'])('.latch a y %s is cut', (rest) => {
  expect(nextStates(read(`${HEAD}.latch a y ${rest}`), { a: '1' })).toEqual({ y: '1' });
});

test('a .subckt is an instance, named by .cname or for its model', () => {
  const netlist = read(`${HEAD}.subckt inv i=a o=n\n.subckt inv o=y i=n\n.cname last\n${INVERTER}`);
  expect(['inv_1.o', 'last.o'].map(simulate(netlist, { a: '1' }))).toEqual(['0', '1']);
});

test('the top is the first model that no other uses', () => {
  expect(read(`${INVERTER}${HEAD}.subckt inv i=a o=y\n.end\n.model spare\n.end`).top.name).toBe('m');
});

test('an output may be an input, in a model that is used too', () => {
  const netlist = read(`${HEAD}.subckt pass p=a q=y\n.end\n.model pass\n.inputs p\n.outputs p q\n.conn p q`);
  expect(truthTable(netlist)).toBe('0 0 1 1');
});

test('names may hold any mark', () => {
  expect(portNames(read('.inputs 1GAT(0) a\\b $x:1.y[0] "q'), 'in')).toEqual(['1GAT(0)', 'a\\b', '$x:1.y[0]', '"q']);
});

test('a .blackbox leaves its outputs free', () => {
  const text = `${HEAD}.subckt box i=a o=y\n.end\n.model box\n.inputs i\n.outputs o\n.blackbox\n.end`;
  expect(outputsFor(read(text), '11')).toBe('?');
  expect(notesOf(text)).toEqual(["'box' is a black box, so its pins are unconstrained"]);
});

test('.exdc and timing directives are skipped with a note', () => {
  const text = `${HEAD}.area 3\n.wire_load_slope 0\n.conn a y\n.exdc\n.inputs c\n.outputs y\n.names c y\n1 1\n.end`;
  expect(truthTable(read(text))).toBe('0 0 1 1');
  expect(notesOf(text)).toEqual([
    "the external don't-care network is skipped",
    "the timing directives '.area' and '.wire_load_slope' are skipped",
  ]);
});

test('a title above the first model is no model of its own', () => {
  expect(faultsOf(() => read(`My design\n${HEAD}`))).toMatchObject([
    { at: '1:1', message: 'this line is in no model' },
  ]);
});

test('.search reads the models of another file, once', () => {
  const path = scratch({
    'a.blif': `.search b.blif\n${HEAD}.subckt inv i=a o=y`,
    'b.blif': `.search a.blif\n${INVERTER}`,
  });
  expect(loadCircuit(path('a.blif'))).toMatchObject({ name: 'm', notes: [] });
});

test.each([
  ['.names a b y\n1 1', '5:1', 'this row has 1 input, but its .names has 2'],
  ['.names a b y\n12 1', '5:1', "'12 1' is not a row of a cover"],
  ['.names a b y\n111', '5:1', "'111' is not a row of a cover"],
  ['.names a b y\n11 1\n00 0', '6:4', 'this cover has rows for both 1 and 0'],
  ['11 1', '4:1', "expected a directive, but found '11'"],
  ['.latch a', '4:1', 'this .latch line is malformed'],
  ['.latch a y up b', '4:1', 'this .latch line is malformed'],
  ['.subckt inv a', '4:13', 'this .subckt line is malformed'],
  ['.start_kiss\n0 s0 s1 1', '4:1', "the directive '.start_kiss' is not read"],
  ['.gate NAND2 A=a', '4:7', "undefined cell 'NAND2'"],
  ['.end\n.names a y', '5:1', 'this line is in no model'],
  [`.subckt inv x=a\n${INVERTER}`, '4:13', "'inv' has no pin 'x'"],
  [`.subckt inv i=a i=b\n${INVERTER}`, '4:17', "pin 'i' is connected twice"],
])('%j is refused', (body, at, message) => {
  expect(faultsOf(() => read(HEAD + body))).toMatchObject([{ at, message }]);
});

test("Yosys's $undef is x, and no free value where nothing reads it", () => {
  const valueAt = simulate(read(`${HEAD}.names $undef\n.names $undef y\n1 1`, { logic: 'verilog' }), {});
  expect(['$undef', 'y'].map(valueAt)).toEqual(['x', 'x']);
  expect(notesOf(`${HEAD}.names $undef\n.names a y\n1 1`)).toEqual([]);
});
