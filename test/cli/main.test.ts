import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import { COMMANDS } from '../../src/cli/commands.js';
import { main } from '../../src/cli/main.js';
import { Stream } from '../../src/cli/terminal.js';
import { BIN, json, run, scratch } from '../support/cli.js';
import { multiplier, rippleAdder } from '../support/generated.js';

const ADDER = 'circuits/adder.net';
const MAIN_JOB = ['check', 'adder.net', '--inputs', 'i1=1,o2=0'];

afterEach(() => vi.unstubAllEnvs());

test('the built command does the main job from any folder, with its note on standard error', () => {
  const { status, stdout, stderr } = spawnSync(process.execPath, [BIN, ...MAIN_JOB], {
    cwd: scratch()(),
    encoding: 'utf8',
  });
  expect(status).toBe(0);
  expect(stdout).toMatch(/^o1 +out +\{0,1\} +1 +◀$/m);
  expect(stdout).toContain('o1 = 1   by full_adder: i1 = 1, o2 = 0 → o1 ≠ 0');
  expect(stderr).toBe('note: reading the bundled example circuits/adder.net\n');
});

test('a netlist can come from standard input', () => {
  const { stdout } = spawnSync(process.execPath, [BIN, 'table', '-', '--json'], {
    input: readFileSync(ADDER),
    encoding: 'utf8',
  });
  expect(JSON.parse(stdout).rows).toHaveLength(8);
});

test('one option may name standard input twice, but two may not share it', async () => {
  const argv = [BIN, 'check', ADDER, '--inputs-file', '-', '--inputs-file', '-'];
  const { status, stdout } = spawnSync(process.execPath, argv, { input: 'i1=1,o2=0', encoding: 'utf8' });
  expect(status).toBe(0);
  expect(stdout).toContain('o1 = 1');
  const shared = await run('check', '-', '--inputs-file', '-');
  expect(shared.code).toBe(2);
  expect(shared.stderr).toContain('only one file can come from standard input');
});

test.each([[['--all=yes']], [['--all=true', '--all=yes']]])('a switch refuses a value: %j', async (words) => {
  const { code, stderr } = await run('solve', ADDER, ...words);
  expect(code).toBe(2);
  expect(stderr).toContain('give it no value');
});

test('solutions stream, and a closed pipe ends the search quietly', async () => {
  const child = spawn(process.execPath, [BIN, 'solve', scratch({ 'a.net': rippleAdder(64) })('a.net'), '--all']);
  const errors = [];
  child.stderr.on('data', (chunk) => errors.push(chunk));
  await once(child.stdout, 'data');
  child.stdout.destroy();
  expect(await once(child, 'close')).toEqual([0, null]);
  expect(errors).toEqual([]);
});

test('Ctrl-C ends a search with what it has, and exit code 3', async () => {
  const child = spawn(process.execPath, [BIN, 'solve', scratch({ 'a.net': rippleAdder(64) })('a.net'), '--all']);
  let tail = '';
  child.stdout.on('data', (chunk) => {
    tail = (tail + chunk).slice(-200);
  });
  await once(child.stdout, 'data');
  child.kill('SIGINT');
  expect(await once(child, 'close')).toEqual([3, null]);
  expect(tail).toContain('Incomplete');
});

test.each([
  [0, ['check', ADDER, '--inputs', 'i1=1', '--inputs', 'o2=0', '--rules', 'membership']],
  [1, ['check', ADDER, '--inputs', 'i1=1,i2=1,o1=0']],
  [1, ['check', ADDER, '--inputs', 'i1=0,i1=1']],
  [1, ['solve', ADDER, '--inputs', 'i1=1,o2=0,o1=0']],
  [1, ['xcheck', 'mux.net', '--inputs', 'a=1,b=1']],
  [0, ['xcheck', 'mux.net', '--inputs', 'a=1,b=0']],
  [0, ['equiv', 'mux.net', 'mux-consensus.net']],
  [1, ['equiv', 'mux.net', 'mux-consensus.net', '--inputs', 's=0,s=1']],
  [1, ['equiv', 'mux.net', 'mux-consensus.net', '--logic', 'kleene']],
])('the exit code is %i for %j', async (code, argv) => {
  expect((await run(...argv)).code).toBe(code);
  expect((await run(...argv, '--json')).code).toBe(code);
});

