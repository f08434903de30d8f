import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Deadline } from '../../src/base/deadline.js';
import { checkLevels } from '../../src/deduction/levels.js';
import { checkAnswer } from '../../src/questions/check/question.js';
import { bruteForce, projections } from '../support/brute-force.js';
import { netlistOf, queryOf } from '../support/circuits.js';
import { multiplier } from '../support/generated.js';
import { randomCircuit } from '../support/random.js';
import { SEARCHES, searchQuery } from '../support/search.js';

const logics = ['boolean', 'kleene', 'belnap', 'verilog', 'roth'];

test.each(SEARCHES)('exact equals brute force, by $by', async ({ labellingBudget, numRuns }) => {
  await fc.assert(
    fc.asyncProperty(randomCircuit({ logics, loops: true, relations: true, maxGates: 10 }), async (random) => {
      const solutions = bruteForce(random);
      const { exact } = checkAnswer(await checkLevels(searchQuery(random, labellingBudget), ['exact'])).levels;
      expect(exact.status).toBe(solutions.length > 0 ? 'ok' : 'conflict');
      expect(exact.signals).toMatchObject(projections(random, solutions));
    }),
    { numRuns },
  );
});

test('a search that is stopped keeps what it has proved, and says that it is incomplete', async () => {
  const stop = new AbortController();
  const deadline = new Deadline({
    signal: stop.signal,
    onProgress: (status) => status.includes('solver') && stop.abort(),
  });
  const query = { ...queryOf(netlistOf(multiplier(32)), 'p=9223372036854775783'), deadline, labellingBudget: 0 };
  const { exact } = checkAnswer(await checkLevels(query, ['exact'])).levels;
  expect(exact.status).toBe('timeout');
  expect(exact.signals['a[0]']).toEqual(['1']);
  expect(exact.signals['a[9]']).toEqual(['0', '1']);
});
