import fc from 'fast-check';
import { expect, test } from 'vitest';
import { derive } from '../../src/deduction/derive.js';
import { countSolutions, withSolution } from '../../src/deduction/solutions.js';
import { freeCombinations } from '../../src/search/count/counter.js';
import { countByElimination, eliminationOrder } from '../../src/search/count/elimination.js';
import { bruteForce } from '../support/brute-force.js';
import { netlistOf, queryOf } from '../support/circuits.js';
import { multiplier } from '../support/generated.js';
import { randomCircuit } from '../support/random.js';
import { trials } from '../support/trials.js';

const solved = (query, work) => withSolution(query, derive(query.model, 'basic', query.givens), work);
const ordersOf = (query) =>
  solved(query, ({ live, split }) =>
    split.parts.map((part) => eliminationOrder(live.network, live.domains, part, query.deadline)),
  );

/** No two neighbours are 0. */
function chain(links: number) {
  const gates = Array.from({ length: links }, (_, i) => `or(a${i}, a${i + 1}, 1)`);
  return queryOf(netlistOf(`circuit c() {\n${gates.join('\n')}\n}`));
}

test('summing out the signals of each part counts as brute force does', async () => {
  let parts = 0;
  await fc.assert(
    fc.asyncProperty(randomCircuit({ logics: ['boolean', 'kleene'], loops: true, relations: true }), async (random) => {
      const query = queryOf(netlistOf(random.text), random.items);
      const count = await solved(query, async ({ live: { network, domains }, split, deadline }) => {
        let product = freeCombinations(split, domains);
        for (const part of split.parts) {
          const { signals } = eliminationOrder(network, domains, part, deadline);
          product *= await countByElimination(network, domains, part.constraints, signals, deadline);
          parts++;
        }
        return product;
      });
      expect(count ?? 0n).toBe(BigInt(bruteForce(random).length));
    }),
    { numRuns: trials(200) },
  );
  expect(parts).toBeGreaterThan(trials(20));
});

test("a long chain has Fibonacci's number of solutions, for a few entries a link", async () => {
  let [fewer, count] = [2n, 3n];
  for (let links = 1; links < 5000; links++) [fewer, count] = [count, fewer + count];
  const query = chain(5000);
  expect(await countSolutions(query)).toMatchObject({ count, complete: true });
  expect((await ordersOf(query))[0].cost).toBeLessThanOrEqual(8 * 5000);
});

test('a tangled part has no order', async () => {
  expect(await ordersOf(queryOf(netlistOf(multiplier(16)), 'p[20]=1'))).toEqual([undefined]);
});
