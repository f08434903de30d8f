import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { expect, test } from 'vitest';

const LAYERS = readFileSync('docs/architecture.md', 'utf8').match(/(?<=^\| `)\w+(?=\/`)/gm);

test('each folder imports only from those above it in the architecture', () => {
  const layerOf = (path: string) => LAYERS.indexOf(path.split(sep)[0]);
  const files = readdirSync('src', { recursive: true }).filter((path) => /\.c?tsx?$/.test(path) && path !== 'index.ts');
  const upward = files.flatMap((path) => {
    const targets = readFileSync(join('src', path), 'utf8').match(/(?<=(?:from |import\()')\.[^']*/g) ?? [];
    return targets
      .filter((target) => layerOf(join(dirname(path), target)) > layerOf(path))
      .map((target) => `${path} → ${target}`);
  });
  expect(files.filter((path) => layerOf(path) < 0)).toEqual([]);
  expect(upward).toEqual([]);
});
