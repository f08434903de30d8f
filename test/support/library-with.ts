import { basename, resolve } from 'node:path';
import { build } from 'esbuild';

/** A copy of the library in which one file has other contents. `vi.mock` does not reach into `src/`. */
export async function libraryWith(file: string, contents: string) {
  const outfile = resolve('.cache/src', `with-${basename(file, '.ts')}.js`);
  const replace = ({ path }) => (path === resolve(file) ? { contents } : undefined);
  await build({
    entryPoints: ['src/index.ts'],
    outfile,
    bundle: true,
    packages: 'external',
    platform: 'node',
    target: 'node20',
    format: 'esm',
    plugins: [{ name: 'replace', setup: ({ onLoad }) => onLoad({ filter: new RegExp(basename(file)) }, replace) }],
  });
  return import(outfile);
}
