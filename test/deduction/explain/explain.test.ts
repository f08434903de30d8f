import fc from 'fast-check';
import { expect, test } from 'vitest';
import { check, explain, loadCircuit, parseCircuit } from '../../../src/index.js';
import { bruteForce, projections } from '../../support/brute-force.js';
import { randomCircuit } from '../../support/random.js';
import { replay } from '../../support/replay.js';
import { trials } from '../../support/trials.js';

const flatCircuit = randomCircuit({
  logics: ['boolean', 'kleene', 'belnap'],
  loops: true,
  relations: true,
  instances: false,
});

test("the adder's carry takes one step of the compound", async () => {
  const { given, steps } = await explain(loadCircuit('circuits/adder.net'), 'o1', { inputs: 'i1=1,o2=0' });
  expect(given).toEqual({ i1: ['1'], o2: ['0'] });
  expect(steps).toMatchObject([{ by: 'full_adder', line: 8, if: { i1: ['1'], o2: ['0'] }, remove: { o1: ['0'] } }]);
});

test("a gate's rule is preferred where it is enough, and idle givens are left out", async () => {
  const { given, steps } = await explain(loadCircuit('circuits/adder.net'), 'o1', { inputs: 'i1=1,i2=1,i3=0' });
  expect(given).toEqual({ i1: ['1'], i2: ['1'] });
  expect(steps.map(({ by, line }) => `${by}:${line}`)).toEqual(['and:10', 'or:13']);
});

test('an unnamed signal is called by its expression', async () => {
  const circuit = parseCircuit('circuit c(a -> y) { y = and(not(a), 1) }');
  const { steps } = await explain(circuit, 'y', { inputs: 'a=0' });
  expect(steps.at(-1).if).toEqual({ 'not(a)': ['1'], "'1'": ['1'] });
});

test('a region names only the gates that its rule needs', async () => {
  const flat = parseCircuit(
    'circuit c(s, a, b -> z) { n = not(s); p = and(s, a); q = and(n, b); y = or(p, q); z = xor(s, p) }',
  );
  const [step] = (await explain(flat, 'y', { inputs: 'a=1,b=1' })).steps;
  expect(step).toMatchObject({ kind: 'region', if: { a: ['1'], b: ['1'] }, remove: { y: ['0'] } });
  expect(step.gates.toSorted()).toEqual(['n', 'p', 'q', 'y']);
});

test.each([
  ['basic', {}],
  ['compound', {}],
  ['compound', { rules: 'equality' }],
  ['compound', { effort: 1 }],
  ['compound', { effort: 1, rules: 'equality' }],
  ['compound', { maxPremise: 2 }],
  ['exact', {}],
  ['exact', { effort: 0, rules: 'equality' }],
])('every explanation at %s %o replays to what check finds', async (level, options) => {
  await fc.assert(
    fc.asyncProperty(flatCircuit, async (random) => {
      // With idle inputs the top has no table, and with tiny windows the other ways to a region do the work.
      const idle = options.effort === 1 ? 'idle[17], ' : '';
      const circuit = parseCircuit(random.text.replace('circuit top(', `circuit top(${idle}`));
      const levelOf = async (inputs) => (await check(circuit, { ...options, inputs, levels: [level] })).levels[level];
      const { status, signals } = await levelOf(random.items);
      for (const signal of status === 'ok' ? random.signals : [undefined]) {
        const answer = await explain(circuit, signal, { ...options, inputs: random.items, level });
        const domains = replay(random, answer);
        if (signal) expect(domains[signal]).toEqual(signals[signal]);
        else expect(Object.values(domains)).toContainEqual([]);
        for (const item of answer.clash ?? []) {
          expect((await levelOf(answer.clash.filter((other) => other !== item).join())).status).toBe('ok');
        }
      }
    }),
    { numRuns: trials(90) },
  );
});

test('at exact, the given values that are named force the result, and no fewer do', async () => {
  const oneEach = flatCircuit.filter(({ given }) => new Set(given.map(({ signal }) => signal)).size === given.length);
  await fc.assert(
    fc.asyncProperty(oneEach, async (random) => {
      const signal = random.outputs.at(-1);
      const answer = await explain(parseCircuit(random.text), signal, { inputs: random.items, level: 'exact' });
      const outcome = (given) => projections(random, bruteForce({ ...random, given }))[signal];
      const named = random.given.filter((given) => given.signal in answer.given);
      expect(outcome(named)).toEqual(outcome(random.given));
      for (const dropped of named)
        expect(outcome(named.filter((other) => other !== dropped))).not.toEqual(outcome(named));
    }),
    { numRuns: trials(200) },
  );
});

test('where only exact finds a value or a conflict, a minimal set of gates is named', async () => {
  const flat = parseCircuit(
    'circuit c(idle[17], s, a, b -> z) { n = not(s); p = and(s, a); q = and(n, b); y = xor(p, q); z = xor(s, y) }',
  );
  for (const [signal, inputs] of [
    ['y', 'a=1,b=1'],
    [undefined, 'a=1,b=1,y=0'],
  ]) {
    const { steps } = await explain(flat, signal, { inputs, level: 'exact', effort: 0 });
    expect(steps).toMatchObject([{ kind: 'search' }]);
    expect(steps[0].gates.toSorted()).toEqual(['n', 'p', 'q', 'y']);
  }
});

test('a step through a register says which cycles it joins, either way', async () => {
  const circuit = parseCircuit('circuit c(d -> q) { q = dff(d, 0) }');
  const stepsOf = async (signal, inputs) => (await explain(circuit, signal, { inputs, cycles: 3 })).steps;
  expect(await stepsOf('q@2', 'd@1=1')).toMatchObject([{ by: 'flip-flop', cycles: [1, 2] }]);
  expect(await stepsOf('d@1', 'q@2=1')).toMatchObject([{ by: 'flip-flop', cycles: [2, 1] }]);
  expect(await stepsOf('q@0', '')).toMatchObject([{ by: 'initial value', if: {} }]);
});

test("an instance's table holds in every cycle", async () => {
  const circuit = parseCircuit(`circuit pick(s, a, b -> y) { y = or(and(not(s), a), and(s, b)) }
    circuit c(idle[17], s, a -> y) { q = dff(a); y = pick(s, a, q) }`);
  const { steps } = await explain(circuit, 'y@2', { inputs: 'a=1', cycles: 3, effort: 0 });
  expect(steps.at(-1)).toMatchObject({ by: 'pick', if: { 'a@2': ['1'], 'q@2': ['1'] } });
});
