// Vitest's module runner transforms one file at a time, and turns each use of an import into a call. The source is large
// and its loops are hot, so esbuild transpiles it in one go and Node loads the result itself.
import { rmSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { build } from 'esbuild';

const SOURCE = resolve('src');
const OUTPUT = resolve('.cache/src');

/** Vitest's global setup. */
export async function setup() {
  rmSync(OUTPUT, { recursive: true, force: true });
  await build({
    entryPoints: ['src/**/*.ts', 'src/**/*.tsx'],
    outbase: SOURCE,
    outdir: OUTPUT,
    platform: 'node',
    target: 'node20',
    sourcemap: true,
  });
}

/** A Vite plugin that leads a test's imports of `src/` to the transpiled files. */
export const transpiled = {
  name: 'transpiled',
  enforce: 'pre',
  config: () => ({
    test: { globalSetup: ['test/support/transpiled.js'], server: { deps: { external: [/\/\.cache\/src\//] } } },
  }),
  resolveId(path, importer) {
    if (!importer || !path.startsWith('.')) return;
    const file = resolve(dirname(importer), path);
    if (file.startsWith(SOURCE + sep)) return join(OUTPUT, relative(SOURCE, file));
  },
};
