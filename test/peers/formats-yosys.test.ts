import { execFileSync, execSync } from 'node:child_process';
import { readdirSync, readFileSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { boxesOf } from '../../src/netlist/black-boxes.js';
import { Names } from '../../src/netlist/naming/names.js';
import { readFile } from '../../src/source/files.js';
import { designOf, faultsOf } from '../support/circuits.js';
import { run, scratch } from '../support/cli.js';
import { overTime } from '../support/over-time.js';
import { nextStates, portNames, simulate, truthTable } from '../support/simulate.js';
import { loadNetlist } from './corpus.js';

const yosys = (folder: string, script: string) => execFileSync('yosys', ['-q', '-p', script], { cwd: folder });

const word = (name: string, width: number, value: number) =>
  Object.fromEntries(Array.from({ length: width }, (_, bit) => [`${name}[${bit}]`, String((value >> bit) & 1)]));

/** Follows the hint of a file's refusal. */
function loadByHint(file: string, options = {}) {
  expect(faultsOf(() => loadNetlist(file, options))[0].hint).toContain('add --yosys');
  return loadNetlist(file, { ...options, yosys: true });
}

describe('what is refused with a hint of --yosys loads with it, and has the same function', () => {
  const expectToAdd = (netlist) => {
    for (let a = 0; a < 8; a++) {
      for (let b = 0; b < 8; b++) {
        const sum = word('y', 4, a + b);
        expect(Object.keys(sum).map(simulate(netlist, { ...word('a', 3, a), ...word('b', 3, b) }))).toEqual(
          Object.values(sum),
        );
      }
    }
  };
  const adder = (body: string) => `module add(input [2:0] a, b, output [3:0] y); ${body} endmodule`;

  test.each([
    'assign y = a + b;',
    'reg [3:0] t; always @* begin t = a; t = t + b; end assign y = t;',
    'function [3:0] f(input [2:0] p, q); f = p + q; endfunction assign y = f(a, b);',
    'wire [3:0] c; assign c[0] = 0, y[3] = c[3]; genvar i; for (i = 0; i < 3; i = i + 1) assign {c[i + 1], y[i]} = a[i] + b[i] + c[i];',
  ])('%s', (body) => {
    const path = scratch({ "it's an adder.v": adder(body) });
    expectToAdd(loadByHint(path("it's an adder.v")));
  });

  test.each(['json', 'blif -param', 'verilog -noexpr'])('an arithmetic cell, from write_%s', (writer) => {
    const path = scratch({ 'add.v': adder('assign y = a + b;') });
    yosys(path(), `read_verilog add.v; opt_clean; write_${writer} cells`);
    expectToAdd(loadByHint(path('cells')));
  });

  test.each(['ice40', 'ecp5', 'xilinx'])("a netlist for %s, with Yosys's own library", async (family) => {
    const path = scratch({ 'add.v': adder('assign y = a + b;') });
    yosys(path(), `read_verilog add.v; synth_${family} -top add; write_json out.json; write_verilog out.v`);
    const share = join(dirname(realpathSync(execSync('command -v yosys').toString().trim())), '../share/yosys');
    const libraries = [readFile(join(share, family, 'cells_sim.v'))];
    for (const file of ['out.json', 'out.v']) expectToAdd(loadNetlist(path(file), { libraries, yosys: true }));
  });

  test('BLIF with a behavioural library', () => {
    const path = scratch({
      'm.blif': '.model m\n.inputs clk a\n.outputs q\n.subckt FF C=clk D=a Q=q\n.end',
      'lib.v': `module FF(output reg Q, input C, D); parameter FALLS = 0;
        generate if (FALLS) always @(negedge C) Q <= D; else always @(posedge C) Q <= ~D; endgenerate endmodule`,
    });
    const netlist = loadByHint(path('m.blif'), { libraries: [readFile(path('lib.v'))] });
    expect(nextStates(netlist, { a: '1' })).toEqual({ q: '0' });
  });
});

describe('--yosys', () => {
  test("takes any file name, folder and macro as it is, and points to the source's lines", async () => {
    const path = scratch({
      'a; b/top "1".v.gz': gzipSync(
        '`include "w.vh"\nmodule m(input [`W:0] a, output [`W:0] y);\nassign y = a + `K\nendmodule',
      ),
      'in clude/w.vh': '`define W 1',
    });
    const options = ['--yosys', '-I', path('in clude'), '-D', 'K=1 + 2;', '--inputs', 'a=1'];
    const { stdout } = await run('explain', path('a; b/top "1".v.gz'), 'y[0]', ...options);
    expect(stdout).toMatch(/y\[0\] = 0.*top "1".v.gz:3/);
  });

  test("shows Yosys's own error at its line, and leaves no file behind", async () => {
    const path = scratch({ 'bad.v': 'module m(input a, output y);\n  assign y = a +;\nendmodule', 'tmp/.keep': '' });
    vi.stubEnv('TMPDIR', path('tmp'));
    const { code, stderr } = await run('check', path('bad.v'), '--yosys');
    vi.unstubAllEnvs();
    expect([code, readdirSync(path('tmp'))]).toEqual([2, ['.keep']]);
    expect(stderr).toMatch(/bad.v:2:3: error: yosys: syntax error/);
  });

  test('reads a package before the module that uses it', () => {
    const path = scratch({
      'm.sv': 'module m(input logic a, output logic y); assign y = a ^ constants::ONE; endmodule',
      'constants.sv': 'package constants; localparam ONE = 1; endpackage',
    });
    const netlist = loadNetlist(path('m.sv'), { yosys: true, libraries: [readFile(path('constants.sv'))] });
    expect(simulate(netlist, { a: '1' })('y')).toBe('0');
  });

  test('keeps a black box that nothing reads, at any depth, and makes none of a diode', () => {
    const path = scratch({
      'm.v': `module m(input a, output y); part p(a); ram r(a, unread); diode d(a); assign y = a; endmodule
        module part(input a); dac u(~a); endmodule`,
      'stubs.v': `module dac(input d); endmodule module ram(input a, output y); endmodule
        \`celldefine\nmodule diode(input a); endmodule\n\`endcelldefine`,
    });
    const netlist = loadNetlist(path('m.v'), { yosys: true, libraries: [readFile(path('stubs.v'))] });
    expect(
      boxesOf(netlist)
        .map(({ name }) => name)
        .sort(),
    ).toEqual(['p.u', 'r']);
  });

  test('keeps a black box, whatever its parameters', () => {
    const path = scratch({
      'm.v': `module m(input [1:0] a, output [1:0] y); ram #(2) r(a, y); endmodule
        module ram #(parameter W = 1) (input [W-1:0] a, output [W-1:0] y); assign y = a * a; endmodule`,
    });
    const { scopes } = loadNetlist(path('m.v'), { yosys: true, blackBoxes: ['ram'] });
    expect(scopes.map(({ module }) => module.blackBox?.isDirected)).toEqual([undefined, true]);
  });
});

describe("Yosys's temporaries", () => {
  const registersOf = (body: string) => {
    const path = scratch({ 'm.v': `module m(input clk, en, input [1:0] a, output reg [1:0] q); ${body} endmodule` });
    const netlist = loadNetlist(path('m.v'), { yosys: true });
    return [
      ...new Set(
        netlist.registers.map(({ q }) =>
          Names.of(netlist)
            .name(q)
            .replace(/\[\d+\]$/, ''),
        ),
      ),
    ].sort();
  };

  test.each([
    'function [1:0] f(input [1:0] x); f = x + 1; endfunction always @(posedge clk) if (en) q <= f(a);',
    'task t(input [1:0] x, output [1:0] y); y = x + 1; endtask always @(posedge clk) if (en) t(a, q);',
    'integer i; always @(posedge clk) if (en) for (i = 0; i < 2; i = i + 1) q[i] <= a[i];',
    'always @(posedge clk) if (en) for (int i = 0; i < 2; i++) q[i] <= a[i];',
    'always @(posedge clk) if (en) q[a[0]] <= a[1];',
    'function [1:0] f(input [1:0] x); f = x + 1; endfunction always @* if (en) q = f(a);',
  ])('are no registers: %s', (body) => expect(registersOf(body)).toEqual(['q']));

  test("are no registers at a memory's ports", () => {
    const body = 'reg [1:0] r [0:1]; always @(posedge clk) if (en) begin r[a[0]] = a; q <= r[a[1]]; end';
    expect(registersOf(body)).toEqual(['q', 'r[0]', 'r[1]']);
  });

  test("leave the user's dead registers, and a loop's variable that is read later", () => {
    const loop = 'if (en) for (i = 0; i < 2; i = i + 1) dead <= a[i];';
    expect(registersOf(`reg dead; reg [1:0] i; always @(posedge clk) begin q <= i; ${loop} end`)).toEqual([
      'dead',
      'i',
      'q',
    ]);
  });
});

describe('a variable that several blocks assign holds what was stored last', () => {
  const moduleOf = (body: string) => `module m(input c, k, e, f, d, r, output reg q); ${body} endmodule`;
  const PINS = [...'ckefdr'];

  test.each([
    'always @(posedge c) q <= d; always @(negedge c) if (e) q <= ~d;',
    'initial q = 1; always @(posedge c) if (e) q <= d; always @(posedge k) if (f) q <= ~q;',
    'always @(posedge c) if (e) q <= d; always @(posedge c) if (!e && f) q <= ~d;',
    'always @(posedge c) if (e) q <= d; always @(posedge c) case ({e, f, d}) 0: q <= 1; 1: ; 2: q <= 0; 7: ; endcase',
    'always @(posedge c) q <= d; always @(negedge c) q <= e; always @(posedge k) if (f) q <= 0;',
    'always @(posedge c, posedge r) if (r) q <= 0; else q <= d; always @(posedge k, posedge r) if (r) q <= 0; else q <= e;',
  ])('as in Icarus: %s', async (body) => {
    let vector = 0;
    const changes = fc.sample(fc.constantFrom(0, 0, 0, 1, 1, 2, 3, 4, 4, 5), { numRuns: 150, unbiased: true });
    const vectors = [0, ...changes.map((pin) => (vector ^= 1 << pin))];
    const waves = Object.fromEntries(PINS.map((pin, i) => [pin, vectors.map((one) => (one >> i) & 1).join('')]));
    const path = scratch({
      'bench.v': `${moduleOf(body)} module bench; reg [5:0] i; m u(${PINS.map((_, i) => `i[${i}]`)}, q);
        initial begin ${vectors.map((one) => `i = ${one}; #1 $write("%b", q);`).join(' ')} end endmodule`,
    });
    execFileSync('iverilog', ['-o', path('bench'), path('bench.v')]);
    const theirs = execFileSync('vvp', ['-n', path('bench')], { encoding: 'utf8' });
    const { q } = await overTime(moduleOf(body), '', waves, '--yosys');
    // To Icarus, the first change of a clock from x is an edge.
    expect(q.slice(60)).toBe(theirs.slice(60).replaceAll('x', '?'));
  });

  test('and the verdict says so, whereas two variables on one wire still contend', () => {
    const path = scratch({
      'one.v': moduleOf('always @(posedge c) q <= d; always @(negedge c) q <= e;'),
      'two.v': `module m(input c, d, e, output y); reg p, q; assign y = p, y = q;
        always @(posedge c) p <= d; always @(negedge c) q <= e; endmodule`,
    });
    const read = (file: string) => designOf(readFileSync(path(file)), { file, yosys: true });
    expect(read('one.v').notes.map(({ assumption }) => assumption?.kind)).toContain('last store wins');
    expect(faultsOf(() => read('two.v'))[0].message).toContain('more than one driver');
  });
});

describe('a netlist that Yosys cannot parse is read without it, and its cells with it', () => {
  const CELLS = `module op(input a, b, output y);
    parameter KIND = "and"; parameter SHIFT = 0; parameter real GAIN = 1.0; parameter [3:0] INIT = 0;
    generate if (KIND == "and") inner i(a, b, y); else if (KIND == "a\`b \\" */ //") assign y = a | b;
      else assign y = SHIFT < 0 ? a : GAIN > 2.0 ? b : INIT >> {a, b}; endgenerate
  endmodule
  module inner(input a, b, output y); assign y = a * b; endmodule`;
  const read = (instances: string, options = {}) => {
    const path = scratch({
      'm.v': `module m(.d({\\d[1] , \\d[0] }), y); input \\d[1] , \\d[0] ; output y;\n${instances} endmodule`,
      'cells.v': CELLS,
    });
    return loadNetlist(path('m.v'), { yosys: true, libraries: [readFile(path('cells.v'))], ...options });
  };
  const PINS = '\\d[1] , \\d[0] ';

  test.each([
    ['', '0 0 0 1'],
    ['#("a`b \\" */ //")', '0 1 1 1'],
    ['#(.KIND("-"), .SHIFT(-1))', '0 0 1 1'],
    ['#(.KIND("-"), .GAIN(2.5))', '0 1 0 1'],
    ['#(.KIND("-"), .INIT(4\'h6))', '0 1 1 0'],
  ])('op %s', (parameters, table) => {
    expect(truthTable(read(`op ${parameters} u(${PINS}, y); op other(${PINS}, n); inner third(n, n, k);`))).toBe(table);
  });

  test('a chosen black box keeps its ports', () => {
    const { scopes } = read(`op u(${PINS}, y);`, { blackBoxes: ['op'] });
    expect(scopes[1].module.blackBox.isDirected).toBe(true);
  });

  test('a cell that nothing defines is refused at its place', () => {
    expect(faultsOf(() => read(`none u(${PINS}, y);`))).toMatchObject([
      { message: "undefined cell 'none'", at: '2:1' },
    ]);
  });
});

const DESIGN = `
  module part #(parameter W = 1) (input [W-1:0] p, q, input s, output [W-1:0] r);
    assign r = s ? p & ~q : p ~^ q;
  endmodule
  module top(input clk, rst, en, input [4:1] a, input [0:2] b, output [5:0] y, output [3:0] z, output reg [3:0] k, m, n, o);
    part #(4) u(a, {b, en}, ^k, z);
    assign y = {a == {1'b0, b}, a != m, !b, a && n, &a | ~|b, rst || ~^o} ^ $signed(b);
    always @(posedge clk) if (rst) k <= 4'b1001; else if (en) k <= z;
    always @(negedge clk) if (!en) begin if (!rst) m <= 4'b0110; else m <= a; end
    always @(posedge clk or negedge rst) if (!rst) n <= 4'b0011; else if (b[1]) n <= a ^ k;
    always @(posedge clk) o <= y[3:0];
  endmodule`;

const expectSameBehaviour = (expected, actual) => {
  const [inputs, outputs] = [portNames(expected, 'in'), portNames(expected, 'out')];
  const states = expected.registers.map(({ q }) => Names.of(expected).name(q));
  const values = fc.record(Object.fromEntries([...inputs, ...states].map((name) => [name, fc.constantFrom('0', '1')])));
  for (const sources of fc.sample(values, { numRuns: 200, unbiased: true })) {
    expect(outputs.map(simulate(actual, sources))).toEqual(outputs.map(simulate(expected, sources)));
    expect(nextStates(actual, sources)).toEqual(nextStates(expected, sources));
  }
};

test.each([
  'proc; write_json out',
  'proc; opt -full; write_json -aig out',
  'synth; write_json out',
  'synth; write_verilog out',
  'synth; write_verilog -noexpr out',
  'proc; opt; write_verilog -noexpr out',
  'synth -flatten; abc -g cmos4,NMUX; opt_clean; write_json out',
  'synth -flatten; abc -lut 4; opt_clean; write_json out',
  'synth -flatten; abc -lut 4; opt_clean; write_verilog out',
  'synth -flatten; abc -sop; opt_clean; write_json out',
  'synth; write_blif out',
  'synth; write_blif -icells -conn -param out',
  'proc; opt; write_blif -icells -param out',
])('a design agrees with what Yosys makes of it by: %s', (script) => {
  const path = scratch({ 'top.v': DESIGN });
  yosys(path(), `read_verilog top.v; hierarchy -top top; ${script}`);
  expectSameBehaviour(loadNetlist(path('top.v')), loadNetlist(path('out')));
});

test('wide multiplexers agree with the gates that Yosys maps them to', () => {
  const path = scratch({
    'top.v': `module top(input [15:0] a, input [3:0] s, output reg [1:0] y, output [1:0] v, output [7:0] w, output [2:0] t);
      always @* case (s) 0: y = a[1:0]; 3: y = a[3:2]; 9: y = a[5:4]; default: y = a[7:6]; endcase
      \\$bmux #(.WIDTH(2), .S_WIDTH(3)) b(.A(a), .S(s[2:0]), .Y(v));
      \\$demux #(.WIDTH(2), .S_WIDTH(2)) d(.A(a[1:0]), .S(s[1:0]), .Y(w));
      \\$_MUX4_ m4(.A(a[0]), .B(a[1]), .C(a[2]), .D(a[3]), .S(s[0]), .T(s[1]), .Y(t[0]));
      \\$_MUX8_ m8(${[...'ABCDEFGH'].map((pin, i) => `.${pin}(a[${i}])`)}, .S(s[0]), .T(s[1]), .U(s[2]), .Y(t[1]));
      \\$_MUX16_ m16(${[...'ABCDEFGHIJKLMNOP'].map((pin, i) => `.${pin}(a[${i}])`)}, .S(s[0]), .T(s[1]), .U(s[2]), .V(s[3]), .Y(t[2]));
    endmodule`,
  });
  yosys(
    path(),
    'read_verilog -icells top.v; proc; opt_clean; write_json cells; techmap -map +/simcells.v t:$_MUX*; techmap; abc -g AND; write_json gates',
  );
  expectSameBehaviour(loadNetlist(path('gates')), loadNetlist(path('cells')));
});
