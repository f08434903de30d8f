import fc from 'fast-check';
import { expect, test } from 'vitest';
import { lineWidth } from '../../src/render/lines.js';
import { BINDINGS } from '../../src/tui/keys/key-table.js';
import { reduce } from '../../src/tui/keys/reducer.js';
import { inside } from '../../src/tui/panes/layout.js';
import { screenOf } from '../../src/tui/panes/screen.js';
import { run, scratch } from '../support/cli.js';
import { trials } from '../support/trials.js';
import { after, load, open } from './support.js';

const COUNTER = ['circuits/counter.net', '--cycles', '6'];
const SHIFT = 'logic kleene\ncircuit shift(a -> y) { m = dff(a); y = dff(m) }';
const shift = (...argv) => open([scratch({ 's.net': SHIFT })('s.net'), '--cycles', '4', ...argv]);
/** A row's wave, with each run of a fill as one character. */
const wave = (ui, name) => {
  const lines = ui.pane('Waves');
  const line = lines.find((each) =>
    each
      .split(/[ ›•▸]+/)
      .find(Boolean)
      ?.startsWith(name),
  );
  return line.slice(lines[0].search(/▼?0/)).replace(/([▁▆·× ])\1+/g, '$1');
};

test('a value that is set in one cycle spreads forwards and backwards', async () => {
  const ui = await shift();
  await ui.press('/m', 'enter', 'esc', 'right', '1', 'right', 'u');
  expect(['a', 'm', 'y'].map((name) => wave(ui, name))).toEqual(['▆u×·', '·=▆=u×·', '·▆u×']);
  expect(ui.text('[Why]')).toContain('m@2 = u');
});

test('a value is given in every cycle, and cleared in every cycle', async () => {
  const ui = await open(COUNTER);
  await ui.press('.', '1', '*');
  expect(wave(ui, 'en')).toBe('=▆');
  await ui.press('c', '*');
  expect(ui.lines[0]).toContain('0 given');
});

test('a bus is words, and the printed command says words and ranges of cycles', async () => {
  const ui = await open([...COUNTER, '--init', 'free', '--inputs', 'en@0..2=1,en@3..=0']);
  await ui.press('j', '@3', 'enter', '9', 'enter');
  expect(wave(ui, 'count')).toBe('│6 │7 │8 =9 │9');
  await ui.press('q');
  expect(ui.command).toBe(
    'circuit check circuits/counter.net --inputs en@0..2=1,en@3..=0,count@3=9 --cycles 6 --init free',
  );
  expect((await run(...ui.command.split(' ').slice(1))).stdout).toMatch(/count.* 6 +7 +8 +9 +9 +9/);
});

test('walking through a register steps in time, as far as there are cycles', async () => {
  const ui = await shift();
  await ui.press('j', '.', 'tab', 'left');
  expect(ui.screen).toContain('Wires · m@0');
  await ui.press('left');
  expect(ui.status).toContain('no cycle before 0');
  await ui.press('right', 'right');
  expect(ui.screen).toContain('Wires · y@1');
});

test('the levels stand side by side for the cycle of the cursor', async () => {
  const ui = await shift('--inputs', 'a@0=1');
  await ui.press('v', 'j', '..');
  expect(ui.screen).toContain('Signals @2');
  expect(ui.selected).toBe('› y out 1 1');
});

test('a cycle past the last is refused, and the clock takes no value', async () => {
  const source = 'module t(input clk, input d, output reg q); always @(posedge clk) q <= d; endmodule';
  const ui = await open([scratch({ 't.v': source })('t.v'), '--cycles', '3']);
  await ui.press('@3', 'enter');
  expect(ui.status).toContain('the cycles are 0 to 2');
  await ui.press('esc', 'k', '1');
  expect(ui.status).toContain('clk is the clock');
});

test('the values of every cycle are carried to another logic', async () => {
  const { state, commandFor } = await load(...COUNTER, '--inputs', 'en=1,count@2=3');
  expect(commandFor(after(state, 'L', 'down', 'enter'))).toContain('--inputs en=1,count@2=3 --cycles 6 --logic kleene');
});

test('no keys, at any size, break the screen or overflow a pane', async () => {
  const { state } = await load('circuits/counter.net', '--cycles', '30', '--logic', 'kleene');
  const keys = [...BINDINGS.flatMap((binding) => binding.keys), ...'01u01u..++--'].filter(
    (key) => !['q', 'ctrl+c', 'L', 'R'].includes(key),
  );
  const size = fc.record({ width: fc.integer({ min: 20, max: 170 }), height: fc.integer({ min: 6, max: 50 }) });
  fc.assert(
    fc.property(size, fc.array(fc.constantFrom(...keys), { minLength: 20, maxLength: 30 }), (size, pressed) => {
      let now = reduce(state, { type: 'resize', size });
      for (const key of pressed) {
        now = reduce(now, { type: 'key', key });
        const list = screenOf(now).panels.find(({ name }) => name === 'signals');
        if (list && now.showsWaves && size.width >= 40)
          expect(Math.max(...list.lines.map(lineWidth))).toBeLessThanOrEqual(inside(list).width);
      }
    }),
    { numRuns: trials(25) },
  );
});
