// Runs bench/main.ts. It is bundled first, since it imports the source, which is TypeScript.
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';

const outfile = '.cache/bench.js';
await build({
  entryPoints: ['bench/main.ts'],
  outfile,
  bundle: true,
  packages: 'external',
  platform: 'node',
  format: 'esm',
});
await import(pathToFileURL(outfile).href);
