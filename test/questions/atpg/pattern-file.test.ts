import { expect, test } from 'vitest';
import { readPatterns } from '../../../src/questions/atpg/patterns/pattern-file.js';
import { decode } from '../../../src/source/files.js';
import { faultsOf } from '../../support/circuits.js';

function read(content: string | Buffer) {
  const { inputs, outputs, patterns } = readPatterns(
    decode({ name: 'p', bytes: Buffer.from(content), directory: '.' }),
  );
  const [ins, outs] = [inputs, outputs].map((names) => names?.map(({ text }) => text));
  return { ins, outs, rows: patterns.map((pattern) => [pattern.in.text, pattern.out?.text]) };
}

const ATALANTA = `* Name of circuit:  c
* Primary inputs :
  1 10
  "a b"

* Primary outputs:
  y

* Test patterns and fault free responses:

10->y /0
   1: 01X 1
   2:1-0 0  * a remark
`;
const EXPECTED = {
  ins: ['1', '10', 'a b'],
  outs: ['y'],
  rows: [
    ['01x', '1'],
    ['1x0', '0'],
  ],
};

test("Atalanta's format has names, and may name the fault before its patterns", () => {
  expect(read(ATALANTA)).toEqual(EXPECTED);
});

test('it reads the same as Windows saves it', () => {
  expect(read(Buffer.from(`\uFEFF${ATALANTA.trimEnd().replaceAll('\n', '\r\n')}`, 'utf16le'))).toEqual(EXPECTED);
});

test('bare rows need no numbers and no outputs', () => {
  expect(read('# mine\n011\n\n10x\t1').rows).toEqual([
    ['011', undefined],
    ['10x', '1'],
  ]);
});

test('JSON has the same, in any order of keys', () => {
  const patterns = [
    { out: '1', in: '01X' },
    { in: '1-0', out: '0', detects: [] },
  ];
  expect(read(JSON.stringify({ patterns, inputs: EXPECTED.ins, outputs: EXPECTED.outs }))).toEqual(EXPECTED);
});

test.each([
  ['1: 010 1\n2: 012 1', "'2' is not a value of a pattern", '2:6'],
  ['1: 0 1 0 1', "expected the end of the line, but found '0'", '1:8'],
  ['01\n 2:', 'this pattern has no values', '2:1'],
  ['* nothing', 'this file has no patterns', '1:1'],
  ['{"patterns": [\n{"in": "01"},\n{"in": "0?"}]}', "'?' is not a value of a pattern", '3:10'],
  ['{"patterns": [{"in": 10}]}', 'expected "in" as a string', '1:16'],
  ['{"inputs": "a", "patterns": []}', 'expected "inputs" to be a list', '1:2'],
  ['{"modules": {}}', 'expected an object with "patterns"', '1:1'],
])('%j is refused', (text, message, at) => {
  expect(faultsOf(() => read(text))).toMatchObject([{ message, at }]);
});
