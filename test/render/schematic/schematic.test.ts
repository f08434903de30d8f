import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { builtInLogic } from '../../../src/logic/built-in.js';
import { ModuleBuilder } from '../../../src/netlist/module-builder.js';
import { flatten } from '../../../src/netlist/netlist.js';
import { Source } from '../../../src/source/source.js';
import { flawsOf, useDrawing } from './picture.js';

const draw = useDrawing();
const ADDER = readFileSync('circuits/adder.net', 'utf8');
const RIPPLE = readFileSync('circuits/ripple.net', 'utf8');

const labelsOf = ({ texts }, tooltip) =>
  texts.filter(({ group }) => group?.tooltip === tooltip).map(({ text }) => text);
const stylesOf = ({ paths }, tooltip) =>
  paths.filter(({ group }) => group.tooltip === tooltip).map(({ style }) => style.join(' '));
const blamed = ({ paths }) => paths.filter(({ style }) => style.includes('blamed')).map(({ group }) => group.tooltip);

/** Builds what the `.net` language cannot say. */
function built(name, fill) {
  const logic = builtInLogic('boolean');
  const at = new Source('test', '').at(0);
  const builder = new ModuleBuilder(name, at, logic);
  fill(builder, (input, output) =>
    builder.gate(
      logic.gate('not'),
      [input, output].map((n) => builder.signal(n)),
      at,
    ),
  );
  return flatten(builder.finish(), logic);
}

describe('values', () => {
  test('every wire has its name and its domain', async () => {
    const picture = await draw(ADDER, { inputs: 'i1=1,o2=0' });
    expect(labelsOf(picture, 'i2')).toEqual(['{0,1}', 'i2']);
    expect(labelsOf(picture, 'and')).toEqual(['a1', '{0,1}', 'a2', '{0,1}']);
  });

  test('an unnamed wire is called what other reports call it', async () => {
    expect(labelsOf(await draw('circuit t(a, s -> y) { y = and(a, not(s)) }'), 'not')).toEqual(['not(s)', '{0,1}']);
  });

  test('a given value and a gain each have a shape, and a gain says what basic had', async () => {
    const picture = await draw(ADDER, { inputs: 'i1=1,o2=0' });
    expect(stylesOf(picture, 'i1')).toContain('badge given');
    expect(stylesOf(picture, 'o1')).toContain('badge gain');
    expect(labelsOf(picture, 'o1')).toEqual(['o1', '1', 'basic {0,1}']);
    expect(picture.words).toContain('found by compound; beside it, what basic had');
  });

  test('a given set that was narrowed is still shown', async () => {
    const picture = await draw('logic kleene\ncircuit t(a -> y) { y = not(a) }', { inputs: 'a=0/u,y=1' });
    expect(labelsOf(picture, 'a')).toEqual(['0', 'given {0,u}', 'a']);
  });

  test('u is drawn as any known value is, and unlike a signal that is not known yet', async () => {
    const { wires, words } = await draw('logic kleene\ncircuit t(a, b -> y, z) { y = not(a); z = not(b) }', {
      inputs: 'a=u',
    });
    const styles = Object.fromEntries(wires.map(({ tooltip, style }) => [tooltip, style.join(' ')]));
    expect(styles).toMatchObject({ 'y: u': 'wire known heavy', 'z: {0,1,u}': 'wire open' });
    expect(words).toContain('Values of kleene: 0 false · 1 true · u undefined');
  });

  test('a long full domain is counted, and the legend spells it out', async () => {
    const { words } = await draw('logic muth\ncircuit t(a -> y) { y = not(a) }');
    expect(words).toContain('{all 9}');
    expect(words.join(' ')).toMatch(/Values of muth: 00 .* xx/);
  });
});

describe('conflicts', () => {
  test('the emptied wire and the gate whose rule emptied it are marked', async () => {
    const picture = await draw('circuit t(a, b -> y, z) { y = and(a, b); z = or(a, b) }', { inputs: 'a=0,y=1' });
    expect(picture.wires.filter(({ style }) => style.includes('conflict'))).toHaveLength(1);
    expect(blamed(picture)).toEqual(['and']);
    expect(picture.words).toContain('where the conflict arose');
  });

  test('a closed instance is marked for a gate inside it', async () => {
    const options = { inputs: 'low.bit0.a1=1,a[0]=0' };
    expect(blamed(await draw(RIPPLE, { ...options, levels: 0 }))).toEqual(['ripple4 (low)']);
    expect(blamed(await draw(RIPPLE, options))).toEqual(['and (low.bit0)']);
  });

  test('given values that contradict each other blame no gate', async () => {
    const picture = await draw(ADDER, { inputs: 'i1=0,i1=1' });
    expect(picture.wires.map(({ tooltip }) => tooltip)).toContain('i1: {}');
    expect(picture.words).not.toContain('where the conflict arose');
  });

  test('a conflict outside the cone is said to be', async () => {
    const { words } = await draw(ADDER, { inputs: 'a1=1,o1=0', cone: ['x1'] });
    expect(words).toContain('That signal is outside this piece.');
  });
});

