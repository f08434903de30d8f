import { describe, expect, test } from 'vitest';
import { Names } from '../../../src/netlist/naming/names.js';
import { designOf, faultsOf, netlistOf } from '../../support/circuits.js';
import { nextStates, outputsFor, portNames, simulate, truthTable } from '../../support/simulate.js';

const read = (text: string, logic = 'boolean') => netlistOf(text, { file: 'test.v', logic });
const PARTS = `
module andnot(p, q, o); input p, q; output o; assign o = p & ~q; endmodule
module flip #(parameter W = 1, parameter [1:0] MASK = 0) (input [W-1:0] i, output [W-1:0] o); assign o = i ^ MASK; endmodule`;
const inModule = (body: string) => `module m(a, b, y); input a, b; output y;\n${body}\nendmodule${PARTS}`;
const readBody = (body: string, logic = 'boolean') => netlistOf(inModule(body), { file: 'test.v', logic, top: 'm' });

test.each([
  ['nand (y, a, b);', '1 1 1 0'],
  ['xnor g(y, a, b, 1);', '0 1 1 0'],
  ['and (strong0, weak1) #(1:2:3, 4.5) g(n, a, b), h(y, n);', '0 0 0 1'],
  ['not #1 (n, y, b);', '1 0 1 0'],
  ['not (y, a); specify (a *> y) = (1, 2); $setup(a, posedge b, 1); endspecify', '1 1 0 0'],
  ['wire n = a; (* keep = "yes" *) assign #2 {k, y} = {b, n}, j = k;', '0 0 1 1'],
  ['andnot u(a, b, y);', '0 0 1 0'],
  ['andnot u(.o(y), .q(a), .p(b));', '0 1 0 0'],
  ["andnot u(1'b1, a | b, y);", '1 0 0 0'],
  ['wire p = a, q = b; andnot u(.p, .q, .o(y));', '0 0 1 0'],
  ['parameter real T = -0.5 * 2; flip #2 u({a, b}, {y, n}); buf #T (k, n);', '0 0 1 1'],
  ['flip #(2, 2) u({a, b}, {y, n});', '1 1 0 0'],
  ['flip #(.MASK(1)) u(a, n); flip v(n, y);', '1 1 0 0'],
  ['wire [1:0] n; andnot u[1:0] ({a, b}, b, n); assign y = n[1];', '0 0 1 0'],
  ['wire [0:1] n; xor g[0:1] (n, {a, b}, b); assign y = n[0];', '0 1 1 0'],
  ["\\$_MUX_ g(.A(a), .B(1'h0), .S(b), .Y(y));", '0 0 1 0'],
  ["\\$lut #(.WIDTH(2), .LUT(4'h4)) g(.A({a, b}), .Y(y));", '0 0 1 0'],
  [
    'wire [1:0] n; wire \\n[0] , \\and , n$1; assign n = {2{a}}, \\n[0] = b, \\and = n[0] & ~\\n[0] , y = \\and ;',
    '0 0 1 0',
  ],
  ['logic n; assign n = a; wire logic = b; assign y = n & logic;', '0 0 0 1'],
  ["reg one = 1'b1; assign y = one;", '1 1 1 1'],
])('%s', (body, table) => {
  expect(truthTable(readBody(body))).toBe(table);
});

test.each([
  ['bufif0', '0 z 1 z x'],
  ['bufif1', 'z 0 z 1 x'],
  ['notif0', '1 z 0 z x'],
  ['notif1', 'z 1 z 0 x'],
])('%s', (gate, column) => {
  for (const logic of ['verilog', 'std_logic']) {
    const outputs = ['00', '01', '10', '11', '1x'].map((row) => outputsFor(readBody(`${gate} (y, a, b);`, logic), row));
    expect(outputs.join(' ').toLowerCase()).toBe(column);
  }
});

