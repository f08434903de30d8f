import fc from 'fast-check';
import { expect, test } from 'vitest';
import { check, loadCircuit, parseCircuit } from '../../src/index.js';
import { bruteForce, projections } from '../support/brute-force.js';
import { netText, randomCircuit } from '../support/random.js';
import { trials } from '../support/trials.js';

const anyCircuit = randomCircuit({ logics: ['boolean', 'kleene', 'belnap', 'roth'], loops: true, relations: true });
const anyKind = fc.constantFrom('equality', 'inclusion');

test("compound finds the full adder's carry, which basic leaves open", async () => {
  const { levels } = await check(loadCircuit('circuits/adder.net'), { inputs: 'i1=1,o2=0' });
  expect(levels.basic.signals.o1).toEqual(['0', '1']);
  expect(levels.compound.signals.o1).toEqual(['1']);
});

test('inclusion rules remove a value that equality rules leave', async () => {
  const circuit = parseCircuit('domain d { 0 1 2 }\nrelation r(x: d, y: d) { 0 1; 1 0; 2 2 }');
  const y = async (rules) => (await check(circuit, { inputs: 'x=0/1', rules })).levels.compound.signals.y;
  expect(await y('equality')).toEqual(['0', '1', '2']);
  expect(await y('inclusion')).toEqual(['0', '1']);
});

test('an empty relation is a conflict, though it has no rule', async () => {
  const { levels } = await check(parseCircuit('relation never(a, b) { }'), { maxPremise: 0 });
  expect(levels.basic.status).toBe('conflict');
});

test('no level loses a solution, and each lies within the one before', async () => {
  await fc.assert(
    fc.asyncProperty(
      anyCircuit,
      anyKind,
      fc.option(fc.nat(3), { nil: undefined, freq: 2 }),
      async (random, rules, maxPremise) => {
        const { basic, compound } = (
          await check(parseCircuit(random.text), { inputs: random.items, rules, maxPremise })
        ).levels;
        const truth = projections(random, bruteForce(random));
        for (const signal of random.signals) {
          expect(compound.signals[signal]).toEqual(expect.arrayContaining(truth[signal]));
          expect(basic.signals[signal]).toEqual(expect.arrayContaining(compound.signals[signal]));
        }
      },
    ),
    { numRuns: trials(400) },
  );
});

test('basic is arc consistency of each gate alone', async () => {
  const flat = randomCircuit({ logics: ['boolean', 'kleene', 'roth'], loops: true, relations: true, instances: false });
  await fc.assert(
    fc.asyncProperty(flat, async (random) => {
      const domains = projections(random, []);
      for (const signal of random.signals) {
        const alone = { ...random, signals: [signal], gates: [] };
        domains[signal] = projections(alone, bruteForce(alone))[signal];
      }
      for (let before = ''; before !== JSON.stringify(domains); ) {
        before = JSON.stringify(domains);
        for (const gate of random.gates) {
          const signals = [...new Set([...gate.inputs, gate.output])];
          const given = signals.map((signal) => ({ signal, values: domains[signal] }));
          const alone = { ...random, signals, gates: [gate], given };
          Object.assign(domains, projections(alone, bruteForce(alone)));
        }
      }
      const { basic } = (await check(parseCircuit(random.text), { inputs: random.items, levels: ['basic'] })).levels;
      if (Object.values(domains).some((values) => values.length === 0)) expect(basic.status).toBe('conflict');
      else expect(basic.signals).toEqual(domains);
    }),
    { numRuns: trials(200) },
  );
});

test('the fixpoint does not depend on the order of the gates', async () => {
  const shuffled = anyCircuit.chain((random) =>
    fc.tuple(fc.constant(random), fc.shuffledSubarray(random.gates, { minLength: random.gates.length })),
  );
  await fc.assert(
    fc.asyncProperty(shuffled, anyKind, async ([random, gates], rules) => {
      const domains = async (text) => {
        const { levels } = await check(parseCircuit(text), { inputs: random.items, rules });
        return Object.values(levels).map(({ signals }) => random.signals.map((signal) => signals[signal]));
      };
      expect(await domains(netText({ ...random, gates }))).toEqual(await domains(random.text));
    }),
    { numRuns: trials(300) },
  );
});
