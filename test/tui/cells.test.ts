import { expect, test } from 'vitest';
import { OutOfMemoryError } from '../../src/base/memory.js';
import { render } from '../../src/render/lines.js';
import { reduce } from '../../src/tui/keys/reducer.js';
import { screenOf } from '../../src/tui/panes/screen.js';
import { scratch } from '../support/cli.js';
import { load, open } from './support.js';

const LIBRARY = `library (l) {
  cell (l__aoi) { pin (A) { direction: input; } pin (B) { direction: input; } pin (C) { direction: input; }
    pin (Y) { direction: output; function: "!(A B + C)"; } }
  cell (l__ff) { ff (S, SN) { clocked_on: "CK"; next_state: "D"; clear: "!RB"; }
    pin (CK) { direction: input; } pin (D) { direction: input; } pin (RB) { direction: input; }
    pin (Q) { direction: output; function: "S"; } }
}`;
const CHIP = `module top(input a, input clk, input rb, input VPWR, output q, output y);
  l__aoi u1(.A(a), .B(q), .C(y), .Y(n), .VPWR(VPWR));
  l__ff u2(.CK(clk), .D(n), .RB(rb), .Q(q), .VPWR(VPWR));
  ram m(.A(q), .DO(y));
endmodule`;

function chip(...argv) {
  const path = scratch({ 'l.lib': LIBRARY, 'chip.v': CHIP });
  return open([path('chip.v'), '--lib', path('l.lib'), '--blackbox', 'ram', ...argv]);
}

test('a library cell is one gate, with its own pins, table and line', async () => {
  const ui = await chip('--inputs', 'y=1');
  await ui.press('/n', 'enter');
  expect(ui.text('Wires')).toMatch(/┌ u1 ─*┐.*┤A +Y├.*└ aoi ─*┘/);
  expect(ui.text('Wires')).toMatch(/┤▷CK .*○RB/);
  expect(ui.text('[Why]')).toContain('by u1 (aoi) chip.v:2');
  await ui.press('t');
  expect(ui.text('[Table]')).toMatch(/^A B C Y a q y n ✓ 0 0 1 0/);
});

test('what is inside a cell is no row, and no step, until it is asked for', async () => {
  const ui = await chip('--inputs', 'y=1,rb=1');
  await ui.resize(160, 50);
  expect(ui.rows.map((row) => /\w\S*/.exec(row)[0]).sort()).toEqual(['VPWR', 'a', 'clk', 'n', 'q', 'rb', 'y']);
  await ui.press('s', '}', '}');
  expect(ui.screen).not.toMatch(/#\d|next\(/);
});

test('a black box shows its pins, and has no table', async () => {
  const ui = await chip();
  await ui.press('/y', 'enter', 't');
  expect(ui.text('Wires')).toMatch(/┨A↔ +DO↔┠/);
  await ui.press('tab', 'left');
  expect(ui.screen).toContain('Wires · q');
});

test('a supply keeps the value that the cells were built for', async () => {
  const ui = await chip();
  await ui.press('/VPWR', 'enter', '0');
  expect(ui.status).toContain('VPWR is a supply');
  await ui.press('C', 'q');
  expect(ui.command).not.toContain('--inputs');
});

test('running out of memory at exact is said plainly, and turns that level off', async () => {
  const { state } = await load('circuits/adder.net', '--level', 'exact');
  const failed = reduce(state, { type: 'out of memory', error: new OutOfMemoryError('the solver needs more', '') });
  expect(render(screenOf(failed).status, false)).toBe(' exact ran out of memory, and is off: the solver needs more');
  expect(failed.wantsExact).toBe(false);
});