test('ports keep the order of the header, in either style', () => {
  const old = read('module m(y, b, a); input [0:1] a; input b; output [2:1] y; wire [2:1] y = a; endmodule');
  const ansi = read('module m(output wire [2:1] y, input b, input [0:1] a); assign y = a; endmodule');
  for (const { top } of [old, ansi])
    expect(top.ports.map(({ name }) => name)).toEqual(['y[2]', 'y[1]', 'b', 'a[0]', 'a[1]']);
  expect(Names.of(ansi).findBus('a')).toMatchObject([{ name: 'a[0]' }, { name: 'a[1]' }]);
});

test("an input's default does not drive it", () => {
  expect(truthTable(read("module m(input a = 1'b0, input tri1 b, output y); assign y = a & b; endmodule"))).toBe(
    '0 0 0 1',
  );
});

test('a port may gather several nets', () => {
  const text = `module c(.w({\\w[1] , \\w[0] }), y); input \\w[1] , \\w[0] ; output y; assign y = \\w[1] ; endmodule
    module m(input [1:0] a, output y); c u(.w(a), .y(y)); endmodule`;
  expect(truthTable(read(text))).toBe('0 0 1 1');
});

test('instances are scopes, and gates keep their names and lines', () => {
  const netlist = readBody('andnot u(a, b, n);\nnot last(y, n);');
  expect(simulate(netlist, { a: '1', b: '0' })('u.o')).toBe('1');
  const [label, at] = [netlist.top.cells.label(0), netlist.top.cells.at(0)];
  expect([label, at.source.position(at.offset).line]).toEqual(['last', 3]);
});

test('a connection of another width is padded or cut, with a warning', () => {
  const text = `module m(input [1:0] a, output [1:0] y); flip u(.i(a), .o(y)); endmodule${PARTS}`;
  const options = { file: 'a.v', top: 'm' };
  expect(truthTable(netlistOf(text, options))).toBe('00 01 00 01');
  expect(designOf(text, options).notes[0].message).toContain("padded or cut: 'u.i' and 'u.o'");
});

test('a list of wires may be long, and those that are never used are no signals', () => {
  const wires = Array.from({ length: 20_000 }, (_, i) => `n${i}`);
  expect([...readBody(`wire ${wires}; assign n7 = a, y = n7;`).top.names.keys()]).toEqual(['a', 'b', 'y', 'n7']);
});

describe('a clocked always block', () => {
  test.each([
    ['always @(posedge c) y <= a;', '0 0 1 1'],
    ['initial y <= 0; always @(negedge c) begin y = #1 a ^ b; end', '0 1 1 0'],
    ['always @(posedge c) if (a) y <= b;', '1 1 0 1'],
    ['always @(posedge c or negedge a) if (!a) y <= 0; else if (b) y <= ~y;', '0 0 1 0'],
    ['always_ff @(posedge c, posedge a) begin : named y <= b; if (a) if (b) y <= 0; else y <= 1; end', '0 1 1 0'],
  ])('%s, from 1', (block, table) => {
    const netlist = readBody(`reg y; ${block}`);
    expect(['00', '01', '10', '11'].map(([a, b]) => nextStates(netlist, { a, b, y: '1' }).y).join(' ')).toBe(table);
  });
});

describe('a primitive', () => {
  const primitive = (rows: string) =>
    `primitive p(y, a, b); output y; input a, b;\ntable ${rows} endtable endprimitive`;
  const EITHER = primitive('1 ? : 1; ?1:1; 00 : 0; x 0 : 0;');

  test('has its own rows for x, and reads z as x', () => {
    expect(['00', 'z1', 'z0', '0x'].map((row) => outputsFor(read(EITHER, 'verilog'), row))).toEqual([
      '0',
      '1',
      '0',
      'x',
    ]);
    expect(outputsFor(read(EITHER, 'std_logic'), 'LH')).toBe('1');
  });

  test('is a cover in other logics, and x where no row matches', () => {
    expect(truthTable(read(EITHER))).toBe('0 1 1 1');
    expect(outputsFor(read(EITHER, 'roth'), ['0', 'd'])).toBe('d');
    expect(truthTable(read(primitive('1 b : 1; 0 0 : 0;'), 'kleene'))).toBe('0 u 1 1');
    expect(portNames(read(EITHER), 'out')).toEqual(['y']);
  });

  test.each([
    ['1 ? : 1; 1 0 : 0;', 'two rows disagree on the inputs 10'],
    ['1 : 1;', 'this is not a row for a primitive with 2 inputs'],
  ])('with the rows %s is refused', (rows, message) => {
    expect(faultsOf(() => read(primitive(rows)))).toMatchObject([{ message }]);
  });
});

