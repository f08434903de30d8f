import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { json } from '../support/cli.js';
import { CORPUS, corpusPath } from './corpus.js';

const reference = (name) => (CORPUS ? JSON.parse(readFileSync(corpusPath(`../reference/${name}`), 'utf8')) : {});
const sorted = (rows) => rows.map((row) => row.join(' ')).sort();

test.skipIf(!CORPUS)('the built-in logics have the reference values and tables', async () => {
  const logics = reference('logics.json');
  const ours = (await json('logics')).logics;
  expect(ours.map(({ name }) => name)).toEqual(Object.keys(logics));
  for (const logic of ours) {
    const { values, false: low, true: high, gates } = logics[logic.name];
    expect(logic).toMatchObject({ values, false: low, true: high });
    for (const gate of Object.keys(gates)) {
      expect(sorted(logic.gates[gate].rows), `${logic.name} ${gate}`).toEqual(sorted(gates[gate]));
    }
  }
});

test.skipIf(!CORPUS)('the examples have the reference relations', async () => {
  for (const [name, { rows }] of Object.entries(reference('relations.json'))) {
    const file = ['msign', 'allen', 'rcc8'].includes(name) ? `${name}.net` : 'waltz.net';
    expect(sorted((await json('table', file, '--top', name)).rows), name).toEqual(sorted(rows));
  }
});
