import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Deadline, TimeoutError } from '../../src/base/deadline.js';
import { OutOfMemoryError } from '../../src/base/memory.js';
import { pigeons, randomSession, satOf } from '../support/formulas.js';

const VARIABLES = 7;

function isSatisfiable(clauses: number[][], assumptions: number[]): boolean {
  const all = [...clauses, ...assumptions.map((literal) => [literal])];
  return [...new Array(2 ** VARIABLES).keys()].some((bits) =>
    all.every((clause) => clause.some((literal) => ((bits >> (Math.abs(literal) - 1)) & 1) === Number(literal > 0))),
  );
}

test('models satisfy the clauses so far, and cores are refuted by brute force', async () => {
  await fc.assert(
    fc.asyncProperty(randomSession(VARIABLES), async (rounds) => {
      const sat = await satOf([]);
      const all = [];
      for (const { clauses, assumptions } of rounds) {
        for (const clause of clauses) sat.add(clause);
        all.push(...clauses);
        if ((await sat.decide(assumptions, new Deadline())) === 'satisfiable') {
          expect(all.every((clause) => clause.some((literal) => sat.value(literal)))).toBe(true);
          expect(assumptions.every((literal) => sat.value(literal) && !sat.value(-literal))).toBe(true);
        } else {
          expect(assumptions).toEqual(expect.arrayContaining(sat.core()));
          expect(isSatisfiable(all, sat.core())).toBe(false);
        }
      }
      sat.close();
    }),
  );
});

test('a core leaves out an assumption that has nothing to do with the clash', async () => {
  const sat = await satOf([[-1, -2]]);
  expect(sat.attempt([3, 1, 2], 10)).toBe('unsatisfiable');
  expect(sat.core()).toEqual([1, 2]);
});

test('a variable that is in no clause has a value too', async () => {
  const sat = await satOf([[1]]);
  const [one, five, notFive] = await sat.solve([], [1, 5, -5], new Deadline());
  expect([one, five]).toEqual([true, !notFive]);
});

test('a budget of conflicts ends one question, and does not bind the next', async () => {
  const sat = await satOf(pigeons(7));
  expect(sat.attempt([], 10)).toBe('unknown');
  expect(await sat.decide([], new Deadline(), undefined, 500)).toBe('unknown');
  expect(await sat.decide([], new Deadline())).toBe('unsatisfiable');
});

test('a time limit ends even a question that blocks', async () => {
  const sat = await satOf(pigeons(16));
  expect(() => sat.attempt([], 2 ** 30, new Deadline({ seconds: 0.05 }))).toThrow(TimeoutError);
});

test('a long question shows progress, lets others be answered, and hears a stop', async () => {
  const stop = new AbortController();
  const long = await satOf(pigeons(16));
  let first: Promise<unknown>;
  const status = await new Promise((onProgress) => {
    first = long.decide([], new Deadline({ signal: stop.signal, onProgress }), () => 'busy').catch((error) => error);
  });
  expect(status).toBe('busy');
  expect(await (await satOf(pigeons(5))).decide([], new Deadline())).toBe('unsatisfiable');
  setTimeout(() => stop.abort());
  expect(await first).toBeInstanceOf(TimeoutError);
});

test('a solver that runs out of memory says so, and the next one works', async () => {
  const greedy = await satOf([]);
  // Tables for so many variables are more than a heap of 2 GB holds.
  expect(() => greedy.add([2 ** 28])).toThrow(OutOfMemoryError);
  greedy.close();
  expect((await satOf([[1]])).attempt([-1], 10)).toBe('unsatisfiable');
});

test('a misuse is not taken for a lack of memory', async () => {
  const sat = await satOf([[1]]);
  expect(() => sat.value(1)).toThrow(/the SAT solver failed: .*satisfied state/);
});
