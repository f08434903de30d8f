import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync, statSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { describe, expect, test } from 'vitest';
import { main } from '../../../src/cli/main.js';
import { Stream } from '../../../src/cli/terminal.js';
import { flawsOf, pictureOf } from '../../render/schematic/picture.js';
import { BIN, run, scratch } from '../../support/cli.js';

const ADDER = 'circuits/adder.net';
const LONG = `circuit t(w0 -> w600) { ${Array.from({ length: 600 }, (_, i) => `w${i + 1} = not(w${i})`).join('; ')} }`;

const wordsOf = async (...argv) => pictureOf((await run('draw', ...argv)).stdout).words;

test("the README's schematic is what the command draws, to a file or to standard output", async () => {
  const path = scratch();
  const argv = ['draw', ADDER, '--inputs', 'i1=1,o2=0'];
  const svg = readFileSync('docs/images/adder.svg', 'utf8');
  expect(await run(...argv, '--output', path('out.svg'))).toEqual({ code: 0, stdout: '', stderr: '' });
  expect(readFileSync(path('out.svg'), 'utf8')).toBe(svg);
  expect(await run(...argv, '-o', '-')).toEqual({ code: 0, stdout: svg, stderr: '' });
  expect((await run(...argv)).stdout).toBe(svg);
});

test('a terminal is not filled with SVG unasked', async () => {
  let said = '';
  const terminal = new Stream((text) => {
    said += text;
  }, true);
  expect(await main(['draw', ADDER], { out: terminal, err: terminal })).toBe(2);
  expect(said).toContain('add -o OUT.svg');
});

test('a conflict is drawn, is reported, and exits with 1', async () => {
  const { code, stdout, stderr } = await run('draw', ADDER, '--inputs', 'a1=1,o1=0');
  expect(code).toBe(1);
  expect(stderr).toMatch(/^Conflict at basic/);
  expect(pictureOf(stdout).words).toContain('no value left');
});

test('a level is drawn against those below it', async () => {
  const argv = [ADDER, '--inputs', 'i1=1,o2=0', '--level'];
  expect(await wordsOf(...argv, 'basic')).not.toContain('basic {0,1}');
  expect(await wordsOf(...argv, 'compound')).toContain('basic {0,1}');
});

test('--cone takes buses, lists and repeats, and opens the instances that it enters', async () => {
  const words = await wordsOf('circuits/ripple.net', '--cone', 's[1:0]', '--cone', 'cout,s[7]', '--depth', '1');
  expect(words).toEqual(expect.arrayContaining(['s[0]', 's[1]', 's[7]', 'cout', 'x1']));
  expect(words).not.toContain('s[2]');
});

test('--expand chooses between frames and boxes', async () => {
  expect(await wordsOf('circuits/ripple.net', '--expand', '0')).not.toContain('bit0');
  expect(await wordsOf('circuits/ripple.net', '--expand', 'all')).toContain('x1');
});

test('a piece of a netlist that is too large shows the values that the whole of it gives', async () => {
  const path = scratch({ 'long.net': LONG });
  const { stdout } = await run('draw', path('long.net'), '--inputs', 'w0=1', '--depth', '2');
  expect(
    pictureOf(stdout)
      .wires.map(({ tooltip }) => tooltip)
      .sort(),
  ).toEqual(['w598: 1', 'w599: 0', 'w600: 1']);
});

test.each([
  [['long.net'], /600 gates, past the limit of 500.*--cone SIGNAL and --depth N/s],
  [['long.net', '--cone', 'w6000'], /unknown signal 'w6000'.*did you mean/s],
  [['long.net', '--depth', '0'], /--depth does not take '0'/],
  [['long.net', '--expand', 'some'], /--expand does not take 'some'.*or all/s],
  [['broken.net'], /broken\.net:1/],
])('%j is refused, and the old drawing stays', async ([file, ...options], complaint) => {
  const path = scratch({ 'long.net': LONG, 'broken.net': 'circuit (', 'out.svg': 'old' });
  const { code, stderr } = await run('draw', path(file), ...options, '-o', path('out.svg'));
  expect([code, readFileSync(path('out.svg'), 'utf8')]).toEqual([2, 'old']);
  expect(stderr).toMatch(complaint);
});

