import { existsSync, readFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { json, run, scratch } from '../support/cli.js';

const [COUNTER, LOCK, RESET] = ['counter', 'lock', 'sync-reset'].map((name) => `circuits/${name}.net`);
const PULSE = ['--cycles', '4', '--inputs', 'rst@0=1,rst@1..=0,t=1'];

function withColumns(columns: number, context) {
  vi.stubEnv('COLUMNS', `${columns}`);
  context.onTestFinished(() => void vi.unstubAllEnvs());
}

test('check marks what basic leaves open, cycle by cycle', async () => {
  const { stdout } = await run('check', RESET, ...PULSE);
  expect(stdout).toMatch(/^q\[1:0\] +out +\? +0◀ +1◀ +2◀$/m);
  expect(stdout).toContain('◀ needs compound');
});

test('cycles that do not fit the terminal go on below, and --show chooses among them', async (context) => {
  withColumns(40, context);
  const argv = ['check', COUNTER, '--cycles', '12', '--inputs', 'count@0=0,en=1'];
  const rows = (await run(...argv)).stdout.match(/^count.*/gm).slice(1);
  expect(Math.max(...rows.map((row) => row.length))).toBeLessThanOrEqual(40);
  expect(rows.flatMap((row) => row.split(/ +/).slice(2)).join()).toBe('0,1,2,3,4,5,6,7,8,9,10,11');
  expect((await run(...argv, '--show', 'count@10..')).stdout).toMatch(
    /^signal +port +@10 +@11\ncount\[3:0\] +\w+ +10 +11$/m,
  );
});

test('a long solution of one instant is wrapped and quoted, and reads back as given values', async (context) => {
  withColumns(30, context);
  const names = Array.from({ length: 12 }, (_, i) => `\\in,${i} `);
  const path = scratch({ 'm.v': `module m(input ${names}, output y); and (y, ${names}); endmodule` });
  const lines = (await run('solve', path('m.v'), '--inputs', 'y=1')).stdout.split('\n\n')[1].split('\n');
  expect(lines.length).toBeGreaterThan(2);
  expect(Math.max(...lines.map((line) => line.length))).toBeLessThanOrEqual(30);
  const items = lines.join('\n').replace('y=1', '');
  expect((await json('check', path('m.v'), '--inputs', items)).levels.basic.signals.y).toEqual(['1']);
});

test("in one instant, a register's sides are its state and its next state", async () => {
  const { stdout } = await run('check', COUNTER, '--show', 'ports');
  expect(stdout).toMatch(/^count\[3:0\] +state /m);
  expect(stdout).toMatch(/^next\[3:0\] +next /m);
});

test('a bus is one row, though only some of its bits are registers', async () => {
  const path = scratch({ 'm.net': 'circuit m(a -> y[2]) { y[1] = dff(a); y[0] = not(a) }' });
  expect((await run('check', path('m.net'), '--show', 'y')).stdout).toMatch(/^y\[1:0\] +out /m);
});

test('a dump has each change when it happens: inputs as a cycle starts, registers at their edges', async () => {
  const path = scratch({
    'm.v':
      'module m(input clk, a, output reg p, n); always @(posedge clk) p <= a; always @(negedge clk) n <= p; endmodule',
  });
  const { code } = await run(
    'solve',
    path('m.v'),
    '--cycles',
    '2',
    '--init',
    'zero',
    '--inputs',
    'a@0=1,a@1=0',
    '-o',
    path('m.vcd'),
  );
  expect(code).toBe(0);
  const text = readFileSync(path('m.vcd'), 'utf8');
  const changesOf = (name: string) => {
    const code = text.match(new RegExp(`(\\S+) ${name} \\$end`))[1];
    return text
      .split(/^#/m)
      .slice(1)
      .flatMap((block) =>
        block.split('\n').flatMap((line, _, [time]) => (line.slice(1) === code ? `${line[0]}@${time}` : [])),
      )
      .join(' ');
  };
  expect(['clk', 'a', 'p', 'n'].map(changesOf)).toEqual([
    '0@0 1@3 0@8 1@13 0@18',
    '1@0 0@10',
    '0@0 1@3 0@13',
    '0@0 1@8 0@18',
  ]);
});

test('with no solution, no dump is written', async () => {
  const path = scratch({ 'old.vcd': 'old' });
  expect((await run('solve', LOCK, '--cycles', '5', '--inputs', 'open@4=1', '-o', path('old.vcd'))).code).toBe(1);
  expect(readFileSync(path('old.vcd'), 'utf8')).toBe('old');
  expect((await run('solve', LOCK, '--cycles', '2', '-o', path('new.svg'))).code).toBe(2);
  expect(existsSync(path('new.svg'))).toBe(false);
});

test('xcheck says since when a false X is certain, and its advice clears it', async () => {
  const answer = await json('xcheck', RESET, ...PULSE);
  expect(answer.registers['q[1]@3']).toMatchObject({
    x: 'false',
    value: '1',
    since: 1,
    gates: [{ signal: 'next[1]@0' }, { signal: 'next[0]@0' }],
  });
  const { code, stdout } = await run('xcheck', RESET, ...PULSE);
  expect(code).toBe(1);
  expect(stdout.trimEnd().split('\n').at(-1)).toMatch(/start q\[1:0\] at known values/);
  expect(await run('xcheck', RESET, ...PULSE, '--inputs', 'q@0=2')).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/No X is left/),
  });
});

test('xcheck finds a real X that a clock going from X to X hides from a simulator', async () => {
  const path = scratch({
    'm.v':
      'module m(input clk, output reg half, output reg q = 0); always @(posedge clk) half <= ~half; always @(posedge half) q <= 1; endmodule',
  });
  const { registers, hidden } = await json('xcheck', path('m.v'), '--cycles', '2');
  expect(Object.keys(registers)).toEqual(['half@1']);
  expect(hidden).toEqual({
    'q@1': { x: 'real', witnesses: [{ 'half@0': '1' }, { 'half@0': '0' }], values: ['0', '1'] },
  });
});

test.each([
  [['check', COUNTER, '--init', 'zero'], /--init means nothing in a single instant/],
  [['check', COUNTER, '--cycles', '2', '--clock', 'count'], /'count\[3\]' is not an input/],
  [['check', COUNTER, '--cycles', '2', '--show', 'count@2'], /no cycle 2/],
  [['explain', COUNTER, 'count@2'], /add --cycles 3/],
  [['solve', LOCK, '--cycles', '2', '--all', '-o', '-'], /single solution/],
  [['xcheck', LOCK, '--cycles', '2', '--inputs', 'open@0=1'], /has an initial value.*--init free/s],
  [['xcheck', COUNTER, '--cycles', '2', '--inputs', 'count=1'], /follows from the cycle before/],
])('%j is bad input', async (argv, message) => {
  expect(await run(...argv)).toMatchObject({ code: 2, stdout: '', stderr: expect.stringMatching(message) });
});
