import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { loadCircuit, trace } from '../../src/index.js';
import { scratch } from '../support/cli.js';
import { bruteForceBench, CYCLE, dumpingBench, LIBRARY, netlistOf, plantedCircuit, rootsOf } from './planted-x.js';

/** When all has settled, with the clock low and with it high. */
const TIMES = [0.48, 1.95, 2.48, 3.95, 4.48, 5.95, 6.48, 6.95].map((cycles) => Math.round(cycles * CYCLE));

test('on random circuits with planted X, each verdict and witness is that of brute force', async () => {
  const tally = { real: 0, false: 0 };
  const kinds = new Set();
  const property = fc.asyncProperty(plantedCircuit, fc.boolean(), async (circuit, isHierarchical) => {
    const { text, outputs } = netlistOf(circuit);
    const path = scratch({
      'm.v': text,
      'cells.v': LIBRARY,
      'whole.v': text + LIBRARY,
      'dumping.v': dumpingBench(circuit, 'm.vcd'),
      'brute.v': bruteForceBench(circuit, TIMES),
    });
    const simulate = (bench) => {
      execFileSync('iverilog', ['-g2012', '-s', 'tb', bench, 'm.v'], { cwd: path() });
      return execFileSync('vvp', ['-n', 'a.out'], { cwd: path(), encoding: 'utf8' });
    };
    simulate('dumping.v');
    const rows = simulate('brute.v').match(/^\d+ \d+ \w+$/gm);
    const truth = new Map(rows.map((row) => [row.replace(/ \w+$/, ''), row.split(' ')[2]]));
    const roots = rootsOf(circuit);
    const netlist = isHierarchical
      ? loadCircuit(path('whole.v'), { top: 'm', logic: 'verilog' })
      : loadCircuit(path('m.v'), { lib: [path('cells.v')], logic: 'verilog' });

    for (const at of TIMES) {
      const answer = await trace(netlist, path('m.vcd'), undefined, { at });
      expect(answer.contradiction).toBeUndefined();
      for (const [name, traced] of Object.entries(answer.signals)) {
        const valueFor = (choice) => truth.get(`${at} ${choice}`)[outputs.indexOf(name)];
        const values = new Set(Array.from({ length: 2 ** roots.length }, (_, choice) => valueFor(choice)));
        const told = `${name} at ${at}: ${JSON.stringify(traced)}`;
        // The brute force keeps each root steady.
        const only = traced.x === 'false' ? traced.value : traced.ifSteady;
        expect(['real', 'false'], told).toContain(traced.x);
        expect([...values].sort(), told).toEqual(only === undefined ? ['0', '1'] : [only]);
        expect([traced.path[0].signal, traced.path.at(-1).signal], told).toEqual([traced.roots[0].signal, name]);
        for (const [i, witness] of only === undefined ? traced.witnesses.entries() : []) {
          const choice = roots.reduce((sum, root, bit) => sum + Number(witness[root] ?? 0) * 2 ** bit, 0);
          expect(valueFor(choice), told).toBe(traced.values[i]);
        }
        tally[traced.x]++;
        for (const { kind } of traced.roots) kinds.add(kind);
      }
    }
  });
  await fc.assert(property, { numRuns: 60, endOnFailure: true });
  expect(Math.min(tally.real, tally.false)).toBeGreaterThan(20);
  expect([...kinds].sort()).toEqual(['constant', 'contention', 'floating', 'input', 'power-up']);
}, 600_000);