test.each(['top.txt', 'adder.net', 'inputs.txt'])('%s is read, so it is not overwritten', async (name) => {
  const files = {
    'top.txt': 'import "adder.net"\ncircuit t(a -> c, s) { c, s = full_adder(a, a, a) }',
    'adder.net': readFileSync(ADDER, 'utf8'),
    'inputs.txt': 'a=1',
  };
  const path = scratch(files);
  const { code, stderr } = await run('draw', path('top.txt'), '--inputs-file', path('inputs.txt'), '-o', path(name));
  expect([code, readFileSync(path(name), 'utf8')]).toEqual([2, files[name]]);
  expect(stderr).toMatch(/cannot write .*(it is an input|a netlist's name)/);
});

test('a name that promises another format is refused', async () => {
  const { code, stderr } = await run('draw', ADDER, '-o', scratch()('out.png'));
  expect([code, stderr]).toEqual([2, expect.stringContaining('draw writes SVG, not PNG')]);
});

describe.skipIf(process.platform === 'win32')('the built command', () => {
  test('appends through /dev/stdout, as the shell was told to', () => {
    const path = scratch({ log: 'before\n' });
    const log = openSync(path('log'), 'a');
    spawnSync(process.execPath, [BIN, 'draw', ADDER, '-o', '/dev/stdout'], { stdio: ['ignore', log, 'inherit'] });
    closeSync(log);
    expect(readFileSync(path('log'), 'utf8')).toMatch(/^before\n<svg.*<\/svg>\n$/s);
  });

  test('writes into a named pipe, and does not replace it', async () => {
    const pipe = scratch()('pipe');
    execFileSync('mkfifo', [pipe]);
    const writer = spawn(process.execPath, [BIN, 'draw', ADDER, '-o', pipe], { stdio: 'inherit' });
    const [svg, [code]] = await Promise.all([readFile(pipe, 'utf8'), once(writer, 'exit')]);
    expect([code, svg.slice(0, 4), statSync(pipe).isFIFO()]).toEqual([0, '<svg', true]);
  });
});

describe('over time', () => {
  const RESET = ['circuits/sync-reset.net', '--cycles', '7', '--inputs', 'rst@1=1,rst@2..=0,t@1..=1'];
  const waveOf = (picture, name) =>
    picture.texts.filter(({ group }) => group?.tooltip === name).map(({ text, style }) => `${text} ${style.at(-1)}`);

  test('--cycles draws words a cycle, and marks what only compound finds', async () => {
    const { stdout } = await run('draw', ...RESET);
    expect(stdout).toBe(readFileSync('docs/images/waves.svg', 'utf8'));
    const gains = [0, 1, 2, 3, 0].map((count) => `${count} reversed`);
    expect(waveOf(pictureOf(stdout), 'q[1:0]').slice(2)).toEqual(['? faint', ...gains]);
  });

  test('undefined is not drawn as not known yet', async () => {
    const argv = ['circuits/counter.net', '--cycles', '3', '--logic', 'kleene', '--inputs', 'en@1=u'];
    const picture = pictureOf((await run('draw', ...argv)).stdout);
    expect(waveOf(picture, 'en').slice(2)).toEqual(['? faint', 'u given', '? faint']);
    expect(picture.words).toEqual(expect.arrayContaining(['undefined', 'not known yet']));
  });

  test('--show chooses the rows and the cycles', async () => {
    const words = await wordsOf(...RESET, '--show', 'flip@5..6');
    expect(words).toEqual(expect.arrayContaining(['flip[1:0]', '5', '6']));
    expect(words).not.toContain('rst');
    expect(words).not.toContain('4');
    expect(await wordsOf(...RESET, '--show', 'diff')).toEqual(expect.not.arrayContaining(['rst']));
  });

  test('a cone is a schematic, in which a register joins one cycle to the next', async () => {
    const picture = pictureOf((await run('draw', ...RESET, '--cone', 'q[0]@3', '--depth', '3')).stdout);
    expect(picture.wires.map(({ tooltip }) => tooltip)).toEqual(
      expect.arrayContaining(['q[0]@3: 1', 'next[0]@2: 1', 'q[0]@2: 0', 'next[0]@1: 0']),
    );
    expect(flawsOf(picture)).toEqual([]);
  });

  test.each([
    [[ADDER, '--show', 'all'], 'add --cycles N'],
    [[...RESET, '--show', 'q', '--cone', 'q'], '--show is for a timing diagram, and --cone for a schematic'],
    [[ADDER, '--why', 'o1', '--depth', '1'], 'leave out --depth'],
    [['circuits/counter.net', '--cycles', '1001'], '1,001 cycles, past the limit of 1,000'],
  ])('%j is refused', async (argv, message) => {
    expect(await run('draw', ...argv)).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
  });
});

describe('--why', () => {
  // y is 0 whatever a is, which with discovery off only search can tell.
  const HIDDEN = 'circuit t(a, b -> z) { n = not(a); y = and(a, n); z = or(y, b); w = xor(a, b) }';
  const why = async (...argv) => {
    const picture = pictureOf(
      (await run('draw', scratch({ 'a.net': HIDDEN })('a.net'), '--effort', '0', ...argv)).stdout,
    );
    const gates = picture.paths.filter(({ style }) => style.includes('body')).map(({ group }) => group.tooltip);
    return { gates: [...new Set(gates)], text: picture.words.join(' ') };
  };

  test('draws the minimal set of gates behind a value that only exact finds', async () => {
    const { gates, text } = await why('--why', 'y', '--level', 'exact');
    expect(gates).toEqual(['not', 'and']);
    expect(text).toContain('these 2 gates force y = 0. It takes exact to find that. No gate can be left out.');
  });

  test('draws the gates of a chain of rules, and says when nothing is forced', async () => {
    expect(await why('--why', 'z', '--inputs', 'a=1,b=1')).toMatchObject({
      gates: ['or'],
      text: expect.stringContaining('Given b=1, this gate forces z = 1.'),
    });
    expect((await why('--why', 'y')).text).toContain('compound does not narrow y; --level exact may');
  });
});

describe('--vcd', () => {
  const SAMPLER = ['circuits/sampler.v', '--lib', 'circuits/cells.lib', '--vcd', 'circuits/sampler.vcd'];

  test("a schematic has the dump's inputs and registers", async () => {
    const { stdout } = await run('draw', ...SAMPLER, '--at', '100ns', '--logic', 'verilog', '--cone', 'dout[0]');
    const { wires, words } = pictureOf(stdout);
    expect(wires.map(({ tooltip }) => tooltip)).toContain('dout[0]: x');
    expect(words).toContain('The inputs and registers are given by sampler.vcd, at 100ns.');
  });

  test("--show draws the dump's own waves", async () => {
    const words = await wordsOf(...SAMPLER, '--at', '100ns', '--show', 'clk,dout');
    expect(words).toEqual(expect.arrayContaining(['clk', '100 ns', 'undefined']));
  });
});
