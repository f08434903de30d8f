import { expect, test } from 'vitest';
import { LOGIC_NAMES } from '../../src/logic/built-in.js';
import { json, run, scratch } from '../support/cli.js';

test.each([[], ...LOGIC_NAMES.map((name) => [name])].map((names) => [names]))(
  'logics %j fits 80 columns',
  async (names) => {
    const { code, stdout } = await run('logics', ...names);
    expect(code).toBe(0);
    expect(stdout.split('\n').filter((line) => line.length > 80)).toEqual([]);
  },
);

test('a logic shows its meanings, its other spellings, and a grid for each gate', async () => {
  const { stdout } = await run('logics', 'KLEENE');
  expect(stdout).toMatch(/^u +undefined +x$/m);
  expect(stdout).toContain('False is 0 and true is 1');
  expect(stdout).toContain(`implies(a, b)    equiv(a, b)    mux(0, a, b)    mux(1, a, b)    mux(u, a, b)
  │ 0 1 u          │ 0 1 u        │ 0 1 u         │ 0 1 u         │ 0 1 u
──┼──────        ──┼──────      ──┼──────       ──┼──────       ──┼──────
0 │ 1 1 1        0 │ 1 0 u      0 │ 0 0 0       0 │ 0 1 u       0 │ 0 u u
1 │ 0 1 u        1 │ 0 1 u      1 │ 1 1 1       1 │ 0 1 u       1 │ u 1 u
u │ u 1 u        u │ u u u      u │ u u u       u │ 0 1 u       u │ u u u
`);
});

test("a user's logic prints like a built-in one", async () => {
  const path = scratch({ 'own.net': 'logic own { values lo high\n gate flip(a -> y) { lo high; high lo } }' });
  const { stdout } = await run('logics', path('own.net'));
  expect(stdout).toContain('Its values are lo high.');
  expect(stdout).toMatch(/│ lo {3}high +│ high lo$/m);
});

test('--json has the same facts', async () => {
  expect((await json('logics')).logics.map(({ name }) => name)).toEqual(LOGIC_NAMES);
  expect(await json('logics', 'ternary')).toMatchObject({
    values: ['-', '0', '+'],
    meanings: { 0: 'zero' },
    aliases: { 1: '+', '-1': '-' },
    false: '-',
    true: '+',
    gates: {
      not: {
        columns: ['a', 'y'],
        rows: [
          ['-', '+'],
          ['0', '0'],
          ['+', '-'],
        ],
      },
    },
  });
});

test('an unknown logic is bad usage', async () => {
  expect(await run('logics', 'klene')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("did you mean 'kleene'?"),
  });
});
