import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Deadline } from '../../src/base/deadline.js';
import { bruteForce } from '../support/brute-force.js';
import { run, scratch } from '../support/cli.js';
import { randomSession, satOf } from '../support/formulas.js';
import { randomCircuit } from '../support/random.js';
import { corpusPath, referenceQueries } from './corpus.js';

/** CaDiCaL's model of an exported query, read back through the map of names, or null if there is none. */
async function solveOutside(...argv: string[]) {
  const { stdout: dimacs } = await run('export', ...argv, '--to', 'dimacs');
  const { status, stdout } = spawnSync('cadical', ['-q', '--strict'], { input: dimacs, encoding: 'utf8' });
  expect([10, 20]).toContain(status);
  if (status === 20) return null;
  const model = new Set(stdout.split(/\s+/));
  const meanings = [...dimacs.matchAll(/^c (-?\d+) (.*)=(.*)$/gm)];
  return Object.fromEntries(
    meanings.filter(([, literal]) => model.has(literal)).map(([, , name, value]) => [name, value]),
  );
}

test('CaDiCaL finds a solution of a random query just when there is one', async () => {
  const circuits = randomCircuit({ logics: ['boolean', 'kleene', 'verilog', 'roth'], loops: true, relations: true });
  await fc.assert(
    fc.asyncProperty(circuits, async (random) => {
      const model = await solveOutside(scratch({ 'c.net': random.text })('c.net'), '--inputs', random.items);
      const found = model && Object.fromEntries(random.signals.map((signal) => [signal, model[signal]]));
      if (found) expect(bruteForce(random)).toContainEqual(found);
      else expect(bruteForce(random)).toEqual([]);
    }),
  );
});

test.each(referenceQueries())(
  'CaDiCaL agrees on $file, query $number',
  async ({ file, inputs, signals, basic, exact }) => {
    const model = await solveOutside(corpusPath(file), '--inputs', inputs);
    expect(signals.filter((name, i) => exact[i] !== '.' && model[name] !== exact[i])).toEqual([]);

    const forced = signals.findLastIndex((_, i) => exact[i] !== basic[i]);
    const open = exact.lastIndexOf('.');
    const flipped = (i, value) => solveOutside(corpusPath(file), '--inputs', `${inputs},${signals[i]}!=${value}`);
    if (forced >= 0) expect(await flipped(forced, exact[forced])).toBeNull();
    if (open >= 0) expect(await flipped(open, model[signals[open]])).not.toBeNull();
  },
);

test("CaDiCaL refutes every core of our own solver's, as clauses are added between questions", async () => {
  const variables = 170;
  let refutations = 0;
  await fc.assert(
    fc.asyncProperty(randomSession(variables), async (rounds) => {
      const sat = await satOf([]);
      const all = [];
      for (const { clauses, assumptions } of rounds) {
        for (const clause of clauses) sat.add(clause);
        all.push(...clauses);
        if ((await sat.decide(assumptions, new Deadline())) === 'satisfiable') continue;
        const lines = [...all, ...sat.core().map((literal) => [literal])].map((clause) => `${clause.join(' ')} 0\n`);
        const input = `p cnf ${variables} ${lines.length}\n${lines.join('')}`;
        expect(spawnSync('cadical', ['-q'], { input }).status).toBe(20);
        refutations++;
      }
      sat.close();
    }),
    { numRuns: 30 },
  );
  expect(refutations).toBeGreaterThan(20);
});
