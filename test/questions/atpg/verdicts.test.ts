import { expect, test } from 'vitest';
import { atpg, formatPatterns, loadCircuit, parseCircuit } from '../../../src/index.js';
import { json, run, scratch } from '../../support/cli.js';

const lib = ['circuits/cells.lib'];
const verilog = (text: string, options = {}) => parseCircuit(text, { file: 'a.v', ...options });

test('a fault that changes only the input of a black box with no outputs is untestable', async () => {
  const circuit = verilog(`module dac(input d); endmodule
    module top(input a, b, output y); wire n; and (n, a, b); dac u(.d(n)); not (y, a); endmodule`);
  const { redundant, untestable } = await atpg(circuit);
  expect([redundant, untestable.sort()]).toEqual([[], ['a->n.0/0', 'a->n.0/1', 'b/0', 'b/1', 'n/0', 'n/1']]);
  expect((await atpg(circuit, { fault: 'u.d/0' })).unseen).toEqual(["the black box 'u'"]);
});

test("a redundancy that rests on a library's cell with no outputs says so", async () => {
  const path = scratch({
    'cells.v': '`celldefine\nmodule diode(input d); endmodule\n`endcelldefine',
    'top.v': 'module top(input a, b, output y); diode u(.d(b)); not (y, a); endmodule',
  });
  const { redundant, assumptions } = await json('atpg', path('top.v'), '--lib', path('cells.v'));
  expect([redundant, assumptions]).toEqual([
    ['b/0', 'b/1'],
    [expect.stringContaining("no outputs does not matter: 'diode'")],
  ]);
});

test('so does one that rests on which edge of a block is its clock', async () => {
  const circuit = verilog('module m(input a, b, d, output reg q); always @(posedge a or posedge b) q <= d; endmodule');
  expect((await atpg(circuit, { fault: 'b/0' })).assumptions).toEqual([expect.stringContaining("when 'q' stores")]);
});

const RESET_CELL = `library (l) { cell (dffr) {
  ff (IQ, IQN) { clocked_on : "CLK"; next_state : "D"; clear : "!RN"; }
  pin (CLK) { direction : input; } pin (D) { direction : input; } pin (RN) { direction : input; }
  pin (Q) { direction : output; function : "IQ"; } } }`;

test.each([
  ['dffr r1(.CLK(clk), .RN(rst_n), .D(d), .Q(q1)); dffr r2(.CLK(clk), .RN(rst_n), .D(q1), .Q(q2));', 'r2.RN/1'],
  ['reg q1, q2; always @(posedge clk or negedge rst_n) if (!rst_n) {q1, q2} <= 0; else {q1, q2} <= {d, q1};', 'q2.1/1'],
])('a reset pin is not redundant while it changes what is stored: %s', async (registers, fault) => {
  const path = scratch({
    'cells.lib': RESET_CELL,
    'top.v': `module top(input clk, rst_n, d, output y); ${registers} and (y, q2, rst_n); endmodule`,
  });
  expect(await json('atpg', path('top.v'), '--lib', path('cells.lib'), '--fault', fault)).toMatchObject({
    verdict: 'untestable',
    unseen: ["what 'q2' holds after a set or a reset"],
  });
});

test('two pins that are tied to z do not cancel', async () => {
  const answer = await atpg(verilog("module m(input a, output y); xor (y, a, 1'bz, 1'bz); endmodule"));
  expect(answer).toMatchObject({ detected: 0, redundant: [] });
});

test('a reset pin that floats may be asserted or not', async () => {
  const circuit = verilog(`module m(input clk, d, e, output reg q); bufif1 (r, e, e);
    always @(posedge clk or posedge r) if (r) q <= 0; else q <= d; endmodule`);
  expect((await atpg(circuit, { grade: { patterns: [{ in: '101' }] } })).patterns[0].out).toBe('xx');
});

const CANCEL = `module bb(output u); endmodule
  module top(input a, output y); wire u, n, m; bb k(u); not (n, u); or (m, u, n); and (y, a, m); endmodule`;

test('a test may rest on unknowns that cancel, and expects the certain value', async () => {
  const [circuit, path] = [verilog(CANCEL), scratch({ 'a.v': CANCEL })];
  const answer = await atpg(circuit, { fault: 'a/0' });
  expect(answer).toMatchObject({ verdict: 'detected', patterns: [{ in: '1', out: '1' }] });
  expect(formatPatterns(circuit, answer, 'test')).toBe(
    (await run('atpg', path('a.v'), '--fault', 'a/0', '-o', '-')).stdout,
  );
  const wrong = await atpg(circuit, { grade: { patterns: [{ in: '1', out: '0' }] } });
  expect(wrong.mismatches).toMatchObject([{ output: 'y', actual: '1' }]);
});

