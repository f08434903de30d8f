import { expect, test } from 'vitest';
import { check, count, parseCircuit } from '../../src/index.js';

const TEXT = `module m(input c, set, clear, d, output reg q);
  always @(posedge c, posedge set, negedge clear) if (!clear) q <= 0; else if (set) q <= 1; else q <= d;
endmodule`;

test.each(['boolean', 'kleene', 'bochvar', 'verilog', 'std_logic'])(
  'in %s a register shows its strongest asynchronous control, and is otherwise free',
  async (logic) => {
    const circuit = parseCircuit(TEXT, { from: 'verilog', logic });
    const q = async (inputs) => (await check(circuit, { inputs })).levels.basic.signals.q;
    expect(await q('clear=0')).toEqual(['0']);
    expect(await q('clear=1,set=1')).toEqual(['1']);
    expect(await q('clear=1,set=0,d=0')).toEqual(await q(''));
  },
);

test('it is a constraint, so it works backwards and adds no solution', async () => {
  const circuit = parseCircuit(TEXT, { from: 'verilog' });
  expect((await check(circuit, { inputs: 'q=1', levels: ['exact'] })).levels.exact.signals.clear).toEqual(['1']);
  expect((await count(circuit, { inputs: 'c=0,d=0' })).count).toBe(5);
});
