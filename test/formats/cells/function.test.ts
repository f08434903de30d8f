import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cellTypes, faultsOf } from '../../support/circuits.js';
import { outputsFor, truthTable } from '../../support/simulate.js';
import { trials } from '../../support/trials.js';
import { cellOf, inputs, output } from './support.js';

const functionOf = (formula: string, pins = 'A, B, C', logic = 'boolean') =>
  cellOf(inputs(pins) + output('Y', formula), { logic });

test.each([
  ['A & B | C', '01010111'],
  ['A*B+C', '01010111'],
  ['A B + C', '01010111'],
  ['A | B & C', '00011111'],
  ['A ^ B & C', '00010100'],
  ['A B ^ C', '00000110'],
  ["(A + B)' C", '01000000'],
  ["!A' !!B", '00000011'],
  ['A(B)!C', '00000010'],
  ['1 & A | 0', '00001111'],
  ['A \\\n & B', '00000011'],
])('%j has the table %s', (formula, table) => {
  expect(truthTable(functionOf(formula)).replaceAll(' ', '')).toBe(table);
});

const { formula } = fc.letrec((tie) => ({
  formula: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom(...'ABCD'),
    tie('formula').map((operand) => `!(${operand})`),
    fc.tuple(tie('formula'), fc.constantFrom(...'&|^'), tie('formula')).map((parts) => `(${parts.join(' ')})`),
  ),
}));

test("in Kleene's logic a function is undefined only where two completions differ", () => {
  const completions = (row: string): string[] =>
    row.includes('u') ? [...'01'].flatMap((bit) => completions(row.replace('u', bit))) : [row];
  const rows = fc.array(fc.string({ unit: fc.constantFrom(...'01u'), minLength: 4, maxLength: 4 }), { minLength: 12 });
  fc.assert(
    fc.property(formula, rows, (text: string, rows) => {
      const netlist = functionOf(text, 'A, B, C, D', 'kleene');
      const evaluate = new Function(...'ABCD', `return Number(${text})`);
      for (const row of rows) {
        const values = new Set(completions(row).map((bits) => evaluate(...[...bits].map(Number))));
        expect(outputsFor(netlist, row)).toBe(values.size > 1 ? 'u' : String(...values));
      }
    }),
    { numRuns: trials(60) },
  );
});

test('a function too wide for one table is several, and as exact', () => {
  const pins = [...'ABCDEFGHIJK'];
  const netlist = functionOf('(A & B | !A & C) & D & E & F & G & H & I & J & K', pins.join(), 'kleene');
  expect(cellTypes(netlist).length).toBeGreaterThan(1);
  expect(['u1111111111', 'u1011111111', 'u0011111111'].map((row) => outputsFor(netlist, row))).toEqual(['1', 'u', '0']);
});

test('past twelve inputs a function is read as written, and a verdict says so where that can matter', () => {
  const pins = [...'ABCDEFGHIJKLM'];
  const [once, twice] = [pins.join(' '), `${pins.join(' ')} | !A`].map((text) => functionOf(text, pins.join()));
  expect([once.assumptions.length, twice.assumptions.length]).toEqual([0, 1]);
  expect([outputsFor(once, '1'.repeat(13)), outputsFor(twice, '1'.repeat(12) + 0)]).toEqual(['1', '0']);
});

test.each([
  ['A & Q', "'c' has no pin 'Q'", '2:83'],
  ['A &', 'expected a pin, but found the end of the function', '2:82'],
  ['(A | B', "expected an operator or ')', but found the end of the function", '2:85'],
  ['A ? B', "expected an operator, but found '?'", '2:81'],
  ['('.repeat(300), 'parentheses are nested deeper than the limit of 256', '2:335'],
])('%j is refused at its place', (formula, message, at) => {
  expect(faultsOf(() => functionOf(formula))).toMatchObject([{ message, at }]);
});
