import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { randomWords } from '../../src/base/random.js';
import { json, scratch } from '../support/cli.js';
import { trials } from '../support/trials.js';
import { CORPUS, corpusPath } from './corpus.js';

const abc = (script: string) => execFileSync('berkeley-abc', ['-c', script], { encoding: 'utf8' });

test.skipIf(!CORPUS)("equiv gives ABC's verdict on optimised circuits with one row of a table changed", async () => {
  const random = randomWords();
  const verdicts = new Set();
  for (const name of ['c432', 'c1908', 'c2670', 'c3540', 'c7552']) {
    const original = corpusPath(`bench/iscas85/${name}.bench`);
    const mapped = scratch({ 'mapped.blif': '' })('mapped.blif');
    abc(`read ${original}; strash; dc2; if -K 6; write_blif ${mapped}`);
    const text = readFileSync(mapped, 'utf8');
    const rows = [...text.matchAll(/^[01-]{5,} [01]\n/gm)];
    for (let round = 0; round < 4; round++) {
      // One more tuple, which the table's inputs may seldom or never take.
      const { 0: row, index } = rows[(random() >>> 1) % rows.length];
      const extra = row.replace(/[01-](?=.* )/g, () => String(random() & 1));
      const changed = scratch({ 'changed.blif': text.slice(0, index) + extra + text.slice(index) })('changed.blif');
      const [, not] = /Networks are (NOT )?equivalent/i.exec(abc(`cec ${original} ${changed}`));
      expect((await json('equiv', original, changed)).equivalent).toBe(!not);
      verdicts.add(!not);
    }
  }
  expect(verdicts.size).toBe(2);
});

test('random genlib functions mean what they do to ABC', async () => {
  const { sum } = fc.letrec<{ sum: string; literal: string }>((tie) => ({
    literal: fc
      .tuple(
        fc.constantFrom('', '', '!'),
        fc.oneof({ maxDepth: 2 }, fc.constantFrom(...'ABCD'), fc.constantFrom(...'ABCD'), tie('sum')),
        fc.constantFrom('', '', "'"),
      )
      .map((parts) => parts.join('')),
    sum: fc
      .tuple(tie('literal'), fc.array(fc.tuple(fc.constantFrom(...'*&^^+| '), tie('literal')), { maxLength: 3 }))
      .map((parts) => `(${parts.flat(2).join('')})`),
  }));
  // ABC fails on a gate that has pins and is constant.
  const formulas = fc.sample(sum, { numRuns: trials(300), unbiased: true }).map((formula) => `E^${formula}`);
  const gates = ['CONST0', 'CONST1', 'A', '!A', ...formulas];
  const pins = 'PIN * UNKNOWN 1 999 1 0 1 0';
  const pinsOf = (formula: string) => [...'ABCDE'].filter((pin) => new RegExp(`\\b${pin}\\b`).test(formula));
  const path = scratch({
    'cells.genlib': gates.map((formula, i) => `GATE g${i} 1 Y=${formula}; ${i > 1 ? pins : ''}\n`).join(''),
    'mapped.blif': `.model m\n.inputs A B C D E\n.outputs ${gates.map((_, i) => `y${i}`).join(' ')}
${gates.map((formula, i) => `.gate g${i} ${[...pinsOf(formula).map((pin) => `${pin}=${pin}`), `Y=y${i}`].join(' ')}`).join('\n')}
.end\n`,
  });
  abc(`read_genlib ${path('cells.genlib')}; read ${path('mapped.blif')}; strash; write_blif ${path('abc.blif')}`);
  const { equivalent } = await json('equiv', path('mapped.blif'), path('abc.blif'), '--lib', path('cells.genlib'));
  expect(equivalent).toBe(true);
});
