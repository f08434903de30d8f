import { expect, test } from 'vitest';
import { Deadline, TimeoutError } from '../../src/base/deadline.js';
import { checkLevels } from '../../src/deduction/levels.js';
import { countSolutions } from '../../src/deduction/solutions.js';
import { portTable } from '../../src/deduction/table.js';
import { clausesOf } from '../../src/questions/export/question.js';
import { checkXs } from '../../src/questions/x/xcheck/xcheck.js';
import { Problem } from '../../src/search/problem.js';
import { netlistOf, queryOf } from '../support/circuits.js';
import { multiplier, rippleAdder } from '../support/generated.js';

const lines = (count: number, line: (i: number) => string) =>
  Array.from({ length: count }, (_, i) => line(i)).join('\n');

/** Runs out once it has been asked `left` times, which is the same on every machine. */
class Countdown extends Deadline {
  constructor(public left: number) {
    super();
  }

  override get expired(): boolean {
    return this.left-- <= 0;
  }
}

test('labelling stops midway, and leaves none of its guesses behind', () => {
  const { model, givens } = queryOf(netlistOf(multiplier(16)), 'p=2147483647');
  const network = model.searchNetwork();
  const domains = network.domains.slice();
  for (const { signal, domain } of givens) domains[signal] = domain;
  const problem = Problem.of(network, domains, { netlist: model.netlist, deadline: new Countdown(1) });
  const before = problem.engine.domains.slice();
  expect(() => problem.labelFor({ signal: problem.live.sources()[0], value: 1 }, 1e6)).toThrow(TimeoutError);
  expect(problem.engine.domains).toEqual(before);
});

test('a count stops between small parts, with a lower bound', async () => {
  const netlist = netlistOf(`circuit c(z) {\n${lines(20, (i) => `or(a${i}, b${i}, 1)`)}\n}`);
  const total = 2n * 3n ** 20n;
  const bounds = new Set<bigint>();
  for (let checks = 0, timedOut = true; timedOut; checks++) {
    const tally = await countSolutions({ ...queryOf(netlist), deadline: new Countdown(checks) });
    timedOut = tally.timedOut;
    if (timedOut) bounds.add(tally.count);
    else expect(tally.count).toBe(total);
  }
  // The free input doubles the count, and each part that has been counted triples it.
  const afterEachPart = Array.from({ length: 20 }, (_, parts) => 2n * 3n ** BigInt(parts + 1));
  expect([...bounds].filter((bound) => bound > 0n)).toEqual(afterEachPart);
});

test('a table stops though its rows are few', () => {
  const chain = lines(2000, (i) => `w${i + 1} = xor(w${i}, a[${i % 9}])`);
  const query = queryOf(netlistOf(`circuit c(w0, a[9] -> w2000) {\n${chain}\n}`));
  expect(() => portTable({ ...query, deadline: new Countdown(6) })).toThrow(TimeoutError);
});

test('compounds that ran out of time are not compiled again for the report of a conflict', async () => {
  const query = queryOf(netlistOf(rippleAdder(7)), 'a=0,b=0,cout=1', { maxPremise: 6 });
  const { levels } = await checkLevels({ ...query, deadline: new Countdown(0) }, ['compound']);
  expect(levels[0].status).toBe('conflict');
});

test("the time limit holds while the gates' own short rules are listed", async () => {
  const rows = lines(2000, (i) => [...(Math.imul(i + 1, 0x9e3779b1) >>> 12).toString(8).padStart(7, '0')].join(' '));
  const columns = [...'abcdefg'].map((name) => `${name}: digit`);
  const netlist = netlistOf(`domain digit { 0 1 2 3 4 5 6 7 }\nrelation r(${columns}) {\n${rows}\n}`);
  const query = { ...queryOf(netlist, '', { maxPremise: 4 }), deadline: new Countdown(0) };
  await expect(checkLevels(query, ['compound'])).rejects.toThrow(TimeoutError);
});

test('xcheck can stop at each output, and the witnesses that it has by then are right', async () => {
  const chain = lines(19, (i) => `y[${i + 1}] = xor(y[${i}], a[${i + 1}])`);
  const query = queryOf(netlistOf(`logic kleene\ncircuit c(a[20] -> y[20]) {\ny[0] = buf(a[0])\n${chain}\n}`));
  const decided = new Set();
  for (let checks = 0, status = 'timeout'; status === 'timeout'; checks++) {
    const report = await checkXs({ ...query, deadline: new Countdown(checks) });
    const real = report.verdicts.filter(({ x }) => x === 'real');
    for (const { pattern, value } of real.flatMap(({ witnesses }) => witnesses)) {
      expect(pattern.reduce((a, b) => a ^ b)).toBe(value);
    }
    decided.add(real.length);
    status = report.status;
  }
  expect(decided.size).toBe(21);
});

test('a single table can be stopped on its way to clauses', () => {
  const query = queryOf(netlistOf('circuit c(a, b, c, d, e, f -> y) { y = xor(a, b, c, d, e, f) }'));
  expect(() => clausesOf({ ...query, deadline: new Countdown(5) })).toThrow(TimeoutError);
});
