import { expect, test } from 'vitest';
import { parseCircuit, trace } from '../../../../src/index.js';
import { scratch } from '../../../support/cli.js';
import { vcdOf } from '../../../support/dumps.js';

async function contradictionIn(body: string, waves) {
  const circuit = parseCircuit(`module m(input c, d, output reg y); ${body} endmodule`, { file: 'm.v' });
  return (await trace(circuit, scratch({ 'd.vcd': vcdOf(waves) })('d.vcd'))).contradiction;
}

test('a dump that begins between an edge and its effect contradicts nothing', async () => {
  const waves = { c: { 10: '1', 20: '0', 30: '1', 40: '0' }, d: { 10: '1' }, y: { 10: '0', 11: '1' } };
  expect(await contradictionIn('always @(posedge c) y <= d;', waves)).toBeUndefined();
});

test('nor does a slow cell that passes through X on its way', async () => {
  const waves = { c: { 0: '1', 90: '1' }, d: { 0: '0', 20: 'x', 23: '1' }, y: { 0: '0', 30: 'x', 33: '1' } };
  expect(await contradictionIn('always @* if (c) y = d;', waves)).toBeUndefined();
});

test('but a flip-flop on the other edge is not taken for a slow one', async () => {
  const waves = { c: '0101010101', d: '0...1...0.', y: { 0: '0', 61: '1' } };
  expect(await contradictionIn('always @(posedge c) y <= d;', waves)).toMatchObject({ signal: 'y', time: 50 });
});

test('the delay of a flip-flop that toggles is learnt too', async () => {
  const waves = { c: '0101010101', d: '0', y: { 0: '0', 11: '1', 31: '0', 51: '1', 71: '0', 91: '1' } };
  expect(await contradictionIn('always @(posedge c) y <= ~y;', waves)).toBeUndefined();
});
