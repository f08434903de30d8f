import { describe, expect, test } from 'vitest';
import { Names } from '../../../src/netlist/naming/names.js';
import { CASES, sourceOf, VECTORS } from '../../fixtures/verilog-cases.js';
import { assumedBy, cellTypes, designOf, faultsOf, netlistOf } from '../../support/circuits.js';
import { scratch } from '../../support/cli.js';
import { settledOutputs } from '../../support/settle.js';
import { nextStates, outputsFor, truthTable } from '../../support/simulate.js';

const read = (text: string, logic = 'boolean', options = {}) => netlistOf(text, { file: 'test.v', logic, ...options });
const readBody = (body: string, logic = 'boolean', before = '') => read(sourceOf(body, before), logic, { top: 'm' });
const library = (text: string) => ({ name: 'cells.v', bytes: Buffer.from(text), directory: '.' });

test.each(CASES)('%s after %j', (body, before, expected) => {
  expect(settledOutputs(readBody(body, 'verilog', before), VECTORS).join(' ')).toBe(expected);
});

test.each([
  ['verilog', 'x', '0'],
  ['verilog', 'z', '0'],
  ['std_logic', 'X', '0'],
  ['std_logic', 'H', '1'],
  ['kleene', 'u', 'u'],
])("in %s, 'if (%s)' gives %s of 1 and else 0, also for an asynchronous control", (logic, s, expected) => {
  for (const events of ['posedge c', 'posedge c, posedge s']) {
    const netlist = read(
      `module m(input c, s, output reg q); always @(${events}) if (s) q <= 1; else q <= 0; endmodule`,
      logic,
    );
    expect(nextStates(netlist, { s }).q).toBe(expected);
  }
});

test("an x or a z in '===' is no value of the circuit", () => {
  const text = "module m(input a, output y, n); assign y = a === 1'bx, n = 1'bz !== a; endmodule";
  expect(truthTable(read(text))).toBe('01 01');
  expect(designOf(text, { file: 'test.v' }).notes).toEqual([]);
  expect(outputsFor(read(text, 'kleene'), 'u')).toBe('11');
  expect(cellTypes(read(text, 'verilog'))).not.toContain('x');
});

test("a primitive's rows for x count in Kleene's logic where they hold for both values", () => {
  const text = `primitive p(y, a, b, s); output y; input a, b, s;
    table 0 ? 0 : 0; 1 ? 0 : 1; ? 0 1 : 0; ? 1 1 : 1; 1 1 x : 1; 1 0 x : 1; endtable endprimitive`;
  expect(['11u', '10u'].map((row) => outputsFor(read(text, 'kleene'), row))).toEqual(['1', 'u']);
});

test.each([
  ['always @* if (a[1]) r = a[0];', 'latch'],
  ['always_latch if (!a[1]) r <= a[0];', 'latch'],
  ['always_comb begin r = 0; if (a[1]) r = a[0]; end', undefined],
])('%s makes a %s', (block, kind) => {
  expect(readBody(`reg r; ${block} assign y = r;`).registers[0]?.kind).toBe(kind);
});

test.each([
  ['(* src = "init = 0", init = 2\'b1x *) reg [1:0] r;', [undefined, 1]],
  ["(* init = 2 *) reg [1:0] r = 2'b01;", [1, 0]],
  ['(* initial_guess = 3 *) reg [1:0] r;', [undefined, undefined]],
])('%s starts at %j', (declaration, initials) => {
  const { registers } = readBody(`${declaration} always @(posedge a[0]) r <= a; assign y = r;`);
  expect(registers.map(({ initial }) => initial)).toEqual(initials);
});

test.each([
  ['assign #1 y = a;', /delays/],
  ['not #(0.5, 0) g[1:0] (y[1:0], a);', /delays/],
  ['reg r; always @(posedge a[0]) r = a[1];', /races/],
  ['reg r; always @(posedge c, posedge a[0]) if (a[0]) r <= a[1];', /as long as/],
  ['reg r; always @(posedge c, posedge a[0], posedge a[1]) if (a[0]) r <= 0; else if (a[1]) r <= 1;', /as long as/],
  ['assign (weak0, weak1) y = a;', /weak/],
  ['supply1 n; assign n = a[0];', /supply/],
  ['assign y = a[a[0]];', /unknown index/],
  ['assign #0 y = a;', null],
  ['assign (strong0, pull1) y = a;', null],
  ['reg r; always @(posedge c, posedge a[0]) if (a[0]) r <= 1; else r <= a[1];', null],
])('%s makes the assumption %s', (body, assumption) => {
  expect(assumedBy(readBody(body, 'verilog'))).toEqual(assumption ? [expect.stringMatching(assumption)] : []);
});

