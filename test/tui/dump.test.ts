import { expect, test } from 'vitest';
import { propagationOf } from '../../src/explorer/state/propagation.js';
import { render } from '../../src/render/lines.js';
import { screenOf } from '../../src/tui/panes/screen.js';
import { after, load, open } from './support.js';

const SAMPLER = ['circuits/sampler.v', '--lib', 'circuits/cells.lib', '--vcd', 'circuits/sampler.vcd'];
const cursorOf = (ui) => /▼([\d.]+ \w+)|([\d.]+ \w+)▼/.exec(ui.screen).slice(1).find(Boolean);

test('one key follows an X back through time to its root, and one comes back', async () => {
  const ui = await open(SAMPLER);
  await ui.press('/dout[0]', 'enter');
  const start = cursorOf(ui);
  expect(ui.text('[Why]')).toContain(`The dump has dout[0] = x at ${start}.`);
  await ui.press('(');
  expect(cursorOf(ui)).toBe('91 ns');
  expect(ui.text('[Why]')).toMatch(/It comes from .* through \S+ \(\w+\) sampler\.v:\d+/);
  let steps = 1;
  for (; !ui.status.startsWith('At the root') && steps < 20; steps++) await ui.press('(');
  expect(ui.status).toMatch(/^At the root: polarity\[0\] \(power-up, 0/);
  await ui.press(')'.repeat(steps));
  expect(cursorOf(ui)).toBe(start);
  expect(ui.text('[Why]')).toContain('The dump has dout[0]');
  expect(ui.screen).not.toContain('the path of the X');
});

test('the explorer opens on an output that is X, and a known value has no path', async () => {
  const ui = await open(SAMPLER);
  expect(ui.text('[Why]')).toContain('The dump has dout[1:0] = x');
  await ui.press('g', '(');
  expect(ui.status).toContain('is neither X nor Z');
});

test("the cursor finds a signal's changes, and refuses a time outside the dump", async () => {
  const ui = await open(SAMPLER);
  await ui.press('/dout[0]', 'enter', 'N');
  expect(cursorOf(ui)).toBe('91 ns');
  await ui.press('n');
  expect(ui.status).toContain('does not change after');
  await ui.press('@1s', 'enter');
  expect(ui.status).toContain('has no values at');
});

test('the waves can be shown at any width and zoom', async () => {
  const { start } = await load(...SAMPLER, '--at', '0');
  for (let width = 40; width < 110; width += 7) {
    for (const keys of ['', '+', '+++++', '--'])
      expect(render(screenOf(after(start({ width, height: 24 }), keys)).panels[0].lines[0], false)).toContain('▼0 ns');
  }
});

test("the given values are the dump's at the cursor, under the user's own, and the printed command says both", async () => {
  const { state, commandFor } = await load(...SAMPLER, '--at', '0');
  const moved = after(state, ':rst_n=0', 'enter', '/clk', 'enter', 'c', '@91ns', 'enter');
  const [, , ...argv] = commandFor(moved).split(' ');
  expect(argv.join(' ')).toMatch(/--inputs rst_n=0,clk=0\/1 .*--at 91ns/);
  const again = await load(...argv);
  expect(propagationOf(again.state.scenario).given).toEqual(propagationOf(moved.scenario).given);
  expect(propagationOf(after(moved, 'C', '@0', 'enter').scenario).given).toEqual(propagationOf(state.scenario).given);
});
