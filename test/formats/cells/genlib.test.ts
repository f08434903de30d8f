import { expect, test } from 'vitest';
import { faultsOf, netlistOf } from '../../support/circuits.js';
import { nextStates, truthTable } from '../../support/simulate.js';
import { library, registersOf } from './support.js';

const PIN = 'UNKNOWN 1 999 1.0 .2 1e0 0';
const GATES = `# a library
GATE one 0 O=CONST1;
GATE nand2 2 O = ! (a * b); PIN * ${PIN}
GATE nand2 2 O=!a+!b; PIN * ${PIN}
gate half 5 S=a*!b + a'b; pin a ${PIN} pin b ${PIN}
GATE half 5 C=a b; PIN * ${PIN}
LATCH toggle 8 Q=T*!OLD+!T*OLD; PIN T ${PIN}
  SEQ Q OLD FALLING_EDGE CONTROL CK 1 999 1 0 1 0 CONSTRAINT * 0.2 0.2`;

const mapped = (gates: string, outputs = 'y', text = GATES, name = 'gates.genlib') =>
  netlistOf(`.inputs p q\n.outputs ${outputs}\n${gates}`, { file: 'm.blif', libraries: [library(name, text)] });

test('gates, constants and gates with two outputs', () => {
  expect(truthTable(mapped('.gate nand2 a=p b=q O=y'))).toBe('1 1 1 0');
  expect(truthTable(mapped('.gate one O=y'))).toBe('1 1 1 1');
  expect(truthTable(mapped('.gate half a=p b=q S=s C=c', 'c s'))).toBe('00 01 01 10');
});

test.each([
  ['a^a*b', '0 0 1 0'],
  ['a b^b', '0 1 0 0'],
  ['!(a^a&b)', '1 1 0 1'],
  ['a+a^b', '0 1 1 1'],
])('as in ABC, and binds tighter than exclusive or: %s', (formula, table) => {
  expect(truthTable(mapped('.gate g a=p b=q O=y', 'y', `GATE g 1 O=${formula}; PIN * ${PIN}`))).toBe(table);
});

test('a latch', () => {
  const netlist = mapped('.gate toggle T=p CK=q Q=y');
  expect(registersOf(netlist)).toEqual([{ kind: 'flip-flop', q: 'y', clock: '!q', loads: [] }]);
  expect(nextStates(netlist, { p: '1', y: '1' })).toEqual({ y: '0' });
});

test('it is told from Liberty by its first statement', () => {
  expect(truthTable(mapped('.gate one O=y', 'y', GATES, 'mcnc.lib'))).toBe('1 1 1 1');
});

test.each([
  ['GATE g 1 O=a', "expected a function that ends with ';', but found 'a'", '1:12'],
  ['GATE g 1 O=a\nGATE h 1 O=b;', "expected a function that ends with ';', but found 'a'", '1:12'],
  ['GATE g 1 O=a; PIN a INV 1', 'expected a number, but found the end of the file', '1:26'],
  ['GATE g 1 O=a; PINS', "expected GATE, LATCH or PIN, but found 'PINS'", '1:15'],
  [`GATE g 1 O=a*b; PIN a ${PIN}`, "'g' has no pin 'b'", '1:14'],
  ['LATCH g 1 O=a;', "'g' does not say when it stores", '1:7'],
])('%j is refused', (text, message, at) => {
  expect(faultsOf(() => mapped('.gate g a=p O=y', 'y', text))).toMatchObject([{ message, at }]);
});