test.each([['check', '--level', 'exact'], ['solve'], ['solve', '--count'], ['explain', 'a[9]', '--level', 'exact']])(
  '--timeout ends %s %s with exit code 3',
  async (command, ...rest) => {
    const file = scratch({ 'm.net': multiplier(32) })('m.net');
    const { code, stdout } = await run(command, file, ...rest, '--inputs', 'p=9223372036854775783', '--timeout', '0.3');
    expect(code).toBe(3);
    expect(stdout).toContain('Incomplete');
  },
);

test.each([
  [['chekc', ADDER], "did you mean 'check'?"],
  [['adder.net'], 'circuit check adder.net'],
  [['check'], 'an argument is missing'],
  [['check', 'ader.net'], "did you mean 'adder.net'?"],
  [['check', 'circuits'], 'it is a folder'],
  [['check', ADDER, '--input', 'i1=1'], "did you mean '--inputs'?"],
  [['check', ADDER, '--inputs'], '--inputs needs a value'],
  [['check', ADDER, '--inputs', 'i1=1', 'o2=0'], 'as one word'],
  [['check', ADDER, '--level', 'exakt'], "did you mean 'exact'?"],
  [['check', ADDER, '--timeout', 'soon'], 'seconds'],
  [['check', ADDER, '--top', 'fulladder'], "did you mean 'full_adder'?"],
  [['check', ADDER, '--effort', '99'], 'from 0 to 20'],
  [['solve', ADDER, '--all', '--count'], 'exclude each other'],
  [['explain', ADDER], 'no conflict to explain'],
  [['table', 'adn'], "did you mean 'and'?"],
  [['table', 'adder'], "did you mean 'adder.net'?"],
  [['check', ADDER, '--show', 'o3'], 'did you mean'],
  [['check', ADDER, '--show', 'z*'], 'no signal matches'],
  [['xcheck', 'circuits/cube.net'], 'has no outputs'],
  [['export', ADDER], '--to dimacs'],
])('%j is bad usage', async (argv, hint) => {
  expect(await run(...argv)).toEqual({ code: 2, stdout: '', stderr: expect.stringContaining(hint) });
});

test('a fault shows its source line, a caret and the other place', async () => {
  const file = scratch({ 'bad.net': 'circuit c(a -> y) {\n\ty = a\n\ty = not(a)\n}' })('bad.net');
  expect((await run('check', file)).stderr.split('\n').slice(0, 5)).toEqual([
    `${file}:3:2: error: 'y' is assigned twice`,
    '  3 |   y = not(a)',
    '    |   ^',
    '  2 |   y = a',
    '    |   - first assigned here',
  ]);
});

test('items from a file and from the command line intersect, and digits keep their zeros', async () => {
  const file = scratch({ 'known.txt': '\uFEFFa=01/10\r\nb=00\r\n' })('known.txt');
  const { rows } = await json('table', 'or', '--logic', 'muth', '--inputs-file', file, '--inputs', 'a!=10');
  expect(rows).toEqual([['01', '00', '01']]);
});

test.each(COMMANDS.map(({ usage }) => usage.split(' ')[0]))('the help of %s leads with examples', async (command) => {
  expect((await run(command, '--help')).stdout).toMatch(new RegExp(`^Examples:\n.*\n\\$ circuit ${command}`));
});

test.each([
  [true, '', true],
  [true, '1', false],
  [false, '', false],
])('on a terminal: %s, with NO_COLOR=%j, there is colour: %s', async (isTerminal, noColor, hasColour) => {
  vi.stubEnv('NO_COLOR', noColor);
  vi.stubEnv('TERM', 'xterm');
  const chunks = [];
  await main(MAIN_JOB, { out: new Stream((text) => chunks.push(text), isTerminal), err: new Stream(() => {}) });
  expect(chunks.join('').includes('\x1b[')).toBe(hasColour);
});

test("a user's names stay text on the terminal and in JSON", async () => {
  const file = scratch({ 'odd.bench': 'INPUT(__proto__)\nOUTPUT(y\x1b[31m)\ny\x1b[31m = NOT(__proto__)' })('odd.bench');
  const { stdout } = await run('check', file);
  expect(stdout).toContain('y\\u001b[31m');
  expect(stdout).not.toContain('\x1b');
  expect(Object.keys((await json('check', file)).levels.basic.signals)).toEqual(['__proto__', 'y\x1b[31m']);
});
