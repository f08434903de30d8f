import { readdirSync, readFileSync } from 'node:fs';
import { posix, sep } from 'node:path';

import { expect, test } from 'vitest';

/** A folder of `src/` may import from itself and from the folders before it. */
const LAYERS = [
  ...['base', 'source', 'logic', 'rules', 'netlist', 'formats', 'engine', 'simulation', 'compile', 'search'],
  ...['deduction', 'query', 'render', 'questions', 'explorer', 'node', 'library', 'tui', 'cli'],
];
const KNOW_NODE = ['node', 'tui', 'cli'];

const FILES = readdirSync('src', { recursive: true })
  .map((path) => path.split(sep).join('/'))
  .filter((path) => /\.c?tsx?$/.test(path) && !path.includes('generated'))
  .map((path) => {
    const text = readFileSync(`src/${path}`, 'utf8');
    const imports = text.match(/(?<=(?:\bfrom |\bimport\(|\brequire\()')[^']*/g) ?? [];
    const local = imports.filter((to) => to.startsWith('.')).map((to) => posix.join(posix.dirname(path), to));
    return { path, folder: path.split('/')[0], code: text.replace(/\/\*[\s\S]*?\*\/|\/\/.*/g, ''), imports, local };
  });

const pathsOf = (files) => files.map(({ path }) => path);
const withoutEnding = (path) => path.replace(/\.c?[jt]sx?$/, '');

/** The imports within `src/` that a rule forbids. */
const forbidden = (isForbidden) =>
  FILES.flatMap(({ path, local }) => local.filter((to) => isForbidden(path, to)).map((to) => `${path} → ${to}`));

test('every folder is a layer, and the architecture page lists the layers in order', () => {
  expect([...new Set(FILES.map(({ folder }) => folder))].sort()).toEqual([...LAYERS, 'index.ts'].sort());
  expect(readFileSync('docs/architecture.md', 'utf8').match(/(?<=^\| `)\w+(?=\/`)/gm)).toEqual(LAYERS);
});

test('no layer imports from a later one', () => {
  const layerOf = (path) => LAYERS.indexOf(path.split('/')[0]);
  expect(forbidden((from, to) => from !== 'index.ts' && layerOf(to) > layerOf(from))).toEqual([]);
});

test('no question imports from another', () => {
  const questionOf = (path) => /^questions\/(\w+)\//.exec(path)?.[1];
  const crosses = (from, to) => questionOf(from) && questionOf(to) && questionOf(from) !== questionOf(to);
  expect(forbidden(crosses)).toEqual([]);
});

test('no import leads back to its own file, not even that of a type', () => {
  const importsOf = new Map(FILES.map(({ path, local }) => [withoutEnding(path), local.map(withoutEnding)]));
  const done = new Set();
  const cycles = [];
  const visit = (file, trail) => {
    if (trail.includes(file)) cycles.push([...trail.slice(trail.indexOf(file)), file].join(' → '));
    else if (!done.has(file)) for (const next of importsOf.get(file) ?? []) visit(next, [...trail, file]);
    done.add(file);
  };
  for (const file of importsOf.keys()) visit(file, []);
  expect(cycles).toEqual([]);
});

test('only node/, tui/ and cli/ import from Node or use its globals', () => {
  const usesNode = ({ imports, code }) =>
    imports.some((to) => to.startsWith('node:')) ||
    /\b(process\.(env|argv|std|exit|cwd)|Buffer[.(]|__dirname)/.test(code);
  expect([...new Set(FILES.filter(usesNode).map(({ folder }) => folder))].sort()).toEqual(KNOW_NODE.toSorted());
});

test("only the loader reads a user's design, and makes its netlist and views", () => {
  const importsLoading = /^import {[^}]*\b(readDesign|netlistOf|cut|unroll)\b[^}]*} from/m;
  expect(pathsOf(FILES.filter(({ code }) => importsLoading.test(code)))).toEqual(['query/loader.ts']);
});

test('no name is exported twice', () => {
  const declaration = /^export (?:async |abstract )?(?:function\*?|class|const|interface|type|enum) (\w+)/gm;
  const names = FILES.flatMap(({ code }) => [...new Set(Array.from(code.matchAll(declaration), ([, name]) => name))]);
  expect(names.filter((name, index) => names.indexOf(name) < index)).toEqual([]);
});
