import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DiagramPass } from '../../../src/compile/regions/diagrams/diagram-pass.js';
import { RegionContext } from '../../../src/compile/regions/pass.js';
import { ProbePass } from '../../../src/compile/regions/probe-pass.js';
import { Sieve, stagesOf } from '../../../src/compile/regions/sieve/sieve.js';
import { derive } from '../../../src/deduction/derive.js';
import { graphOf } from '../../../src/netlist/graph.js';
import { Names } from '../../../src/netlist/naming/names.js';
import { bruteForce, projections } from '../../support/brute-force.js';
import { netlistOf, queryOf } from '../../support/circuits.js';
import { randomCircuit } from '../../support/random.js';
import { trials } from '../../support/trials.js';

const circuits = randomCircuit({
  logics: ['boolean', 'kleene', 'verilog', 'roth'],
  loops: true,
  relations: true,
  instances: false,
  maxInputs: 4,
  maxGates: 8,
});

/** Holds something against brute force, on random circuits in which the gates' own rules find no conflict. */
function onRandomContexts(efforts, holds) {
  fc.assert(
    fc.property(circuits, efforts, (random, effort) => {
      const { model, givens, deadline } = queryOf(netlistOf(random.text), random.items);
      const { engine, status } = derive(model, 'basic', givens);
      fc.pre(status === 'ok');
      const { netlist } = model;
      const context = new RegionContext(engine, { dataflow: graphOf(netlist), kind: 'inclusion', effort, deadline });
      const nameOf = (signal) => Names.of(netlist).name(signal);
      const spell = (signal, domain) => netlist.alphabets[signal].spell(domain & netlist.alphabets[signal].full);
      /** The values in the rows that the known values leave of some cells' table. */
      const tableOf = (cells = random.gates.keys()) => {
        const gates = [...cells].map((cell) => random.gates[cell]);
        const given = [...engine.domains].map((domain, signal) => ({
          signal: nameOf(signal),
          values: spell(signal, domain),
        }));
        const signals = random.signals.filter((name) =>
          gates.some((gate) => [gate.output, ...gate.inputs].includes(name)),
        );
        return projections(random, bruteForce({ ...random, signals, gates, given }));
      };
      holds({ random, context, nameOf, spell, tableOf });
    }),
    { numRuns: trials(500) },
  );
}

test.each([
  ['probe', (context) => new ProbePass(context)],
  ['diagram', (context) => new DiagramPass(context, 1)],
])("what a %s finds is so in its own cells' table, however small the budget", (_, passOn) => {
  let count = 0;
  onRandomContexts(fc.constantFrom(-3, -1, 1, 12), ({ context, nameOf, spell, tableOf }) => {
    for (const { signal, keep, parts } of passOn(context).findings()) {
      expect(spell(signal, keep)).toEqual(expect.arrayContaining(tableOf(parts.flat())[nameOf(signal)]));
      count++;
      if (keep === 0) break;
    }
  });
  expect(count).toBeGreaterThan(0);
});

test('where diagrams say that no table could remove more, none could', () => {
  let count = 0;
  onRandomContexts(fc.constantFrom(-3, -1, 1, 12), ({ random, context, nameOf, spell }) => {
    const domains = context.engine.domains.slice();
    const findings = new DiagramPass(context, 1).findings();
    let next = findings.next();
    for (; !next.done; next = findings.next()) domains[next.value.signal] &= next.value.keep;
    if (!next.value) return;
    count++;
    const found = Object.fromEntries([...domains].map((domain, signal) => [nameOf(signal), spell(signal, domain)]));
    const solutions = bruteForce(random);
    if (solutions.length === 0) expect(domains).toContain(0);
    else expect(found).toEqual(projections(random, solutions));
  });
  expect(count).toBeGreaterThan(trials(150));
});

test("a sieve leaves just the values of the window's table, from any seed and first leaves", () => {
  onRandomContexts(fc.constant(12), ({ context, nameOf, spell, tableOf }) => {
    const window = context.finder.grow(context.live.sources());
    const first = window.leaves.filter((leaf) => leaf % 3 === 1);
    const sieve = new Sieve(context.simulator, Infinity, context.deadline);
    const seed = sieve.rowsOf(window, first).only(
      window.leaves.filter((leaf) => leaf % 2 === 0),
      context.live.domains,
    );
    const supports = sieve.supports(window, sieve.rowsOf(window, first, seed));
    const table = tableOf();
    for (const [column, signal] of window.signals.entries()) {
      const isRead = context.live.network.watchers.at(signal).length > 0;
      if (isRead) expect(spell(signal, supports[column])).toEqual(table[nameOf(signal)]);
    }
  });
});

test('a stage with no new leaves runs a check before the cells that read its output', () => {
  const text = 'logic kleene\ncircuit c(a, b, c -> w) { y = and(a, b); z = not(y); w = xor(z, c) }';
  const { model, givens, deadline } = queryOf(netlistOf(text), 'y=0/1,w=1');
  const { engine } = derive(model, 'basic', givens);
  const context = new RegionContext(engine, {
    dataflow: graphOf(model.netlist),
    kind: 'inclusion',
    effort: 12,
    deadline,
  });
  const window = context.finder.grow(context.live.sources());
  const [{ earlier, cells }] = stagesOf(context.live, window, window.leaves, []);
  expect([...earlier, ...cells]).toEqual([0, 1, 2]);
});