test.each([
  'always @(a) y = a & b;',
  'always @(posedge a or b) y = a;',
  'always @* begin y = n; n = a; end',
  'always @* begin n <= a; y = n; end',
  'always @(posedge a) case (b) 0: y <= 1; endcase',
  'always @(posedge a) begin n = b; y <= n; end',
  'initial begin y = 0; #5 y = 1; end',
  'initial $deposit(y, 1);',
  'logic n = a;',
  'function f; input i; f = i; endfunction',
  'generate if (1) assign y = a; endgenerate',
  'reg [1:0] memory [0:3];',
])('%s is refused at its line, with the command that turns it into gates', (body) => {
  const [{ at, hint }] = faultsOf(() => readBody(body));
  expect(at).toMatch(/^2:/);
  expect(hint).toContain('add --yosys');
});

test.each([
  ['nmos (y, a, b);', '2:1', /switch-level 'nmos'/, /--blackbox m/],
  ['and (y, a, b)\nor (n, a, b);', '3:1', /expected ',' or ';', but found 'or'/, /';' may be missing/],
  ['AND g(y, a, b);', '2:1', /undefined cell 'AND'/, /lower case/],
  ['wire größe;', '2:8', /found 'ö'/, /must be escaped/],
  ['Wire n;', '2:7', /found ';'/, /lower case/],
  ['and (y);', '2:1', /takes at least 2 pins/, /y, a, b/],
  ['and (y, a, );', '2:5', /takes 1 bit, but is given 0/, /y, a, b/],
  ['wire [1:0] n; and (y, a, n);', '2:26', /takes 1 bit, but is given 2/, /y, a, b/],
  ['not (a & b, y);', '2:6', /cannot be driven/, /only a net/],
  ['andnot u(a, b, y, y);', '2:19', /has 3 pins, but is given 4/, /p, q and o/],
  ['andnot u(a, .o(y));', '2:14', /both by name and by position/, /one way/],
  ['flip #(.WW(2)) u(a, y);', '2:9', /no parameter 'WW'/, /did you mean 'W'/],
  ['not g(n, a), g(y, n);', '2:14', /two instances are named 'g'/, /rename/],
  ['wire n; wire [1:0] n;', '2:20', /declared twice/, /agree/],
  ['input c;', '2:7', /not in the module's list of ports/, /add it/],
  ['assign y = u.n;', '2:13', /found '.'/, /another module/],
  ['/* open', '2:1', /comment is never closed/, /\*\//],
])('%j is refused', (body, at, message, hint) => {
  expect(faultsOf(() => readBody(body))).toMatchObject([
    { at, message: expect.stringMatching(message), hint: expect.stringMatching(hint) },
  ]);
});

test.each([
  ['module m(a); not(a, b); endmodule', "the port 'a' has no direction"],
  ['module m(a, a); input a; endmodule', "the port 'a' is listed twice"],
  ['module m(input a); not(y, a);', "'m' has no endmodule"],
  ['MODULE m; ENDMODULE', "expected 'module', but found 'MODULE'"],
])('%s is refused', (text, message) => {
  expect(faultsOf(() => read(text))).toMatchObject([{ message }]);
});

test('several faults are reported together', () => {
  expect(faultsOf(() => readBody('and (y a);\nwire 3;\nassign = 1;')).map(({ at }) => at)).toEqual([
    '2:8',
    '3:6',
    '4:8',
  ]);
});
