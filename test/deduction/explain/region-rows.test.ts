import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LabelledRows, SolvedRows } from '../../../src/deduction/explain/region-rows.js';
import { Sat } from '../../../src/search/sat.js';
import { bruteForce } from '../../support/brute-force.js';
import { netlistOf, queryOf } from '../../support/circuits.js';
import { randomCircuit } from '../../support/random.js';
import { trials } from '../../support/trials.js';

test.each([
  ['labelling', LabelledRows],
  ['the solver', SolvedRows],
])('%s finds a row just where there is one, and else gates of which none can go', async (_, Rows) => {
  const openSat = await Sat.opener();
  let refuted = 0;
  fc.assert(
    fc.property(randomCircuit({ loops: true, relations: true, instances: false }), (random) => {
      const { model, givens, deadline } = queryOf(netlistOf(random.text), random.items);
      const hasRow = (cells) => bruteForce({ ...random, gates: cells.map((cell) => random.gates[cell]) }).length > 0;
      const all = [...random.gates.keys()];
      fc.pre(new Set(givens.map(({ signal }) => signal)).size === givens.length);
      const rows = new Rows(model, all, deadline, openSat);
      expect(rows.hasRow(givens)).toBe(hasRow(all));
      rows.close();
      if (hasRow(all)) return;
      refuted++;
      const { cells, isMinimal } = rows.gatesAgainst(givens);
      expect([hasRow(cells), isMinimal]).toEqual([false, true]);
      for (const dropped of cells) expect(hasRow(cells.filter((cell) => cell !== dropped))).toBe(true);
    }),
    { numRuns: trials(500) },
  );
  expect(refuted).toBeGreaterThan(trials(25));
});
