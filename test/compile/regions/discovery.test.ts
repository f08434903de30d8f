import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Discovery } from '../../../src/compile/regions/discovery.js';
import { WindowTables } from '../../../src/compile/regions/windows/window-pass.js';
import { derive } from '../../../src/deduction/derive.js';
import { check, parseCircuit } from '../../../src/index.js';
import { graphOf } from '../../../src/netlist/graph.js';
import { bruteForce, projections } from '../../support/brute-force.js';
import { netlistOf, queryOf } from '../../support/circuits.js';
import { randomCircuit } from '../../support/random.js';
import { trials } from '../../support/trials.js';

/** Flat multiplexers, too many for the top to be tabulated, each with `data` on both sides. */
function multiplexers(count: number, logic = 'boolean'): string {
  const gates = Array.from({ length: count }, (_, i) => `y[${i}] = or(and(s[${i}], data), and(not(s[${i}]), data))`);
  return `logic ${logic}\ncircuit c(data, s[${count}] -> y[${count}]) {\n${gates.join('\n')}\n}`;
}

test('regions are found in a flat netlist, unless the effort is 0', async () => {
  const y = async (effort) =>
    (await check(parseCircuit(multiplexers(20)), { inputs: 'data=1', effort })).levels.compound.signals['y[7]'];
  expect(await y(undefined)).toEqual(['1']);
  expect(await y(0)).toEqual(['0', '1']);
});

test('they are found in any logic', async () => {
  const { levels } = await check(parseCircuit(multiplexers(20, 'kleene')), { inputs: 'data=1' });
  expect([levels.basic.signals['y[7]'], levels.compound.signals['y[7]']]).toEqual([
    ['0', '1', 'u'],
    ['1', 'u'],
  ]);
});

test('regions of the same shape share one table', () => {
  const { model, givens, deadline } = queryOf(netlistOf(multiplexers(20)), 'data=1');
  const { engine } = derive(model, 'basic', givens);
  const tables = new WindowTables(engine.domains.length);
  const discovery = new Discovery(engine, {
    dataflow: graphOf(model.netlist),
    kind: 'inclusion',
    effort: 12,
    tables,
    deadline,
  });
  discovery.run();
  expect(discovery.regions).toHaveLength(20);
  // One shape while the output is open, and one once it is known.
  expect(tables.count).toBe(2);
});

test('no region loses a solution, at any effort, and tables kept from other queries change nothing', async () => {
  const circuits = randomCircuit({
    logics: ['boolean', 'kleene', 'verilog'],
    loops: true,
    relations: true,
    maxInputs: 4,
    maxGates: 12,
  });
  await fc.assert(
    fc.asyncProperty(circuits, fc.integer({ min: 1, max: 8 }), async (random, effort) => {
      // With so many idle inputs the top has no table, and regions do the work.
      const text = random.text.replace('circuit top(', 'circuit top(idle[17], ');
      const used = parseCircuit(text);
      await check(used, { effort });
      const [warm, cold] = await Promise.all(
        [used, parseCircuit(text)].map((circuit) => check(circuit, { inputs: random.items, effort })),
      );
      expect(warm).toEqual(cold);
      const truth = projections(random, bruteForce(random));
      for (const signal of random.signals)
        expect(cold.levels.compound.signals[signal]).toEqual(expect.arrayContaining(truth[signal]));
    }),
    { numRuns: trials(200) },
  );
});
