import { expect, test } from 'vitest';
import { check, parseCircuit } from '../../src/index.js';

test("a register's next state is a bus, called after the register and not after a port that shows it", async () => {
  const text =
    'module m(input c, input [1:0] d, output [1:0] o); reg [1:0] q; assign o = q; always @(posedge c) q <= ~d; endmodule';
  const { signals } = (await check(parseCircuit(text, { from: 'verilog' }), { inputs: 'next(q)=2' })).levels.basic;
  expect(signals).toMatchObject({ 'next(q)[1]': ['1'], 'd[1]': ['0'], 'd[0]': ['1'] });
});
