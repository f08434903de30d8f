import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { readDesign } from '../../src/formats/read.js';
import { flatten } from '../../src/netlist/netlist.js';
import { readFile } from '../../src/source/files.js';

/** The folder of public netlists. Without one, the tests that need it are skipped. */
export const CORPUS = process.env.CORPUS ?? '';

export function corpusPath(file: string) {
  return join(CORPUS, file);
}

/** The netlists under a folder of the corpus, by their paths within the corpus. */
export function corpusFiles(folder = '') {
  if (!CORPUS) return [];
  return readdirSync(corpusPath(folder), { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && !entry.name.endsWith('.md'))
    .map((entry) => relative(CORPUS, join(entry.parentPath, entry.name)))
    .sort();
}

export function loadNetlist(path: string, options = {}) {
  const { top, logic } = readDesign(readFile(path), options);
  return flatten(top, logic);
}

export interface ReferenceQuery {
  file: string;
  /** Its place among the file's queries, from 1. */
  number: number;
  kind: 'forward' | 'mixed';
  inputs: string;
  signals: string[];
  /** A character for each signal: 0, 1, or a dot for open. */
  basic: string;
  exact: string;
}

/** The Boolean queries on ISCAS circuits, with their known answers. */
export function referenceQueries(): ReferenceQuery[] {
  if (!CORPUS) return [];
  const files = JSON.parse(readFileSync(corpusPath('../reference/queries.json'), 'utf8'));
  return files.flatMap(({ file, signals, queries }) =>
    queries.map((query, index) => ({ ...query, file, number: index + 1, signals: signals.split(' ') })),
  );
}

/** One level of `check --json`, in the form of a reference answer. */
export function answerString(signals: string[], domains: Record<string, string[]>) {
  return signals.map((name) => (domains[name].length === 1 ? domains[name][0] : '.')).join('');
}
