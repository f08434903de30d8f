import { expect, test } from 'vitest';
import { Model } from '../../src/compile/model.js';
import { check, parseCircuit } from '../../src/index.js';
import { netlistOf } from '../support/circuits.js';
import { rippleAdder } from '../support/generated.js';

test("a 64-bit adder gets the full adder's rules 64 times, from one table", () => {
  const { network, tables } = new Model(netlistOf(rippleAdder(64))).compound();
  const implied = network.propagators.slice(network.basicCount);
  expect(implied).toHaveLength(64);
  expect(new Set(implied).size).toBe(1);
  expect([...tables.values()].map(({ name, rowCount }) => [name, rowCount])).toEqual([['full_adder', 8]]);
});

test('a circuit past the budget is left to its parts, whose compounds still work', async () => {
  const answer = await check(parseCircuit(rippleAdder(64)), { inputs: 'a[63]=1,s[63]=0', effort: 0 });
  expect(answer.untabulated).toEqual(['adder']);
  expect(answer.levels.basic.signals.cout).toEqual(['0', '1']);
  expect(answer.levels.compound.signals.cout).toEqual(['1']);
});

test('a compound has a row only where its inner signals have values', async () => {
  const text = `relation differ(a, b) { 0 1; 1 0 }
    circuit odd(on) { differ(x, y); differ(y, z); xor(x, z, on) }`;
  const { levels } = await check(parseCircuit(text), { effort: 0 });
  expect([levels.basic.signals.on, levels.compound.signals.on]).toEqual([['0', '1'], ['0']]);
});

test('a compound whose short rules are too many to list is left to its parts', async () => {
  const answer = await check(parseCircuit(rippleAdder(7)), { inputs: 'a[6]=1,s[6]=0', maxPremise: 6 });
  expect(answer.untabulated).toEqual(['adder']);
  expect(answer.levels.compound.signals.cout).toEqual(['1']);
});
