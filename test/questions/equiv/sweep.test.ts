import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Deadline, TimeoutError } from '../../../src/base/deadline.js';
import { AIG_FALSE, AIG_TRUE, Aig, wordOf } from '../../../src/questions/equiv/sweep/aig.js';
import { sweep } from '../../../src/questions/equiv/sweep/sweep.js';
import { TruthTableProver } from '../../../src/questions/equiv/sweep/truth-tables.js';
import { trials } from '../../support/trials.js';

const range = (count: number) => [...new Array(count).keys()];
const inputsOf = (aig: Aig) => range(aig.inputCount).map((i) => 2 * i + 2);
const question = (aig: Aig, goals: number[]) => ({ aig, goals, signals: Int32Array.from(range(2 * aig.size)) });

/** Each literal's whole truth table, worked out from the fanins alone. */
function truthTables(aig: Aig): (literal: number) => bigint {
  const rows = range(2 ** aig.inputCount);
  const tables = [0n, ...range(aig.inputCount).map((i) => BigInt(`0b${rows.map((row) => (row >> i) & 1).join('')}`))];
  const tableOf = (literal: number) =>
    BigInt.asUintN(rows.length, literal & 1 ? ~tables[literal >> 1] : tables[literal >> 1]);
  while (tables.length < aig.size) tables.push(tableOf(aig.left[tables.length]) & tableOf(aig.right[tables.length]));
  return tableOf;
}

function product(aig: Aig, a: number[], b: number[]): number[] {
  const sums = new Array(a.length + b.length).fill(AIG_FALSE);
  for (const [j, bit] of b.entries()) {
    let carry = AIG_FALSE;
    for (const [i, other] of a.entries()) {
      const [term, sum] = [aig.and(bit, other), sums[i + j]];
      sums[i + j] = aig.xor(aig.xor(term, sum), carry);
      carry = aig.or(aig.and(term, sum), aig.and(aig.xor(term, sum), carry));
    }
    sums[j + a.length] = carry;
  }
  return sums;
}

/** The bits in which `a × b` and `b × a` differ, which no inner node helps to show that they never do. */
function commutation(bits: number, spare = 0) {
  const aig = new Aig(2 * bits + spare);
  const [a, b] = [0, bits].map((start) => inputsOf(aig).slice(start, start + bits));
  const other = product(aig, b, a);
  return question(
    aig,
    product(aig, a, b).map((bit, i) => aig.xor(bit, other[i])),
  );
}

const step = fc.tuple(fc.constantFrom('and', 'and', 'or', 'xor'), fc.nat(), fc.nat());
const graphs = fc.tuple(fc.integer({ min: 1, max: 11 }), fc.array(fc.noBias(step), { minLength: 20, maxLength: 60 }));

function build([inputCount, steps]) {
  const aig = new Aig(inputCount);
  const literals = inputsOf(aig);
  const pick = (n: number) => literals[(n >> 1) % literals.length] ^ (n & 1);
  for (const [type, a, b] of steps) literals.push(aig[type](pick(a), pick(b)));
  return { aig, literals };
}

test('a window shows only literals equal that have one truth table', () => {
  let shown = 0;
  fc.assert(
    fc.property(graphs, (graph) => {
      const { aig, literals } = build(graph);
      const [tableOf, windows] = [truthTables(aig), new TruthTableProver(aig, aig.size)];
      for (const a of literals.slice(-8)) {
        for (const b of [AIG_FALSE, AIG_TRUE, ...literals].filter((b) => b !== a && windows.showEqual(a, b))) {
          expect(tableOf(a)).toBe(tableOf(b));
          shown++;
        }
      }
    }),
  );
  expect(shown).toBeGreaterThan(100);
});

test('a goal is met just when its truth table has a one, though random inputs would never find it', async () => {
  await fc.assert(
    fc.asyncProperty(graphs, fc.array(fc.nat(), { minLength: 2, maxLength: 6 }), async ([inputCount, steps], picks) => {
      // Each input of the small graph is the `and` of many, with mixed signs.
      const small = build([inputCount, steps]);
      const aig = new Aig(16 * inputCount);
      const images = new Int32Array(small.aig.size);
      for (const i of range(inputCount)) {
        const group = inputsOf(aig).slice(16 * i, 16 * i + 16);
        images[i + 1] = group.reduce((all, input, bit) => aig.and(all, input ^ ((0x4d96 >> bit) & 1)), AIG_TRUE);
      }
      for (let gate = inputCount + 1; gate < small.aig.size; gate++) images[gate] = aig.copy(small.aig, gate, images);
      const parts = picks.map((n) => small.literals[(n >> 1) % small.literals.length] ^ (n & 1));
      const goal = parts.reduce((all, part) => aig.and(all, images[part >> 1] ^ (part & 1)), AIG_TRUE);

      const words = await sweep(question(aig, [goal]), new Deadline());
      expect(words !== undefined).toBe(parts.map(truthTables(small.aig)).reduce((a, b) => a & b) !== 0n);
      if (words) expect(wordOf(goal, words) & 1).toBe(1);
    }),
    { numRuns: trials(80) },
  );
});

test('pairs that are too hard for one pass are proved by a later one', async () => {
  expect(await sweep(commutation(4), new Deadline(), 1)).toBeUndefined();
});

test('a rare goal is found, though the pairs before it are too hard to prove', async () => {
  const { aig, goals } = commutation(12, 40);
  const rare = inputsOf(aig).reduce((all, input, i) => aig.and(all, input ^ Number(i % 3 === 0)), AIG_TRUE);
  const goal = aig.xor(goals[12], rare);
  expect(wordOf(goal, await sweep(question(aig, [goal]), new Deadline())) & 1).toBe(1);
});

test('a question that is too hard ends at its time limit', async () => {
  await expect(sweep(commutation(16), new Deadline({ seconds: 0.1 }))).rejects.toThrow(TimeoutError);
});
