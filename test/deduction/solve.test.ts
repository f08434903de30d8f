import fc from 'fast-check';
import { expect, test } from 'vitest';
import { countSolutions, findSolutions as search } from '../../src/deduction/solutions.js';
import { count, loadCircuit, parseCircuit, solve } from '../../src/index.js';
import { Names } from '../../src/netlist/naming/names.js';
import { bruteForce } from '../support/brute-force.js';
import { multiplier, rippleAdder } from '../support/generated.js';
import { randomCircuit } from '../support/random.js';
import { SEARCHES, searchQuery } from '../support/search.js';

const anyCircuit = randomCircuit({ logics: ['boolean', 'kleene', 'belnap'], loops: true, relations: true });

test.each(SEARCHES)('solve and its count equal brute force, by $by', async ({ labellingBudget, numRuns }) => {
  await fc.assert(
    fc.asyncProperty(anyCircuit, async (random) => {
      const query = searchQuery(random, labellingBudget);
      const { netlist } = query.model;
      const inOrder = (solution) => random.signals.map((signal) => solution[signal]).join();
      const found = [];
      const spelledIn = (signal, domains) => netlist.alphabets[signal].format(domains[signal]);
      const onSolution = (domains) =>
        found.push(random.signals.map((name) => spelledIn(Names.of(netlist).find(name), domains)).join());
      const expected = bruteForce(random).map(inOrder);
      const tally = { count: BigInt(expected.length), complete: true, timedOut: false };
      expect(await search(query, { limit: Infinity, onSolution })).toEqual(tally);
      expect(found.sort()).toEqual(expected.sort());
      expect(await countSolutions(query)).toEqual(tally);
    }),
    { numRuns },
  );
});

test('a limit says whether more solutions may remain', async () => {
  const tally = (limit) => solve(loadCircuit('circuits/adder.net'), { inputs: 'i1=1,o2=0', limit });
  expect(await tally(1)).toMatchObject({ count: 1, complete: false });
  expect(await tally(2)).toMatchObject({ count: 2, complete: true });
  expect(await tally(3)).toMatchObject({ count: 2, complete: true });
});

test('free inputs and independent parts are multiplied out', async () => {
  const pairs = Array.from({ length: 30 }, (_, i) => `y[${i}] = or(a[${i}], b[${i}])`).join('\n');
  const circuit = parseCircuit(`circuit c(a[30], b[30] -> y[30]) {\n${pairs}\n}`);
  expect((await count(circuit)).count).toBe(String(2n ** 60n));
  expect((await count(circuit, { inputs: { y: 2 ** 30 - 1 } })).count).toBe(3 ** 30);
});

test("half of a 64-bit adder's inputs overflow it", async () => {
  expect((await count(parseCircuit(rippleAdder(64)), { inputs: 'cout=1' })).count).toBe(String(2n ** 128n));
});

test('a product is factored, in every way', async () => {
  const { solutions, complete } = await solve(parseCircuit(multiplier(12)), { inputs: { p: 3571 * 2909 }, limit: 9 });
  const word = (solution) => Number(`0b${[...new Array(12).keys()].map((i) => solution[`a[${11 - i}]`]).join('')}`);
  expect(solutions.map(word).sort()).toEqual([2909, 3571]);
  expect(complete).toBe(true);
});

test('a search that runs out of time says so', async () => {
  const answer = await solve(parseCircuit(rippleAdder(64)), { limit: Infinity, timeout: 0.2 });
  expect(answer).toMatchObject({ complete: false, timedOut: true, count: answer.solutions.length });
});
