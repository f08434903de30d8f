import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { randomWords } from '../../src/base/random.js';
import { json, scratch } from '../support/cli.js';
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
