import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { loadCircuit, trace } from '../../../../src/index.js';
import { json, run, scratch } from '../../../support/cli.js';
import { vcdOf } from '../../../support/dumps.js';

const [NETLIST, DUMP, LIB] = ['sampler.v', 'sampler.vcd', 'cells.lib'].map((name) => `circuits/${name}`);
const TRACE = ['trace', NETLIST, DUMP, '--lib', LIB];

test('the library returns what the command prints', async () => {
  const answer = await trace(loadCircuit(NETLIST, { lib: [LIB] }), DUMP, 'dout', { at: '100ns', registers: true });
  expect(answer).toEqual(await json(...TRACE, 'dout', '--at', '100ns', '--registers'));
  expect(Object.keys(answer.signals)).toEqual(['dout[1]', 'dout[0]', 'polarity[0]', 'polarity[1]', 'busy']);
  expect(answer.signals['dout[0]'].path[0]).toEqual({
    signal: 'polarity[0]',
    time: 0,
    cell: 'p0',
    type: 'dff',
    file: NETLIST,
    line: 16,
  });
});

test('the exit code is 1 only for an X that the silicon would not have', async () => {
  expect([(await run(...TRACE, 'busy')).code, (await run(...TRACE, 'do*')).code]).toEqual([1, 0]);
});

test('where there is no X, it says when there is, and that time has one', async () => {
  const { code, stdout } = await run(...TRACE, 'dout', '--at', '50ns');
  expect([code, stdout]).toEqual([
    0,
    expect.stringContaining('The first X is at 0 ns and the last at 140 ns: try --at 140ns.'),
  ]);
  expect((await run(...TRACE, 'dout', '--at', '140ns')).stdout).toContain('real X');
  expect((await run(...TRACE, 'go', '--at', '50ns')).stdout).toContain('the last at 10 ns: try --at 9ns');
  expect((await run(...TRACE, 'clk')).stdout).toContain('clk is not X or Z at 140 ns, nor at any other time.');
});

test.each([
  [[...TRACE, '--at', '1us'], 'has no values at 1000 ns: it runs from 0 ns to 140 ns'],
  [[...TRACE, 'buzy'], "did you mean 'busy'?"],
  [[...TRACE, '-o', 'path.png'], 'end its name with .svg'],
  [['trace', DUMP, NETLIST], 'name the netlist first'],
  [['trace', 'circuits/counter.v', DUMP, '--lib', LIB], 'is not a dump of this netlist'],
  [['check', NETLIST, '--lib', LIB, '--at', '5'], '--at means nothing without a dump'],
])('%j is refused', async (argv, message) => {
  expect(await run(...argv)).toEqual({ code: 2, stdout: '', stderr: expect.stringContaining(message) });
});

test('a changed cell is found at its line, with exit code 2', async () => {
  const path = scratch({ 'n.v': readFileSync(NETLIST, 'utf8').replace('and2 b0', 'nor2 b0') });
  const { code, stdout, stderr } = await run(...TRACE.with(1, path('n.v')));
  expect(stderr).toMatch(/n\.v:29:3: error: the dump first contradicts the netlist at 0 ns: 'set' is 0 in the dump/);
  expect([code, stdout]).toEqual([2, expect.stringMatching(/real X.*\nbusy: undecided/)]);
});

test('a supply that is off is the root', async () => {
  const waves = { VDD: 'z', VSS: '0', clk: '0101', rst_n: '0', en: '0', 'count [0]': 'x', 'count [1]': 'x' };
  const dump = scratch({ 'd.vcd': vcdOf(waves) })('d.vcd');
  const { code, stdout, stderr } = await run('trace', 'circuits/counter.v', dump, '--lib', LIB);
  expect([code, stderr]).toEqual([1, expect.not.stringContaining('are on')]);
  expect(stdout).toMatch(/VDD +reaches 2 outputs +the supply is not on: z from 0 ns.*connects and drives VDD\.\n$/s);
});

test('the path is written as a picture and for GTKWave, and only if there is one', async () => {
  const path = scratch();
  for (const name of ['p.svg', 'p.gtkw']) await run(...TRACE, '-o', path(name));
  expect(readFileSync(path('p.svg'), 'utf8')).toMatch(/^<svg.*real X.*>clk<.*>polarity\[0\]<.*>dout\[0\]</ms);
  const saved = readFileSync(path('p.gtkw'), 'utf8');
  expect(saved).toMatch(/^\*\S+ 140 0 11 71 91 -1/m);
  expect(saved.match(/(?<=tb\.dut\.)\w+/g)).toEqual(['clk', 'polarity', 'flipped', 'next_dout', 'dout']);
  expect(saved).toContain('\n(1)tb.dut.dout[1:0]\n');
  expect((await run(...TRACE, 'clk', '-o', path('none.svg'))).stderr).toContain('is not written');
  expect(existsSync(path('none.svg'))).toBe(false);
});

