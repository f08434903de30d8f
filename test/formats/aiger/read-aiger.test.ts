import { expect, test } from 'vitest';
import { designOf, faultsOf, netlistOf } from '../../support/circuits.js';
import { nextStates, outputsFor, portNames, simulate, truthTable } from '../../support/simulate.js';

const read = (text: string) => netlistOf(Buffer.from(text, 'latin1'), { file: 'test.aig' });

test('literals may be negated or constant, and gates come in any order', () => {
  const netlist = read('aag 9 2 0 5 2\n2\n4\n0\n1\n3\n18\n7\n18 7 2\n6 2 4\n');
  expect(truthTable(netlist)).toBe('01101 01101 01011 01000');
  expect(portNames(netlist, 'in')).toEqual(['i0', 'i1']);
  expect(simulate(netlist, { i0: '1', i1: '1' })('n3')).toBe('1');
});

test('an empty graph is a circuit', () => {
  expect(read('aag 0 0 0 0 0').top.ports).toEqual([]);
});

test('a latch is named even without a symbol', () => {
  expect(nextStates(read('aag 1 0 1 0 0\n2 3 2\n'), { l0: '0' })).toEqual({ l0: '1' });
});

test('symbols may hold spaces, and may repeat', () => {
  const netlist = read('aag 2 2 0 2 0\n2\n4\n2\n5\ni0 a b\ni1 n\no0 a b\no1 n\nc\no0 comment');
  expect(portNames(netlist, 'out')).toEqual(['a b', expect.stringMatching(/^n\$/)]);
  expect(truthTable(netlist)).toBe('01 00 11 10');
});

test.each(['aag 1 1 0 0 0 1 1 1 1\n2\n', 'aig 1 1 0 0 0 1 1 1 1\n'])(
  'the sections of version 1.9 are outputs: %j',
  (head) => {
    const text = `${head}2\n3\n2\n3\n2\n1\nc0 safe\n`;
    expect(portNames(read(text), 'out')).toEqual(['b0', 'safe', 'j0[0]', 'j0[1]', 'f0']);
    expect(outputsFor(read(text), '1')).toBe('10011');
    expect(designOf(text, { file: 'a.aig' }).notes).toHaveLength(1);
  },
);

test('a difference in a binary file may take several bytes, or look like a line end', () => {
  const netlist = read('aig 101 100 0 1 1\n202\n\x0d\xbb\x01');
  expect(outputsFor(netlist, `1${'0'.repeat(99)}`)).toBe('1');
  expect(outputsFor(netlist, '1'.repeat(100))).toBe('0');
});

test.each([
  ['aag 1 1 0\n', '1:1', 'this is not an AIGER header'],
  ['aag 1 2 0 0 0\n2\n4\n', '1:1', 'the header has M = 1, but I + L + A = 2'],
  ['aig 3 2 0 0 0\n', '1:1', 'the header has M = 3, but I + L + A = 2'],
  ['aag 900 0 0 0 900\n2 1 1\n', '1:1', 'the header declares more than the file holds'],
  ['aig 0 0 0 4000000000 0\n', '1:1', 'the header declares more than the file holds'],
  ['aig 4000000000 4000000000 0 0 0\n', '1:1', 'the header declares more than the limit of 4,000,000 variables'],
  ['aig 2000000 2000000 0 0 0\n', '1:1', 'the header declares more than the limit of 1,000,000 inputs'],
  ['aig 2 1 0 0 1\n\x80\x80', '1:1', 'the file ends inside its AND gates'],
  ['aig 2 1 0 0 1\n\x05\x00', '1:1', 'the AND gate at byte 14 has an input that cannot exist'],
  ['aig 2 1 0 0 1\r\n\x02\x00', '1:1', 'this binary file has the line ends of a text'],
  ['aag 1 1 0 0 0\n3\n', '2:1', 'the literal 3 cannot be defined'],
  ['aag 2 2 0 0 0\n2\n2\n', '3:1', 'the literal 2 is defined twice'],
  ['aag 2 1 0 1 0\n2\n5\n', '3:1', 'the literal 5 is not defined'],
  ['aag 1 1 0 1 0\n2\n4\n', '3:1', 'a number of an output is too great'],
  ['aag 2 1 0 0 1\n2\n4 2\n', '3:1', "expected an AND gate (3 numbers), but found '4 2'"],
  ['aag 1 1 0 0 0\n2\n4 2 2\n', '3:1', "expected a symbol such as 'i0 name', but found '4 2 2'"],
  ['aag 1 1 0 0 0\n2\ni1 b\n', '3:1', 'there is no i1 for this symbol to name'],
])('%j is refused', (text, at, message) => {
  expect(faultsOf(() => read(text))).toMatchObject([{ at, message }]);
});

test.each(['aag 2 0 0 1 2\n2\n2 4 4\n4 2 2\n', 'aag 1 0 0 1 1\n2\n2 3 1\n'])(
  'the loop of gates in %j is refused',
  (text) => {
    expect(faultsOf(() => read(text))).toMatchObject([{ message: 'the AND gate 2 depends on itself', at: '3:1' }]);
  },
);
