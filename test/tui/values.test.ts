import { stripVTControlCharacters } from 'node:util';
import { describe, expect, test } from 'vitest';
import { Deadline } from '../../src/base/deadline.js';
import { answer, levelColumnsOf, openQuestion } from '../../src/explorer/state/levels.js';
import { builtInLogic, LOGIC_NAMES } from '../../src/logic/built-in.js';
import { bindingFor } from '../../src/tui/keys/key-table.js';
import { reduce } from '../../src/tui/keys/reducer.js';
import { json, scratch } from '../support/cli.js';
import { after, load, open } from './support.js';

describe('the list', () => {
  test('tells given, derived, just changed and gained values apart without colour', async () => {
    const ui = await open(['adder.net']);
    await ui.press('1', 'jjjj', '0');
    expect(ui.screen).not.toContain('\x1b');
    expect(ui.rows.slice(0, 5)).toEqual([
      'i1 in 1 1 1',
      'i2 in {0,1} {0,1}',
      'i3 in {0,1} {0,1}',
      '•o1 out {0,1} 1 ◀',
      '›•o2 out 0 0 0',
    ]);
    expect(ui.lines[0]).toMatch(/full_adder · boolean · inclusion rules +2 given · compound \+1/);
  });

  test('is the same with colour, but for the colour', async () => {
    const argv = ['adder.net', '--inputs', 'i1=1,o2=0'];
    const [plain, coloured] = [await open(argv), await open(argv, { colour: true })];
    expect(coloured.screen).toContain('\x1b[');
    expect(coloured.lines.map((line) => stripVTControlCharacters(line).trimEnd())).toEqual(plain.lines);
  });

  test('never lets u look like a value not known yet', async () => {
    const ui = await open(['mux.net', '--logic', 'kleene']);
    expect(ui.text('[Why]')).toContain('Not known yet');
    await ui.press('u');
    expect(ui.rows.slice(0, 2)).toEqual(['›•s in u u u', 'a in {0,1,u} {0,1,u}']);
    expect(ui.text('[Why]')).toContain('s = u known: undefined');
  });

  test('shows exact on request, and agrees with check', async () => {
    const ui = await open(['adder.net', '--inputs', 'i1=1,o2=0']);
    await ui.press('e');
    await ui.until(() => ui.status.includes('a solution exists'));
    const { signals } = (await json('check', 'adder.net', '--inputs', 'i1=1,o2=0', '--level', 'exact')).levels.exact;
    expect(ui.pane('Signals')[0]).toMatch(/basic +compound +exact/);
    const shown = ui.rows.map((row) => row.replaceAll(' ◀', '').split(' ').at(-1).match(/\d/g));
    expect(shown).toEqual(['i1', 'i2', 'i3', 'o1', 'o2', 'x1', 'a1', 'a2'].map((name) => signals[name]));

    await ui.press('j', '1');
    await ui.until(() => ui.status.includes('a solution exists'));
    expect(ui.rows[2]).toBe('•i3 in 0 0 0');
    await ui.press('e');
    expect(ui.pane('Signals')[0]).not.toContain('exact');
  });
});

describe('one key', () => {
  test('cycles through the values and then clears', async () => {
    const ui = await open(['mux.net', '--logic', 'kleene']);
    const seen = [];
    for (const key of '    ') {
      await ui.press(key);
      seen.push(ui.selected);
    }
    expect(seen).toEqual(['›•s in 0 0 0', '›•s in 1 1 1', '›•s in u u u', '›•s in {0,1,u} {0,1,u}']);
  });

  test('excludes each value in turn, and another clears', async () => {
    const ui = await open(['mux.net', '--logic', 'kleene']);
    await ui.press('!');
    expect(ui.selected).toBe('›•s in {1,u} {1,u} {1,u}');
    await ui.press('!!');
    expect(ui.selected).toBe('›•s in {0,1} {0,1} {0,1}');
    await ui.press('backspace');
    expect(ui.selected).toBe('›•s in {0,1,u} {0,1,u}');
  });

  test.each(LOGIC_NAMES)('sets each value of %s, as the help bar says', async (logic) => {
    const ui = await open(['mux.net', '--logic', logic]);
    const keys = ui.help.split(' set ')[0].split(' ');
    const { state } = await load('mux.net', '--logic', logic);
    const { alphabet } = builtInLogic(logic);
    const set = keys.map(([key]) => alphabet.format(after(state, key).scenario.givens[0].domain));
    expect(set).toEqual(alphabet.values);
  });

  test('is no value if it is a command, though the logic has it as an alias', async () => {
    const { state } = await load('adder.net');
    expect(bindingFor('t', state).hint).toBe('table');
    expect(after(state, 'f').scenario.givens).toEqual([]);
  });

  test("sets a value of a user's domain", async () => {
    const path = scratch({
      'a.net': 'domain edge { + - l r }\nrelation line(x: edge, y: edge) { + +; - -; l r; r l }',
    });
    const ui = await open([path('a.net')]);
    expect(ui.help).toMatch(/^\+ - 1:l 2:r set/);
    await ui.press('1');
    expect(ui.rows).toEqual(['›•x port l l l', '•y port r r']);
  });
});

