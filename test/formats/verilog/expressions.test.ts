import { expect, test } from 'vitest';
import { cellTypes, faultsOf, netlistOf } from '../../support/circuits.js';
import { outputsFor } from '../../support/simulate.js';

const HEAD = 'module m(input [3:0] a, input [0:1] b, input s, output [5:0] y); parameter P = 6;\n';
const read = (expression: string) =>
  netlistOf(`${HEAD}assign y = ${expression}; endmodule`, { file: 'test.v', logic: 'verilog' });

// With a = 1010, b = 01 and s = 1.
test.each([
  ['a', '001010'],
  ['~a', '110101'],
  ['{~a}', '000101'],
  ['!a', '000000'],
  ['a & b | s', '000001'],
  ['a | b & s', '001011'],
  ['a ^ b & s | a', '001011'],
  ['a ~^ b ^~ s', '001010'],
  ['a == 10 & s', '000001'],
  ['a != b == s', '000001'],
  ['~b == 2', '000000'],
  ["~b == 2'd2", '000001'],
  ['a && b || 0', '000001'],
  ['{&a, |a, ^a, ~&a, ~|a, ~^a}', '010101'],
  ['s ? a : b', '001010'],
  ['!s ? a : b[1] ? 7 : 9', '000111'],
  ['{b[0], b[1], a[2:1]}', '000101'],
  ['{2{b, s}}', '011011'],
  ['{a[1 +: 2], a[3 -: 2], b[0 +: 2]}', '011001'],
  ['a[P / 2]', '000001'],
  ['a[b]', '000001'],
  ['a << 2 >> 1', '010100'],
  ['$signed(a)', '111010'],
  ['$signed(a) >>> 1', '111101'],
  ['$signed(a) | b', '001011'],
  ["8'h28 >> {b, s}", '000101'],
  ["4'b1x_z?", '001xzz'],
  ["2'bx", '0000xx'],
  ["'bz", 'zzzzzz'],
  ["'1", '111111'],
  ["4'sb1000", '111000'],
  ["6 'o 17", '001111'],
  ['-1', '111111'],
  ['2 ** 3 + $clog2(P) * (P > 5) - 7 % 4', '001000'],
  ["{a === 4'b1010, a == 4'b101x, a == 4'b001x, a !== 4'b101z}", '001x01'],
])('%s', (expression, bits) => {
  expect(outputsFor(read(expression), '1010011')).toBe(bits);
});

test('an assignment and ?: pass z on, where a gate makes it x', () => {
  expect(outputsFor(read('{a[0], s ? a[0] : a[1], a[0] & s, ~a[0], &a[0], ~~a[0]}'), '000z001')).toBe('zzxxxx');
});

test('bits that the target cuts off get no gates', () => {
  const netlist = netlistOf('module m(input a, s, output y); assign y = s ? a ^ 1 : 0; endmodule', { file: 'a.v' });
  expect(cellTypes(netlist).sort()).toEqual(['0', '1', 'mux', 'xor']);
});

test.each([
  ['operators', `${'a[0] & s | '.repeat(10_000)}s`],
  ['conditions', `${'a[0] ? a[2] : '.repeat(10_000)}s`],
  ['comparisons', `${'s == '.repeat(10_000)}s`],
  ['parentheses up to the limit', `${'(a[0] | s & '.repeat(255)}s${')'.repeat(255)}`],
])('a long chain of %s is read', (_, expression) => {
  expect(outputsFor(read(expression), '1010011')).toBe('000001');
});

test.each([
  `${'('.repeat(10_000)}s${')'.repeat(10_000)}`,
  `${'~'.repeat(10_000)}s`,
  `${'s ? '.repeat(2000)}s${' : s'.repeat(2000)}`,
  `${'(s || s && s | s ^ s & s == '.repeat(250)}s${')'.repeat(250)}`,
])('nesting %# is past the limit', (expression) => {
  expect(faultsOf(() => read(expression))[0].message).toContain('nested deeper than the limit of 256');
});

test.each([
  ['a + b', '2:14', "'+' on signals is not structural Verilog"],
  ['a < b', '2:14', "'<' on signals is not structural Verilog"],
  ['a >> b', '2:14', "'>>' on signals is not structural Verilog"],
  ['1 << {a, a, a, a, a}', '2:14', "'<<' on signals is not structural Verilog"],
  ['-a', '2:12', "'-' on signals is not structural Verilog"],
  ['f(a)', '2:12', 'a function call is not structural Verilog'],
  ['a[4]', '2:14', "'a' has no bit 4"],
  ['a[0:1]', '2:14', "'a' is selected against the order of its range"],
  ['s[0]', '2:12', "'s' is not declared as a vector"],
  ["2'b12", '2:13', "'2'b12' is not a number"],
  ["99999999'b0", '2:12', 'this is wider than the limit of 65,536 bits'],
  ['{9999{{9999{a}}}}', '2:12', 'this is wider than the limit of 65,536 bits'],
  ['1 / 0', '2:14', "this '/' has no result"],
  ['a &', '2:15', "expected an expression, but found ';'"],
])('%s is refused', (expression, at, message) => {
  expect(faultsOf(() => read(expression))).toMatchObject([{ at, message }]);
});
