import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError, loadCircuit } from '../../../src/index.js';
import { designOf, faultsOf } from '../../support/circuits.js';
import { scratch } from '../../support/cli.js';
import { trials } from '../../support/trials.js';

const body = (statements) => `circuit c(a, b, w[4] -> y) {\n${statements}\n}`;
const gate = (rows) => `logic l {\nvalues 0 1\ngate not(a -> y) { ${rows} }\n}\ncircuit c(a) { }`;
const EDGE = 'domain edge { l r }\nrelation line(x: edge, y: edge) { l r }\n';

test.each([
  [body('y = adn(a, b)'), '2:5', "unknown gate 'adn'", "did you mean 'and'?"],
  [body('y = resolve(a, b)'), '2:5', "unknown gate 'resolve'", 'verilog and std_logic'],
  [`logic kleen\n${body('y = a')}`, '1:7', "unknown logic 'kleen'", "did you mean 'kleene'?"],
  [body("y = and(a, 'u')"), '2:12', "'u' is not a value of boolean", '--logic kleene'],
  [body('y = not(a, b)'), '2:5', "'not' takes 1 input, but is given 2", 'y = not(a)'],
  [body('y = and(a)'), '2:5', 'at least 2 inputs', 'y = and(a, b)'],
  [body('y, z = and(a, b)'), '2:8', "'and' has 1 output, but 2 are taken", ''],
  [body('y = and(a, w)'), '2:12', "unequal widths: 'w' has 4 bits", 'w[0]'],
  [body('y = w[4]'), '2:7', "'w' has no bit 4", '3 down to 0'],
  [body('y = a[0]'), '2:7', "'a' has no bit 0", 'no bus'],
  [body('y = a\nt[1:0] = 4'), '3:10', "'4' does not fit in 2 bits", '3'],
  [body('y = and(a, bb)'), '2:12', "'bb' is read but never driven", "did you mean 'b'?"],
  [body('t = a'), '1:25', "the output 'y' is never driven", ''],
  [body('y = t\nt = y'), '3:5', "'t' is assigned from itself", ''],
  ['circuit c(a[1:0]) { }', '1:14', "found ':'", 'a[4] has the bits'],
  [body('y = a & b'), '2:7', "found '&'", 'and(a, b)'],
  [body('y = c(a, b, w)'), '2:5', 'contains itself: c → c', ''],
  [`${EDGE}relation r(x: egde) { l }`, '3:15', "unknown domain 'egde'", "did you mean 'edge'?"],
  ['relation r(a, b) { 0 1; 0 }', '1:25', 'this row has 1 value', 'a, b'],
  [
    `domain d { ${Array.from({ length: 33 }, (_, i) => i).join('\n')} }\nrelation r(a: d) { }`,
    '33:1',
    '33 values',
    '32',
  ],
  [gate('0 1'), '3:6', "gate 'not' has no row for the inputs 1", ''],
  ['circiut c(a) { }', '1:1', "found 'circiut'", "did you mean 'circuit'?"],
  ['circuit c(a -> y) {\n  y = not(', '2:11', 'the end of the file', 'cut short'],
  ['circuit c(a[0]) { }', '1:13', 'not a whole number from 1', ''],
  ['# nothing here\n', '1:1', 'no circuit and no relation', ''],
  [' \n', '1:1', 'empty', ''],
  ['circuit\0\0\x01', '1:8', 'binary', ''],
  [body(`y = ${'not('.repeat(300)}a${')'.repeat(300)}`), '2:1032', 'deeper than the limit of 256', ''],
])('%#: one located fault, with a hint', (text, at, message, hint) => {
  expect(faultsOf(() => designOf(text))).toMatchObject([
    { at, message: expect.stringContaining(message), hint: expect.stringContaining(hint) },
  ]);
});