describe('typing', () => {
  test('gives a bus a word, forwards or backwards', async () => {
    const ui = await open(['ripple.net', '--inputs', 'cin=0']);
    await ui.press('200\r', 'jjj', '0x2c', 'enter');
    expect(ui.rows[1]).toBe('•▸ b[7:0] in 100 100');
  });

  test('keeps a faulty word open to be mended', async () => {
    const ui = await open(['ripple.net']);
    await ui.press('999', 'enter');
    expect(ui.status).toContain("'999' does not fit in 8 bits");
    await ui.press('backspace', 'enter');
    expect(ui.selected).toBe('›•▸ a[7:0] in 99 99 99');
  });

  test('takes a set, an exclusion or whole items, and Esc takes nothing', async () => {
    const ui = await open(['mux.net', '--logic', 'belnap']);
    await ui.press('=', '{0,b}\r', 'j', '=', '!n\r', ':', 'b=1,y!=0\r', '=', '1', 'esc', 'q');
    expect(ui.command).toBe("circuit check mux.net --inputs 's=0/b,a!=n,b=1,y!=0' --logic belnap");
  });

  test('a bus unfolds into bits that take one key each', async () => {
    const ui = await open(['ripple.net']);
    await ui.press('enter', 'j', '1');
    expect(ui.rows.slice(0, 2)).toEqual(['•▾ a[7:0] in 1 bit 1??????? 1???????', '›• a[7] in 1 1 1']);
    await ui.press('enter');
    expect(ui.rows[1]).toContain('b[7:0]');
  });
});

describe('undo', () => {
  test('goes back and forth, and a new change ends the redo', async () => {
    const ui = await open(['adder.net']);
    await ui.press('1', 'j', '1', '<');
    expect(ui.rows.slice(0, 2)).toEqual(['i1 in 1 1 1', '›•i2 in {0,1} {0,1}']);
    await ui.press('>');
    expect(ui.selected).toBe('›•i2 in 1 1 1');
    await ui.press('ctrl+z', '0', '>');
    expect(ui.status).toBe('There is nothing to redo.');
    await ui.press('C');
    expect(ui.lines[0]).toContain('0 given');
  });
});

describe('a conflict', () => {
  test('shows just the given values that clash, and one key undoes it', async () => {
    const ui = await open(['adder.net', '--inputs', 'i1=1,i2=1,i3=0']);
    await ui.press('jjj', '0');
    expect(ui.status).toBe('✗ Conflict at basic: i1=1, i2=1, o1=0 clash');
    expect(ui.rows.filter((row) => row.includes('✗')).map((row) => /\w+/.exec(row)[0])).toEqual(['i1', 'i2', 'o1']);
    expect(ui.text('[Why]')).toContain('has no value');
    expect(ui.help).toMatch(/^esc undo the conflict/);
    await ui.press('j', '1', 'esc');
    expect(ui.rows.slice(3, 5)).toEqual(['•o1 out 1 1', '›•o2 out 0 0']);
  });

  test('that only compound finds leaves basic standing', async () => {
    const ui = await open([scratch({ 'a.net': 'circuit c(a, b -> y) { y = xor(xor(a, b), xor(b, a)) }' })('a.net')]);
    await ui.press('jj', '1');
    expect(ui.status).toBe('✗ Conflict at compound: y=1 is impossible');
    expect(ui.selected).toBe('›✗y out 1 1 none');
  });

  test('from the command line loses a clashing value to the same key', async () => {
    const ui = await open(['adder.net', '--inputs', 'i1=1,i2=1,o1=0,i3=0']);
    await ui.press('esc');
    expect(ui.status).toBe('Took back the value of o1.');
    expect(ui.lines[0]).toContain('3 given');
  });
});