describe('symbols', () => {
  test('each standard gate has a shape of its own, and no name', async () => {
    const binary = ['and', 'or', 'xor', 'nand', 'nor', 'xnor', 'bufif0', 'bufif1', 'notif0', 'notif1'];
    const calls = [...binary.map((gate) => `${gate}(a, b)`), 'buf(a)', 'not(a)', 'mux(a, b, c)'];
    const { paths, words } = await draw(
      `logic verilog\ncircuit t(a, b, c) { ${calls.map((call, i) => `y${i} = ${call}`).join('; ')} }`,
    );
    const gates = calls.map((call) => call.split('(')[0]);
    const shapes = gates.map((gate) => paths.flatMap(({ group, data }) => (group.tooltip === gate ? data : [])).join());
    // Only the wire to its control tells bufif1 from buf, and notif1 from not.
    expect(new Set(shapes).size).toBe(gates.length - 2);
    expect(words.filter((word) => gates.includes(word))).toEqual([]);
  });

  test("a relation is a box with its columns' names, even under a gate's name", async () => {
    const picture = await draw('relation and(left, right) { 0 1; 1 0 }\ncircuit t(p, q) { and(p, q) }');
    expect(labelsOf(picture, 'and')).toEqual(['and', 'left', 'right']);
  });

  test('xor(a, b, a) is not passed off as xor(a, b)', async () => {
    expect((await draw('circuit t(a, b -> y) { y = xor(a, b, a) }')).words).toContain('inputs repeat');
    expect((await draw('circuit t(a, b -> y) { y = and(a, b, a) }')).words).not.toContain('inputs repeat');
  });

  test('a constant shows its value once', async () => {
    expect(labelsOf(await draw("logic kleene\ncircuit t(a -> y) { y = and(a, 'u') }"), 'constant')).toEqual(['u']);
  });

  test('a flip-flop is one box in its loop', async () => {
    const toggle = built('toggle', (builder, not) => {
      not('q', 'd');
      builder.register({
        kind: 'flip-flop',
        d: builder.signal('d'),
        q: builder.signal('q'),
        loads: [],
        at: builder.at,
      });
    });
    const picture = await draw(toggle);
    expect(labelsOf(picture, 'flip-flop')).toEqual(['flip-flop', 'D', 'Q', 'q', '{0,1}']);
    expect(flawsOf(picture)).toEqual([]);
  });

  test('a frame uses the names inside it, and a box counts the marks that it hides', async () => {
    const source = `${ADDER}circuit t(a, b, c -> s, k) { one: k, s = full_adder(a, b, c) }`;
    const open = await draw(source);
    expect(open.words).toEqual(expect.arrayContaining(['one', 'full_adder', 'i1', 'x1']));
    expect(open.wires.map(({ tooltip }) => tooltip)).toContain('one.x1: {0,1}');
    const closed = await draw(source, { inputs: 'one.x1=1', levels: 0 });
    expect(closed.words).toContain('1 given inside');
    expect(closed.words).not.toContain('x1');
    const ripple = await draw(RIPPLE, { inputs: 'a=200,s=44', levels: 0 });
    expect(ripple.words).toContainEqual(expect.stringMatching(/^\d+ gains inside$/));
    expect((await draw(source, { inputs: 'one.x1=1,one.x1=0', levels: 0 })).words).toContain('conflict inside');
  });

  test('a cut wire keeps its name, and counts the readers left out', async () => {
    const { words } = await draw(ADDER, { cone: ['o2'], depth: 1 });
    expect(words).toEqual(expect.arrayContaining(['x1', '+1', 'a cut wire; +N counts the readers left out']));
    expect(words).not.toContain('i1');
  });
});

describe("a user's names", () => {
  const named = (name) =>
    built(name, (builder, not) => {
      builder.port(name, 'in');
      not(name, `${name}'`);
    });

  test.each([
    ['</text><script>&amp;"', '</text><script>&amp;"'],
    ['a\x00\x1b\n\u202eb', 'a\\u0000\\u001b\\u000a\\u202eb'],
    ['a\ud800\uffffb', 'a\ufffd\ufffdb'],
    ['größe_進位_𝑥', 'größe_進位_𝑥'],
    [`first${'_'.repeat(5000)}last`, 'first________…__________last'],
  ])('name %# stays text', async (name, shown) => {
    const picture = await draw(named(name), { inputs: '' });
    expect(picture.words).toContain(shown);
    expect(flawsOf(picture)).toEqual([]);
    expect(picture.width).toBeLessThan(1000);
    const elements = new Set([...picture.svg.matchAll(/<\/?([^\s>]*)/g)].map(([, element]) => element));
    expect([...elements].sort()).toEqual(['desc', 'g', 'path', 'rect', 'style', 'svg', 'text', 'title']);
    expect(picture.svg).not.toMatch(/[^\n -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]|&(?!amp;|lt;|gt;)/u);
  });
});

test('the document refers to nothing outside it, and brings paper for light and dark pages', async () => {
  const { svg } = await draw(ADDER);
  expect(svg).not.toMatch(/href|url\(|@import/);
  expect(svg).toMatch(/\.paper\{fill:#ffffff.*prefers-color-scheme:dark.*\.paper\{fill:#0d1117.*<rect class="paper"/s);
});
