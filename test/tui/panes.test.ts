import { describe, expect, test } from 'vitest';
import { BINDINGS } from '../../src/tui/keys/key-table.js';
import { reduce } from '../../src/tui/keys/reducer.js';
import { scratch } from '../support/cli.js';
import { after, load, open } from './support.js';

const file = (text: string, name = 'a.net') => scratch({ [name]: text })(name);
const wires = (ui) => /Wires · (.*?) [─━]/.exec(ui.screen)[1];
const drawing = (ui) => {
  const lines = ui.pane('Wires').filter(Boolean);
  const margin = Math.min(...lines.map((line) => line.search(/\S/)));
  return lines.map((line) => line.slice(margin));
};

describe('why', () => {
  test('names the rule, its author and its line', async () => {
    const ui = await open(['adder.net', '--inputs', 'i1=1,o2=0']);
    await ui.press('jjj');
    expect(ui.pane('[Why]').filter(Boolean)).toEqual([
      'o1 = 1  known: true',
      '◀ It takes compound to find this.',
      'Given: i1=1, o2=0',
      '1. o1 = 1 by full_adder adder.net:8',
      '   i1 = 1, o2 = 0 → o1 ≠ 0',
    ]);
  });

  test("names a discovered region's gates", async () => {
    const ui = await open([file('circuit c(a -> y) { n = not(a); t = or(a, n); y = and(t, a) }')]);
    await ui.press('/', 't\r');
    expect(ui.text('[Why]')).toContain('t = 1 by region of 2 gates a.net:1 always → t ≠ 0 the gates of n and t');
  });

  test('puts the last step first, and scrolls back to the first', async () => {
    const ui = await open(['ripple.net', '--inputs', 'a=255,b=0,cin=1']);
    await ui.press('jjjj');
    expect(ui.text('[Why]')).toMatch(/\d\d\. cout = 1 by or/);
    expect(ui.text('[Why]')).not.toContain(' 1. ');
    await ui.press('w', 'end');
    expect(ui.text('[Why]')).toContain(' 1. ');
  });
});

describe('the wires', () => {
  test('show the driver and the readers with their pins and values', async () => {
    const ui = await open(['adder.net', '--inputs', 'i1=1,i2=0']);
    await ui.press('/', 'x1\r');
    expect(drawing(ui)).toEqual([
      '      ┌ xor ┐   x1             ┌ xor ┐',
      'i1 1 ─┤a   y├──────┬───────────┤a   y├─ o2 {0,1}',
      'i2 0 ─┤b    │   1  │ i3 {0,1} ─┤b    │',
      '      └─────┘      │           └─────┘',
      '                   │           ┌ and ┐',
      '                   │ i3 {0,1} ─┤a   y├─ a2 {0,1}',
      '                   └───────────┤b    │',
      '                               └─────┘',
    ]);
  });

  test('can be walked, and back the same way', async () => {
    const ui = await open(['adder.net']);
    await ui.press('right', 'down');
    expect(ui.screen).toContain('[a1 {0,1}]');
    await ui.press('right', 'right');
    expect(wires(ui)).toBe('o1');
    await ui.press('right');
    expect(ui.status).toBe('The wire ends here.');
    await ui.press('left', 'down', 'enter', 'right');
    expect([wires(ui), ui.selected]).toEqual(['a2', '› a2 {0,1} {0,1}']);
    expect(ui.screen).toContain('[o1 {0,1}]');
  });

  test('lead into instances and out of them, where a signal has its local name', async () => {
    const ui = await open(['ripple.net']);
    await ui.press('jj');
    expect(ui.screen).toContain('┊ low: ripple4 ┊');
    await ui.press('i', 'i');
    expect(wires(ui)).toBe('i3 · inside low.bit0: full_adder');
    await ui.press('right', 'down', 'right');
    expect(ui.selected).toContain('bit0.a2');
    await ui.press('o');
    expect(wires(ui)).toBe('c1 · inside low: ripple4');
    await ui.press('left', 'down', 'down', 'left', 'left');
    expect(wires(ui)).toBe('cin');
  });

  test('lead through a cut flip-flop', async () => {
    const ui = await open([file('INPUT(a)\nOUTPUT(y)\nq = DFF(a)\ny = NOT(q)\n', 'a.bench')]);
    expect(ui.screen).toContain('flip-flop');
    await ui.press('right', 'right', 'right');
    expect(wires(ui)).toBe('y');
  });

  test('scroll through hundreds of readers', async () => {
    const gates = Array.from({ length: 300 }, (_, i) => `n${i} = not(a)`).join('\n');
    const ui = await open([file(`circuit c(a -> n0) {\n${gates}\n}`)]);
    expect(ui.screen).toContain('300 readers');
    await ui.press('right', 'end');
    expect(ui.screen).toContain('[n299 {0,1}]');
  });

  test('join relations that have no direction', async () => {
    const ui = await open([file('relation ne(x, y) { 0 1; 1 0 }\ncircuit c(p, q, r) { ne(p, q); ne(q, r) }')]);
    await ui.press('1', 'right', 'down', 'right', 'end');
    expect(wires(ui)).toBe('q');
    expect(ui.screen).toContain('[r 1]');
  });
});

