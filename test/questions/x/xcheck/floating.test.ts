import { expect, test } from 'vitest';
import { parseCircuit, xcheck } from '../../../../src/index.js';

test.each([
  ['kleene', 'bufif1 (n, a, en);'],
  ['kleene', "assign n = en ? a : 1'bz;"],
  ['verilog', 'bufif1 (n, a, en);'],
])('in %s, a net that %s leaves floating is neither 0 nor 1', async (logic, driver) => {
  const text = `module m(input en, a, output y); ${driver} assign y = n | ~n; endmodule`;
  const verdictAt = async (inputs) =>
    (await xcheck(parseCircuit(text, { from: 'verilog', logic }), { inputs })).outputs.y.x;
  expect(await verdictAt('en=0')).toBe('real');
  expect(await verdictAt('en=1')).toBe('false');
});

test('an if on a net that floats may go either way, though a simulator shows one', async () => {
  const text =
    'module m(input a, e, output reg y); wire n; bufif1 (n, a, e); always @* if (n) y = 1; else y = 0; endmodule';
  const { outputs, hidden } = await xcheck(parseCircuit(text, { file: 'm.v', logic: 'verilog' }), {
    inputs: 'a=1,e=0',
  });
  expect([outputs, hidden.y.x]).toEqual([{}, 'real']);
});