describe('a black box', () => {
  const boxIn = (netlist) => netlist.scopes.find(({ module }) => module.blackBox)?.module.blackBox;

  test.each([
    ['(* blackbox *) module s(input i, output o); assign o = i + i; endmodule', true],
    ['(* blackbox = 0 *) module s(input i, output o); assign o = i; endmodule', false],
    ['module s(i, o); input i; output o; supply1 VDD; specify (i => o) = 1; endspecify endmodule', true],
    ['module s(i, o); input i; output o; supply1 o; endmodule', false],
    ['module s(input i, output reg o = 1); endmodule', false],
  ])('%s is one: %s', (definition, isBox) => {
    expect(boxIn(readBody('s u(a[0], y[0]);', 'boolean', definition)) !== undefined).toBe(isBox);
  });

  test('tells any two values of a parameter apart, however they reach it', () => {
    const values = [
      '1',
      '-1',
      '1.5',
      '-1.5',
      '2.5',
      '"1.5"',
      '"a"',
      '"b"',
      '{"a", "b"}',
      '{"b", "a"}',
      '1 ? "a" : 1',
      '1.5 * 2',
      '1.5 * 3',
    ];
    const ways = [
      (value) => `box #(.P(${value})) u(a);`,
      (value) => `box u(a); defparam u.P = ${value};`,
      (value) => `localparam Q = ${value}; box #(.P(Q)) u(a);`,
      (value) => `outer #(${value}) u(a);`,
      (value) => `outer u(a); defparam u.Q = 0, u.v.P = ${value};`,
    ];
    const before = 'module outer #(parameter Q = 0) (input [1:0] i); box #(.P(Q)) v(i); endmodule';
    const [first, ...others] = ways.map((way) =>
      values.map((value) =>
        boxIn(read(sourceOf(way(value), before), 'boolean', { top: 'm', blackBoxes: ['box'] })).parameters.get('P'),
      ),
    );
    expect(new Set(first).size).toBe(values.length);
    for (const spellings of others) expect(spellings).toEqual(first);
  });
});

describe('a library', () => {
  const TOP = 'module m(input c, d, output q); ff u(q, c, d); endmodule';
  const flop = (clock: string, data: string, rest = '') =>
    `\`celldefine\nmodule ff(output reg Q, input C, D); wire ${clock}, ${data}; reg n; always @(posedge ${clock}) Q <= ${data}; ${rest} endmodule`;
  const pinsOf = (netlist) =>
    [netlist.registers[0].clock.signal, netlist.registers[0].d].map((signal) => Names.of(netlist).name(signal));

  test.each([
    '$setuphold(posedge C, negedge D, 0, 0:0:0, n, , , dC, dD); $setuphold(posedge C, posedge D, 0, 0, n, , , dC, dD);',
    '$recrem(edge [01, x1] D &&& (C == 1), negedge C, 0, 0, n, , , dD, dC);',
  ])('has delayed nets that copy their originals: %s', (checks) => {
    const netlist = read(TOP, 'boolean', { libraries: [library(flop('dC', 'dD', `specify ${checks} endspecify`))] });
    expect([pinsOf(netlist), assumedBy(netlist)]).toEqual([['c', 'd'], []]);
  });

  test('whose timing checks have been cut out has them too, as an assumption', () => {
    const netlist = read(TOP, 'boolean', { libraries: [library(flop('C_delayed', 'delayed_D'))] });
    expect([pinsOf(netlist), assumedBy(netlist)]).toEqual([['c', 'd'], [expect.stringMatching(/delayed/)]]);
  });

  test('gets the macros of the options and of the files before it, and includes from the folders', () => {
    const path = scratch({ 'far/gate.vh': '`GATE `DELAY (y, a, `ONE, `B);' });
    const cell = library('`ifdef ONE module cell(input a, b, output y); `include "gate.vh" endmodule `endif ONE');
    const options = { libraries: [cell], define: ['ONE', 'GATE=nand'], include: [path(), path('far')] };
    const text = '`define B b\nmodule m(input a, b, output y); cell u(a, b, y); endmodule';
    expect(truthTable(read(text, 'boolean', options))).toBe('1 1 1 0');
  });
});

test('a module with no ports is not the top, whatever it holds', () => {
  const text = 'module m(input a); endmodule module glbl #(parameter P = (1)) (); initial forever #1; endmodule';
  expect(read(text).top.name).toBe('m');
});

test.each([
  ['parameter real P = 3; assign y = P / 2;', /is a string or a real number/],
  ['parameter word P = 3;', /no type of parameter/],
  ['defparam u.P = 1;', /has no instance 'u'/],
  ['assign y = `A;', /undefined macro 'A'/],
  ['reg r; always @(posedge a[0]) r <= 0; always @(posedge a[1]) r <= 1;', /two always blocks/],
])('%s is refused', (body, message) => {
  expect(faultsOf(() => readBody(body, 'verilog'))[0].message).toMatch(message);
});

test("'.*' is refused on a cell whose ports no file declares", () => {
  expect(faultsOf(() => read(sourceOf('box u(.*);', ''), 'boolean', { blackBoxes: ['box'] }))[0].message).toContain(
    "'.*'",
  );
});

test('an implicit net of a type that is not read is refused', () => {
  expect(faultsOf(() => readBody('assign n = a[0];', 'verilog', '`default_nettype wand'))[0].message).toContain(
    "'wand'",
  );
});

test('-D takes only a name, with or without a value', () => {
  expect(faultsOf(() => read('module m; endmodule', 'boolean', { define: ['A B'] }))[0].hint).toContain('NAME=VALUE');
});