test.each([
  [body('y = a\ny = b'), '3:1', '2:1', 'assigned twice'],
  [body('y = b\na = b'), '3:1', '1:11', 'is an input'],
  [`${EDGE}circuit c(p, q) {\nline(p, q)\nnot(q, z) }`, '5:5', '4:9', 'domains do not match'],
  [`${EDGE}circuit c(p, q) {\nline(p, q)\nnot(y, z)\ny = q }`, '6:5', '4:9', 'domains do not match'],
  [gate('0 1; 1 0; 0 0'), '3:30', '3:20', 'two rows for the inputs 0'],
  ['circuit c(a) { }\nrelation c(a) { }', '2:10', '1:9', 'declared twice'],
  ['circuit c(a -> y) {\n  y = not(a)', '2:13', '1:19', "a '}' is missing"],
])('%#: a clash shows both places', (text, at, also, message) => {
  expect(faultsOf(() => designOf(text))).toMatchObject([{ at, also, message: expect.stringContaining(message) }]);
});

test('several faults are reported together, in order, without echoes', () => {
  const text = `${body('t = adn(a, b)\nu = or(t, )\ny = not(t, u)')}\ncircuit d(a -> y) { y = and(a, typo) }`;
  expect(faultsOf(() => designOf(text)).map(({ at }) => at)).toEqual(['2:5', '3:11', '4:5', '6:32']);
});

test('an import cycle and a missing import are reported where they are written', () => {
  const path = scratch({ 'a.net': 'import "b.net"', 'b.net': '\nimport "a.net"', 'c.net': 'import "gone.net"' });
  expect(faultsOf(() => loadCircuit(path('a.net')))).toMatchObject([
    { at: '2:8', message: expect.stringMatching(/cycle: .*a.net → .*b.net → .*a.net/) },
  ]);
  expect(faultsOf(() => loadCircuit(path('c.net')))).toMatchObject([
    { at: '1:8', message: expect.stringContaining('no such file') },
  ]);
});

test('a hierarchy that would flatten past the limit is refused, and its parts can still be the top', () => {
  const levels = Array.from({ length: 80 }, (_, i) => `circuit c${i + 1}(a -> y) { y = c${i}(c${i}(a)) }`);
  const text = ['circuit c0(a -> y) { y = not(a) }', ...levels].join('\n');
  expect(faultsOf(() => designOf(text))).toMatchObject([
    { message: expect.stringContaining('more than the limit of 4,000,000') },
  ]);
  expect(designOf(text, { top: 'c3' }).top.extent.cells).toBe(8);
});

test('a damaged file gives a netlist or a located fault, never a crash', () => {
  const samples = ['ripple', 'post3', 'cube'].map((name) =>
    readFileSync(`circuits/${name}.net`, 'utf8').replace(/#.*/g, ''),
  );
  const junk = fc.constantFrom(
    '',
    '(',
    ')',
    '{',
    '}',
    '[',
    ']',
    ':',
    ',',
    '=',
    '->',
    '\n',
    ';',
    "'",
    '9',
    'a',
    ' circuit ',
  );
  fc.assert(
    fc.property(
      fc.constantFrom(...samples),
      fc.nat(),
      fc.oneof(fc.nat(12), fc.nat()),
      junk,
      (text, position, length, inserted) => {
        const start = position % text.length;
        try {
          designOf(text.slice(0, start) + inserted + text.slice(start + length));
        } catch (error) {
          expect(error).toBeInstanceOf(InputError);
          expect(error.faults[0].line).toBeGreaterThan(0);
        }
      },
    ),
    { numRuns: trials(1000) },
  );
});

test.each([
  ['wires', `circuit c(${Array.from({ length: 200 }, (_, i) => `a${i}[65536]`)}) { }`],
  ['columns', `relation r(${Array.from({ length: 1025 }, (_, i) => `c${i}`)}) { }`],
  ['levels', Array.from({ length: 600 }, (_, i) => `circuit c${i}(a) { ${i > 0 ? `c${i - 1}(a)` : ''} }`).join('\n')],
])('too many %s are refused, once', (what, text) => {
  expect(faultsOf(() => designOf(text))).toMatchObject([{ message: expect.stringContaining(what) }]);
});