test("--vcd gives the inputs and registers, leaves an X open where the logic has none, and yields to the user's own", async () => {
  const CHECK = ['check', NETLIST, '--lib', LIB, '--vcd', DUMP, '--at', '75ns', '--level', 'basic'];
  const signalsWith = async (...more) => (await json(...CHECK, ...more)).levels.basic.signals;
  expect(await signalsWith()).toMatchObject({ go: ['1'], 'sample[1]': ['1'], 'polarity[0]': ['0', '1'] });
  expect((await signalsWith('--logic', 'kleene'))['polarity[0]']).toEqual(['u']);
  expect(await signalsWith('--inputs', 'go=0')).toMatchObject({ go: ['0'], keep: ['0'] });
  expect(await signalsWith('--cycles', '2')).toMatchObject({ 'go@0': ['1'], 'sample[1]@1': ['1'] });
});

test('a signal may have the scope before it, as in a waveform viewer', async () => {
  expect(Object.keys((await json(...TRACE, 'tb.dut.dout')).signals)).toEqual(['dout[1]', 'dout[0]']);
});

test('a command that leaves the X of a dump open says so, and points to trace', async () => {
  const { stderr } = await run('explain', NETLIST, 'dout[0]', '--lib', LIB, '--vcd', DUMP);
  expect(stderr).toMatch(/the dump has X on polarity\[1:0\], dout\[1:0\] and busy.*circuit trace/);
});

test('a register goes by its familiar name, and comes before outputs that only float', async () => {
  const netlist = `module m(input clk, en, output [1:0] pad, output mode); wire net7;
    dff r (.CLK(clk), .D(net7), .Q(net7)); buf (mode, net7); bufif1 (pad[0], clk, en); bufif1 (pad[1], clk, en); endmodule`;
  const cells = 'module dff(input CLK, D, output reg Q); always @(posedge CLK) Q <= D; endmodule';
  const waves = { clk: '0101', en: '0', 'pad [0]': 'z', 'pad [1]': 'z', mode: 'x' };
  const path = scratch({ 'n.v': netlist, 'cells.v': cells, 'd.vcd': vcdOf(waves) });
  const files = [path('n.v'), '--lib', path('cells.v')];
  expect((await run('trace', ...files, path('d.vcd'))).stdout).toMatch(/Roots\n +mode .*\n +pad\[1:0\] /);
  expect((await json('trace', ...files, path('d.vcd'))).signals.mode.roots).toMatchObject([
    { signal: 'mode', net: 'net7' },
  ]);

  const xcheck = ['xcheck', ...files, '--cycles', '2', '--logic', 'verilog', '--inputs'];
  expect((await run(...xcheck, 'en=1')).stdout).toContain('To clear the real X, reset mode.');
  expect((await run(...xcheck, 'en=1,mode@0=0')).stdout).toContain('No X is left.');
});

test('at a black box, it tells what went in before, and the hint leads on to that root', async () => {
  const netlist = `module ram(input clk, d, output o); endmodule
    module m(input clk, a, output reg y); wire o; ram r (clk, ~a, o); always @(posedge clk) y <= o; endmodule`;
  const dump = vcdOf({ clk: '010101', a: '0.x.0', o: '0...x', y: 'x0...x' }).replace(
    '$upscope',
    '$scope module r $end $var reg 8 ~ memory $end $upscope $end $upscope',
  );
  const path = scratch({ 'n.v': netlist, 'd.vcd': dump });
  const argv = ['trace', path('n.v'), path('d.vcd')];
  const [root] = (await json(...argv)).signals.y.roots;
  expect(root).toMatchObject({ signal: 'o', readAt: 50, xInputs: [{ pin: 'r.d', from: 20, to: 39 }] });
  const [, hint] = /To go on from there, trace (.*)/.exec((await run(...argv)).stdout);
  expect((await json(...argv, ...hint.split(' '))).signals['r.d'].roots).toMatchObject([
    { signal: 'a', kind: 'input' },
  ]);
});