/** `y` is `a` unless the box gives one particular word. */
const unless = (width: number, word: string) =>
  verilog(`module bb(output [${width - 1}:0] u); endmodule
    module top(input a, input [${width - 1}:0] k, output y); wire [${width - 1}:0] u; bb b(u);
      assign y = a & (u != ${word}); endmodule`);

test('a value that only one filling in millions upsets is not certain', async () => {
  const circuit = unless(24, "24'h5a3c96");
  expect(await atpg(circuit, { fault: 'a/0' })).toMatchObject({ verdict: 'untestable', assumptions: [] });
  const graded = await atpg(circuit, { grade: { patterns: [{ in: '1'.repeat(25) }] } });
  expect(graded).toMatchObject({ detected: 0, patterns: [{ out: 'x' }] });
});

test('where the search for unknowns that cancel is given up, that is an assumption', async () => {
  expect(await atpg(unless(3, 'k'), { fault: 'a/0' })).toMatchObject({ verdict: 'untestable', assumptions: [] });
  expect(await atpg(unless(24, 'k'), { fault: 'a/0' })).toMatchObject({
    verdict: 'untestable',
    assumptions: ["no unknowns cancel so as to give a test for 'a/0'"],
  });
});

const COUNTER = ['circuits/counter.v', '--lib', ...lib];

test('a held pin keeps its column, and what only it blocks is untestable', async () => {
  const path = scratch({ 'held.txt': 'rst_n=1\nclk=0\nVDD=1' });
  const answer = await json('atpg', ...COUNTER, '--inputs-file', path('held.txt'));
  expect(answer).toMatchObject({ held: { rst_n: '1', clk: '0' }, redundant: [] });
  expect(answer.untestable).toContain('rst_n/1');
  expect(new Set(answer.patterns.map((pattern) => pattern.in[answer.inputs.indexOf('rst_n')]))).toEqual(new Set('1'));
  expect(await atpg(loadCircuit(COUNTER[0], { lib }), { inputs: { rst_n: 1, clk: 0 } })).toEqual(answer);
  expect((await run('atpg', ...COUNTER, '--inputs', 'rst_n=1')).stdout).toContain('Held in every pattern: rst_n=1.');
  expect((await json('atpg', ...COUNTER, '--inputs', 'rst_n=1', '--fault', 'rst_n/1')).heldPins).toEqual(['rst_n=1']);
});

test('a tester drives a bidirectional port that is held', async () => {
  const circuit = verilog('module m(input d, oe, inout p, output y); bufif1 (p, d, oe); not (y, p); endmodule');
  const { patterns } = await atpg(circuit, { inputs: 'p$in=1' });
  expect(new Set(patterns.map((pattern) => pattern.in[2]))).toEqual(new Set('1'));
  await expect(atpg(circuit, { inputs: 'p=1' })).rejects.toThrow("cannot hold 'p'");
});

test('grading gives an unlisted input its held value, and refuses a pattern against it', async () => {
  const path = scratch({ 'a.test': '* Primary inputs:\n i1 i2\n1: 10\n', 'b.test': '1: 001\n2: 110\n' });
  const graded = (file) => ['atpg', 'circuits/adder.net', '--inputs', 'i3=1', '--grade', path(file)];
  expect((await json(...graded('a.test'))).patterns).toMatchObject([{ in: '101', out: '10' }]);
  const { code, stderr } = await run(...graded('b.test'));
  expect([code, stderr]).toEqual([
    2,
    expect.stringMatching(/b.test:2:6: error: pattern 2 sets 'i3' to 0, but it is held at 1/),
  ]);
});

test.each([
  ['r0.D=1', 'it is no input pin and no register'],
  ['en=x', 'a pin is held at 0 or at 1'],
  ['en=0/1', 'a pin is held at 0 or at 1'],
  ['en=0,en=1', 'clash'],
  ['VDD=0', 'it is a supply'],
])('--inputs %s is refused', async (items, reason) => {
  const { code, stderr } = await run('atpg', ...COUNTER, '--inputs', items);
  expect([code, stderr]).toEqual([2, expect.stringMatching(new RegExp(`cannot hold .*${reason}.*\\n +hint: `))]);
});
