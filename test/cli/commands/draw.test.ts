import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync, statSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { describe, expect, test } from 'vitest';
import { main } from '../../../src/cli/main.js';
import { Stream } from '../../../src/cli/terminal.js';
import { pictureOf } from '../../report/schematic/picture.js';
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