describe('the gate', () => {
  test('shows its table, with the surviving rows first', async () => {
    const ui = await open(['adder.net', '--inputs', 'i1=1']);
    await ui.press('end', 'up', 't');
    expect(ui.pane('[Table]').filter(Boolean)).toEqual([
      '  a   b   y',
      '  i1  i2  a1',
      '✓ 1   0   0',
      '✓ 1   1   1',
      '  0   0   0',
      '  0   1   0',
    ]);
    expect(ui.screen).toContain('and · 2 of 4 rows left');
  });

  test('shows its rules of the kind in force, with those that fire first', async () => {
    const ui = await open(['adder.net', '--inputs', 'i1=0']);
    await ui.press('end', 'up', 'r');
    expect(ui.pane('[Rules]')[0]).toBe('✓ a = 0 → y ≠ 1');
    expect(ui.screen).toContain('and · 1 of 6 fire');
  });

  test('treats a signal on two pins as one column', async () => {
    const ui = await open([file('circuit c(a -> y) { y = xor(a, a) }')]);
    await ui.press('t');
    expect(ui.screen).toContain('2 of 4 rows left');
  });
});

describe('step mode', () => {
  test('shows basic stall where compound goes on, forwards and backwards', async () => {
    const ui = await open(['ripple.net', '--inputs', 'a[7]=1,s[7]=0,a[0]=0']);
    await ui.press('s');
    expect(ui.status).toMatch(/^Step 0 of 2 .* basic stalls at step 1$/);
    await ui.press('right');
    expect(ui.selected).toMatch(/bit0.a1 0 0$/);
    expect(ui.text('[Steps]')).toMatch(/^■ basic stalls; compound goes on\. 1\. low.bit0.a1 = 0 by and/);
    await ui.press('right');
    expect(ui.selected).toBe('›•cout out {0,1} 1 ◀');
    await ui.press('left', '/', 'cout\r');
    expect(ui.selected).toBe('› cout out {0,1} {0,1}');
    await ui.press('esc');
    expect(ui.selected).toBe('› cout out {0,1} 1 ◀');
  });

  test('plays a step at each tick, and stops at the end', async () => {
    let state = after((await load('adder.net', '--inputs', 'i1=1,i2=1')).state, 'p');
    const steps = [];
    for (; state.isPlaying; state = reduce(state, { type: 'tick' })) steps.push(state.step);
    expect([...steps, state.step]).toEqual([0, 1, 2, 3, 4]);
  });

  test('ends in the conflict, if there is one', async () => {
    const ui = await open(['adder.net', '--inputs', 'i1=1,i2=1,o1=0']);
    await ui.press('}');
    expect(ui.text('[Steps]')).toMatch(/^✗ Conflict\. \d\. \w+ has no value/);
  });
});

describe('finding a signal', () => {
  const names = (ui) => ui.rows.map((row) => /[\w.[\]:]+/.exec(row)[0]);

  test('the search narrows the list as it is typed, and Esc keeps the place', async () => {
    const ui = await open(['adder.net']);
    await ui.press('/', 'A');
    expect(names(ui)).toEqual(['a1', 'a2']);
    await ui.press('down', 'enter', 'esc');
    expect([ui.rows.length, ui.selected]).toEqual([8, '› a2 {0,1} {0,1}']);
    await ui.press('/', '?3');
    expect(names(ui)).toEqual(['i3']);
    await ui.press('q');
    expect(ui.text('Signals')).toBe("No name here matches '?3q'.");
    await ui.press('esc');
    expect(ui.selected).toBe('› a2 {0,1} {0,1}');
  });

  test('the search finds a bit inside a folded bus', async () => {
    const ui = await open(['ripple.net']);
    await ui.press('/', 's[3]\r');
    expect(names(ui)).toEqual(['s[3]']);
  });

  test('the filter shows ports, differences, changes or givens', async () => {
    const ui = await open(['adder.net', '--inputs', 'i1=1']);
    await ui.press(':', 'o2=0\r');
    const lists = [];
    for (const key of 'ffff') {
      await ui.press(key);
      lists.push(names(ui).join());
    }
    expect(lists).toEqual(['i1,i2,i3,o1,o2', 'o1', 'o1,o2', 'i1,o2']);
  });
});

describe('help', () => {
  test('? lists every key that has a line, and the marks', async () => {
    const ui = await open(['mux.net', '--logic', 'kleene']);
    await ui.resize(100, 80);
    await ui.press('?');
    for (const { help } of BINDINGS.filter(({ help, needs }) => help && !needs))
      expect(ui.text('Keys')).toContain(help[1]);
    expect(ui.text('Keys')).toContain('0 1 u set this value');
    expect(ui.text('Keys')).toContain('not known yet');
    await ui.press('q');
    expect([ui.command, ui.screen.includes('Keys')]).toEqual([undefined, false]);
  });

  test('the bar keeps the way to the help and the way out, however narrow', async () => {
    const ui = await open(['adder.net']);
    await ui.resize(30, 10);
    expect(ui.help).toMatch(/\? keys +q quit$/);
  });
});
