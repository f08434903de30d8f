import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { atpg, loadCircuit, parseCircuit } from '../../../src/index.js';

const lib = ['circuits/cells.lib'];
const verilog = (text: string, options = {}) => parseCircuit(text, { file: 'a.v', ...options });

/** The lines that carry faults. */
async function linesOf(circuit) {
  const { undetected } = await atpg(circuit, { grade: { patterns: [] } });
  return undetected
    .filter((name) => name.endsWith('/0'))
    .map((name) => name.slice(0, -2))
    .sort();
}

test("a library cell's faults are on its pins, and collapse by its table", async () => {
  const circuit = verilog(
    'module m(input a, b, c, output y); oa22 g(.A1(a), .A2(b), .B1(c), .B2(a), .Y(y)); endmodule',
    { lib },
  );
  expect(await linesOf(circuit)).toEqual(['a', 'a->g.A1', 'a->g.B2', 'b', 'c', 'y']);
  for (const fault of ['a->g.A1/1', 'g.A1/1', 'a->y.A1/1'])
    expect(await atpg(circuit, { fault })).toMatchObject({ fault: 'a->g.A1/1', equivalent: ['b/1'] });
  expect((await atpg(circuit, { fault: 'g.B1/0' })).fault).toBe('c/0');
});

test('clock pins and supplies are left out, and are in no pattern', async () => {
  const circuit = loadCircuit('circuits/counter.v', { lib });
  expect(await atpg(circuit)).toMatchObject({
    inputs: ['rst_n', 'en', 'count[0]', 'count[1]'],
    leftOut: { clocks: ['clk'], supplies: ['VDD', 'VSS'] },
    untestable: [],
  });
  await expect(atpg(circuit, { fault: 'r0.CLK/0' })).rejects.toThrow('leads only to clock pins');
});

test('an asynchronous reset is one pin, which overrides what the register holds', async () => {
  const circuit = verilog(`module m(input clk, r, d, output reg q, output y);
    always @(posedge clk or posedge r) if (r) q <= 0; else q <= d;
    not (y, r); endmodule`);
  expect(await linesOf(circuit)).toEqual(['d', 'q', 'r', 'r->q.1', 'r->y.0', 'y']);
  const graded = await atpg(circuit, { grade: { inputs: ['r', 'd', 'q'], patterns: [{ in: '101' }] } });
  expect(graded.patterns[0].out).toBe('000');
  expect(graded.patterns[0].detects).toContain('r->q.1/0');
});

test('what a reader builds and leaves unread has no faults', async () => {
  const circuit = verilog(`module m(input clk, r, d, output reg q);
    always @(posedge clk or negedge r) if (!r) q <= 0; else q <= d; endmodule`);
  expect(await linesOf(circuit)).toEqual(['d', 'q', 'r']);
});

test('a fault that changes only a clock is untestable, not redundant', async () => {
  const answer = await atpg(
    verilog(`module m(input clk, en, d, output reg q, output y);
      wire g = clk & en; always @(posedge g) q <= d; wire n = ~en; and (y, en, n); endmodule`),
  );
  expect(answer.leftOut.clocks).toEqual(['clk', 'g']);
  expect(answer.untestable).toEqual(['en/0', 'en/1']);
});

test('a net is one line through every level, and undetected faults go by their instance', async () => {
  const circuit = parseCircuit(
    'circuit inv(a -> y) { t = not(a)\n y = buf(t) }\ncircuit top(i -> o, p) { u: o = inv(i)\n v: p = inv(i) }',
  );
  expect(await linesOf(circuit)).toEqual(['i', 'i->u.t.0', 'i->v.t.0', 'o', 'p', 'u.t', 'v.t']);
  const { undetectedByInstance } = await atpg(circuit, { grade: { patterns: [{ in: '0' }] } });
  expect(undetectedByInstance).toEqual({
    '': ['i/0'],
    u: ['i->u.t.0/0', 'o/1', 'u.t/1'],
    v: ['i->v.t.0/0', 'p/1', 'v.t/1'],
  });
});

test('no pattern turns two drivers of a bus on, and the tester lets go of a port that the chip drives', async () => {
  const bits = [0, 1, 2, 3].map((i) => `bufif1 (pad[${i}], d[${i}], oe[${i}]); not (y[${i}], pad[${i}]);`);
  const { inputs, patterns, redundant } = await atpg(
    verilog(`module m(input [3:0] d, oe, inout [3:0] pad, output [3:0] y); ${bits.join(' ')} endmodule`),
  );
  expect(redundant).toEqual([]);
  const pairs = patterns.flatMap((pattern) =>
    [0, 1, 2, 3].map((i) => pattern.in[inputs.indexOf(`oe[${i}]`)] + pattern.in[inputs.indexOf(`pad$in[${i}]`)]),
  );
  expect(pairs).toContain('1z');
  expect(pairs.filter((pair) => /1[01]/.test(pair))).toEqual([]);
});

test('a LUT is one gate', async () => {
  const text = 'INPUT(s)\nINPUT(a)\nINPUT(b)\nOUTPUT(y)\ny = LUT 0xe4 (s, a, b)';
  expect(await linesOf(parseCircuit(text, { file: 'a.bench' }))).toEqual(['a', 'b', 's', 'y']);
});

test('the logic that a netlist is read in changes nothing', async () => {
  const text = readFileSync('test/fixtures/counter.bench');
  const answers = await Promise.all(
    [undefined, 'boolean', 'kleene', 'std_logic'].map((logic) => atpg(parseCircuit(text, { file: 'c.bench', logic }))),
  );
  for (const answer of answers) expect(answer).toEqual(answers[0]);
});

test('a chain of 20,000 gates needs no deep stack', async () => {
  const links = Array.from({ length: 20_000 }, (_, i) => `n${i + 1} = ${i % 50 ? `NOT(n${i})` : `AND(n${i}, en)`}`);
  const circuit = parseCircuit(['INPUT(n0)', 'INPUT(en)', 'OUTPUT(n20000)', ...links].join('\n'), { file: 'a.bench' });
  expect((await atpg(circuit, { fault: 'n0/0' })).path).toHaveLength(20_001);
});

test.each([
  ['a.blif', '.model m\n.inputs a b\n.outputs y\n.names a b y\n1- 1\n-0 1\n.end'],
  ['a.aag', 'aag 3 2 0 1 1\n2\n4\n6\n6 2 5\ni0 a\ni1 b\no0 y\n'],
  ['a.v', 'module m(input a, b, output y); \\$_ANDNOT_ g (.A(a), .B(b), .Y(y)); endmodule'],
])('the inverter that reading %s adds has no faults', async (file, text) => {
  expect(await linesOf(parseCircuit(text, { file }))).toEqual(['a', 'b', 'y']);
});
