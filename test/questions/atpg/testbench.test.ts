import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { atpg, formatPatterns, parseCircuit } from '../../../src/index.js';
import { json, run, scratch } from '../../support/cli.js';

async function testbenchOf(text: string) {
  const circuit = parseCircuit(text, { file: 'a.v' });
  return formatPatterns(circuit, await atpg(circuit), 'verilog');
}

test('a word that one module escapes is still a bit of a vector in another', async () => {
  const text = await testbenchOf(String.raw`
    module sub(input c, a, output reg \d[0] ); always @(posedge c) \d[0] <= a; endmodule
    module top(input c, input [1:0] d, output y); sub \wire (d[0], d[1], y); endmodule`);
  expect(text).toContain('.d({in[1], tied[0]})');
  expect(text).toContain(String.raw`release dut.\wire .\d[0] ;`);
});

test.each([
  ['.p({a, b}), y', '.p({in[0], in[1]}),\n    .y(out[0])'],
  ['{a, b}, .o(y)', '{in[0], in[1]},\n    out[0]'],
])('the header (%s) is connected as it is written', async (header, connections) => {
  expect(await testbenchOf(`module top(${header}); input a, b; output y; assign y = a & ~b; endmodule`)).toContain(
    connections,
  );
});

test("a flip-flop's variable is forced and checked after an edge, and its aliases are left alone", async () => {
  const text = await testbenchOf(
    'module top(input clk, a, b, output y); reg q; always @(negedge clk) q <= a & b; assign y = q; endmodule',
  );
  expect(text).toMatch(/release dut.q;\s+force dut.clk = 1'b0;\s+#SETTLE;\s+check\(dut.q, /);
  expect(text).not.toMatch(/force dut.y|cannot see/);
});

test('the text, the JSON and the file name the detected faults that a testbench cannot see', async () => {
  const netlist = 'module m(input g, h, a, output reg q); always @* if (g & h) q = a; endmodule';
  const path = scratch({ 'a.v': netlist });
  const argv = ['atpg', path('a.v'), '-o', path('tb.v')];
  const { unseenByTestbench } = await json(...argv);
  expect(unseenByTestbench).toEqual(['a/0', 'a/1']);
  expect((await run(...argv)).stdout).toContain('cannot see 2 detected faults:\n  a/0 and a/1');
  expect(readFileSync(path('tb.v'), 'utf8')).toContain('//   "a/0"\n//   "a/1"\n');
  expect(await testbenchOf(netlist)).toBe(readFileSync(path('tb.v'), 'utf8'));
});

const HOSTILE = ['a\n1: 00 0', '* Primary outputs:', '"); $finish; //', '`include "x"', '*/ \\', '\u001b[2J\r\u2028'];

/** Yosys's JSON can call a net anything. Each name is an input of a flip-flop, and the last is also the module's. */
function hostileNetlist() {
  const ports = HOSTILE.map((name, i) => [name, { direction: 'input', bits: [i + 2] }]);
  const flipFlop = (i) => ({ type: '$_FF_', connections: { D: [i + 2], Q: [i + 20] } });
  const module = {
    ports: Object.fromEntries([
      ...ports,
      ...HOSTILE.map((name, i) => [`${name}o`, { direction: 'output', bits: [i + 2] }]),
    ]),
    cells: Object.fromEntries(HOSTILE.map((name, i) => [`${name}r`, flipFlop(i)])),
    netnames: Object.fromEntries(HOSTILE.map((name, i) => [`${name}q`, { bits: [i + 20] }])),
  };
  return scratch({ 'a.json': JSON.stringify({ modules: { [HOSTILE.join('')]: module } }) });
}

test.each(['p.test', 'p.json'])('names stay text in %s, and are read back', async (name) => {
  const path = hostileNetlist();
  const answer = await json('atpg', path('a.json'), '-o', path(name));
  expect(answer.inputs.slice(0, HOSTILE.length)).toEqual(HOSTILE);
  expect(readFileSync(path(name), 'utf8').replaceAll('\n', '')).not.toMatch(/\p{Cc}/u);
  const graded = await json('atpg', path('a.json'), '--grade', path(name));
  expect(graded).toMatchObject({ detected: answer.detected, mismatches: [], patterns: answer.patterns });
});

test('names stay text in a testbench, and in its comments', async () => {
  const path = hostileNetlist();
  const { unseenByTestbench } = await json('atpg', path('a.json'), '-o', path('tb.v'));
  const text = readFileSync(path('tb.v'), 'utf8');
  expect(text).toMatch(/^[ -~\n]*$/);
  expect(text.match(/^\/\/ {3}"[^"]*"$/gm)).toHaveLength(unseenByTestbench.length);
  expect(text.match(/`\w+/g)).toEqual(['`timescale', '`ifdef', '`endif']);
  const code = text.replace(/\/\/.*|"[^"\n]*"|\\\S+/g, '');
  expect(code.match(/\$finish|Primary|include|\*\/|"/g)).toEqual(['$finish']);
});
