import fc from 'fast-check';
import { expect, test } from 'vitest';
import { checkLevels } from '../../../src/deduction/levels.js';
import { verdictOf } from '../../../src/render/schematic/caption.js';
import { Findings } from '../../../src/render/schematic/findings.js';
import { netlistOf, queryOf } from '../../support/circuits.js';
import { randomCircuit } from '../../support/random.js';

test('readings are the domains of check, and after a conflict exactly one is empty', async () => {
  await fc.assert(
    fc.asyncProperty(randomCircuit({ loops: true, relations: true }), async ({ text, items }) => {
      const netlist = netlistOf(text);
      const result = await checkLevels(queryOf(netlist, items), ['basic', 'compound']);
      const findings = new Findings(result);
      const readings = netlist.alphabets.map((_, signal) => findings.at(signal));
      const [basic, compound] = result.levels;
      if (compound.status === 'conflict') {
        expect(readings.filter(({ domain }) => domain === 0)).toHaveLength(1);
        return;
      }
      for (const [signal, { domain, before }] of readings.entries()) {
        expect(domain).toBe(compound.domains[signal]);
        expect(before).toEqual(
          domain === basic.domains[signal] ? [] : [{ level: 'basic', domain: basic.domains[signal] }],
        );
      }
    }),
  );
});

/** A result whose strongest level is `exact`, and ended as `outcome` says. */
async function withExact(outcome) {
  const result = await checkLevels(queryOf(netlistOf('circuit t(a -> y) { y = not(a) }')), ['basic', 'compound']);
  return new Findings({ ...result, levels: [...result.levels, { ...result.levels[1], level: 'exact', ...outcome }] });
}

test('a gain of exact is set against compound', async () => {
  const findings = await withExact({ domains: Int32Array.of(0b01, 0b10) });
  expect(findings.at(0)).toMatchObject({ domain: 0b01, before: [{ level: 'compound', domain: 0b11 }] });
});

test('a conflict that only search finds has no place, and leaves the domains of propagation', async () => {
  const findings = await withExact({ status: 'conflict', domains: Int32Array.of(0, 0) });
  expect(findings.conflict).toBeUndefined();
  expect(findings.at(0).domain).toBe(0b11);
  expect(verdictOf(findings)).toEqual([expect.stringMatching(/^Conflict at exact: no solution/)]);
});

test('a level that timed out is called incomplete', async () => {
  expect(verdictOf(await withExact({ status: 'timeout' }))).toEqual([expect.stringMatching(/^Incomplete: exact/)]);
});
