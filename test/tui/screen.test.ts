import fc from 'fast-check';
import { expect, test } from 'vitest';
import { checkLevels } from '../../src/deduction/levels.js';
import { matchingRows } from '../../src/explorer/state/filters.js';
import { levelColumnsOf } from '../../src/explorer/state/levels.js';
import { stepSequenceOf } from '../../src/explorer/state/propagation.js';
import { lineWidth, widthOf } from '../../src/render/lines.js';
import { BINDINGS } from '../../src/tui/keys/key-table.js';
import { reduce } from '../../src/tui/keys/reducer.js';
import { inside } from '../../src/tui/panes/layout.js';
import { screenOf } from '../../src/tui/panes/screen.js';
import { netlistOf, queryOf } from '../support/circuits.js';
import { scratch } from '../support/cli.js';
import { randomCircuit } from '../support/random.js';
import { trials } from '../support/trials.js';
import { after, load, open } from './support.js';

function chain(length: number) {
  const gates = Array.from({ length }, (_, i) => `n${i + 1} = NOT(n${i})`);
  return scratch({ 'chain.bench': `INPUT(n0)\nOUTPUT(n${length})\n${gates.join('\n')}\n` })('chain.bench');
}

test('the frame fills the terminal exactly at every size, whatever the names', async () => {
  const names = ['信号の名前がとても長い入力信号', 'bell\x07\x1b[31m', `very_${'long_'.repeat(30)}name`];
  const text = `INPUT(${names[0]})\nINPUT(${names[1]})\nOUTPUT(${names[2]})\n${names[2]} = AND(${names[0]}, ${names[1]})`;
  const ui = await open([scratch({ 'a.bench': text })('a.bench'), '--logic', 'std_logic']);
  await ui.press('jj', '1');
  for (const [columns, rows] of [
    [80, 24],
    [160, 50],
    [100, 30],
    [50, 12],
    [20, 6],
  ]) {
    await ui.resize(columns, rows);
    expect(ui.lines).toHaveLength(rows);
    expect(new Set(ui.lines.slice(1, -2).map(widthOf))).toEqual(new Set([columns]));
    expect(['\x07', '\x1b'].filter((control) => ui.screen.includes(control))).toEqual([]);
  }
});

test('a large screen shows every pane, and a small one only that with the focus', async () => {
  const ui = await open(['adder.net']);
  const titles = () => ui.screen.match(/(?<=[╭┏][─━] +\[?)\w+/g).sort();
  await ui.resize(160, 50);
  expect(titles()).toEqual(['Rules', 'Signals', 'Table', 'Why', 'Wires']);
  await ui.resize(60, 16);
  expect(titles()).toEqual(['Signals']);
  await ui.press('tab');
  expect(titles()).toEqual(['Wires']);
  await ui.resize(80, 24);
  await ui.press('shift+tab', 'F');
  expect(titles()).toEqual(['Signals']);
});

test('of 20,000 signals only the visible rows are made, and the selection stays among them', async () => {
  const path = chain(20_000);
  const ui = await open([path]);
  await ui.press('1', 'end');
  expect(ui.selected).toBe('›•n19999 0 0');
  expect(ui.screen).toContain('20,001 of 20,001');
  await ui.resize(80, 19);
  expect(ui.selected).toContain('n19999');

  const { state } = await load(path);
  expect(screenOf(state).panels[0].lines).toHaveLength(9);
  expect(matchingRows(state)).toBe(matchingRows(after(state, '1', 'j', 'c')));
});

test('any keys at any size leave a screen that fits, and that agrees with check', async () => {
  const keys = [...BINDINGS.flatMap((binding) => binding.keys), ...'01u01u  !!'].filter(
    (key) => key !== 'q' && key !== 'ctrl+c',
  );
  const action = fc.oneof(
    { weight: 20, arbitrary: fc.record({ type: fc.constant('key'), key: fc.constantFrom(...keys) }) },
    fc.record({
      type: fc.constant('resize'),
      size: fc.record({ width: fc.integer({ min: 1, max: 200 }), height: fc.integer({ min: 1, max: 60 }) }),
    }),
    fc.constant({ type: 'tick' }),
  );
  const circuits = randomCircuit({ loops: true, relations: true });
  const actions = fc.array(action, { maxLength: 80, size: 'max' });
  await fc.assert(
    fc.asyncProperty(circuits, actions, async ({ text, items }, script) => {
      let { state } = await load(scratch({ 'a.net': text })('a.net'), `--inputs=${items || 'i0=0/1'}`);
      for (const next of script) {
        state = reduce(state, next);
        const { header, status, help, panels } = screenOf(state);
        for (const line of [header, status, help]) expect(lineWidth(line)).toBeLessThanOrEqual(state.size.width);
        for (const panel of panels.filter(({ name, width }) => width >= 80 && name !== 'table' && name !== 'rules')) {
          expect(Math.max(0, ...panel.lines.map(lineWidth))).toBeLessThanOrEqual(inside(panel).width);
        }
      }

      const { model, givens } = state.scenario;
      const fresh = queryOf(netlistOf(text, { logic: model.netlist.logic.name }), '', model.settings);
      const { levels } = await checkLevels({ ...fresh, givens }, ['basic', 'compound']);
      const expected = levels.map(({ status, domains }) => (status === 'ok' ? domains : undefined));
      const shownAt = (step) => levelColumnsOf({ ...state, step, wantsExact: false }).map(({ domains }) => domains);
      expect(shownAt(undefined)).toEqual(expected);
      if (expected[1]) expect(shownAt(stepSequenceOf(state.scenario).end)).toEqual(expected);
    }),
    { numRuns: trials(40) },
  );
});