describe('exact', () => {
  // Three signals that all differ: no two-valued solution, though each relation alone allows every value.
  const TRIANGLE = 'relation ne(x, y) { 0 1; 1 0 }\ncircuit c(a, b, c) { ne(a, b); ne(b, c); ne(c, a) }';

  // t is 0 whatever a and b are. It is no port, so with discovery off only search can tell.
  const HIDDEN = 'circuit c(a, b -> y) { t = xor(xor(a, b), xor(b, a)); y = and(a, b) }';

  test('marks and explains what only search finds', async () => {
    const ui = await open([scratch({ 'a.net': HIDDEN })('a.net'), '--effort', '0', '--level', 'exact']);
    await ui.press('jjj');
    await ui.until(() => ui.text('[Why]').includes('by search'));
    expect(ui.selected).toBe('› t {0,1} {0,1} 0 ◀');
    expect(ui.text('[Why]')).toContain('It takes exact to find this.');
    expect(ui.text('[Why]')).toContain('the gates of xor(a,b), xor(b,a) and t');
  });

  test('names the clash in a conflict that only search finds, and one key undoes it', async () => {
    const ui = await open([scratch({ 'a.net': HIDDEN })('a.net'), '--effort', '0']);
    await ui.press('e', 'jj', '0', 'j', '1');
    await ui.until(() => ui.status.includes('t=1'));
    expect(ui.status).toBe('✗ Conflict at exact: t=1 is impossible');
    expect(ui.selected).toBe('›✗t 1 1 1 none');
    await ui.press('esc');
    await ui.until(() => ui.status.includes('a solution exists'));
    await ui.press('R', 'q');
    expect(ui.command).toMatch(/--inputs y=0 --level basic,compound,exact --rules equality --effort 0$/);
  });

  test('drops an answer that comes after the givens have changed', async () => {
    const asked = after((await load('adder.net')).state, 'e');
    const news = await answer(openQuestion(asked), new Deadline());
    const changed = reduce(after(asked, '1'), { type: 'exact', news });
    expect(levelColumnsOf(changed)[2].status).toBe('pending');
    expect(levelColumnsOf(reduce(asked, { type: 'exact', news }))[2].status).toBe('ok');
  });

  test('is not asked where propagation has already found a conflict', async () => {
    const { state } = await load(scratch({ 'a.net': TRIANGLE })('a.net'), '--inputs', 'a=1');
    expect(openQuestion(after(state, 'e'))).toBeUndefined();
    expect(levelColumnsOf(after(state, 'e'))[2].status).toBe('conflict');
  });
});

describe('switching', () => {
  test('the logic keeps the givens that it can spell, and can be undone', async () => {
    const ui = await open(['mux.net', '--logic', 'kleene', '--inputs', 's=u,a=1,b=1']);
    await ui.press('jjj', 'L');
    expect(ui.text('Logic')).toContain('› kleene ✓');
    await ui.press('up', 'enter');
    expect(ui.lines[0]).toContain('boolean');
    expect(ui.status).toContain('s=u');
    expect(ui.selected).toBe('› y out {0,1} 1 ◀');
    await ui.press('<');
    expect(ui.selected).toBe('› y out u u');
  });

  test('to a logic in which the file cannot be read says so', async () => {
    const ui = await open([scratch({ 'a.net': "logic kleene\ncircuit c(a -> y) { y = and(a, 'u') }" })('a.net')]);
    await ui.press('L', 'up', 'enter');
    expect(ui.status).toContain("Not in boolean: 'u' is not a value of boolean");
    expect(ui.lines[0]).toContain('kleene');
  });

  test('the kind of rule shows what equality rules miss', async () => {
    const ui = await open(['mux.net', '--logic', 'kleene', '--inputs', 's!=0']);
    expect(ui.rows[4]).toBe('ns {0,u} {0,u}');
    await ui.press('R');
    expect(ui.lines[0]).toContain('equality rules');
    expect(ui.rows[4]).toBe('•ns {0,1,u} {0,1,u}');
  });
});
