// Builds dist/: the library and the command as ES modules, their types, and the precompiled bundle of the command.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { build } from 'esbuild';

const shared = { bundle: true, platform: 'node', target: 'node20', logLevel: 'warning' };
/** Finding these would take longer than a short run does. The solver is an ES module, which a script cannot require. */
const INLINED = ['cadical-wasm', 'get-east-asian-width', 'nearley'];
const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
/** What it prints to standard error is shown only if it fails. */
const node = (...argv) => execFileSync(process.execPath, argv, { stdio: ['ignore', 'ignore', 'pipe'] });

rmSync('dist', { recursive: true, force: true });

await build({
  ...shared,
  entryPoints: { main: 'src/cli/main.ts', index: 'src/index.ts' },
  outdir: 'dist',
  packages: 'external',
  chunkNames: 'modules/[name]-[hash]',
  format: 'esm',
  splitting: true,
});

await build({ ...shared, entryPoints: ['src/cli/circuit.cts'], outfile: 'dist/circuit.cjs', external: ['./main.js'] });

// One function expression, which src/cli/circuit.cts calls with what a module would have been given.
await build({
  ...shared,
  entryPoints: ['src/cli/main.ts'],
  outfile: 'dist/bundle.js',
  format: 'cjs',
  external: [
    '*/tui/explore.js',
    '*/explorer/workspace.js',
    ...Object.keys(dependencies).filter((name) => !INLINED.includes(name)),
  ],
  supported: { 'dynamic-import': false },
  define: { 'import.meta.url': 'moduleUrl' },
  banner: { js: '(function (require, moduleUrl, module) {' },
  footer: { js: 'return module.exports;\n})' },
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 200,
});
// ASCII is read several times faster than UTF-8. esbuild has escaped all but what is in regular expressions.
const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
writeFileSync('dist/bundle.js', readFileSync('dist/bundle.js', 'utf8').replace(/[\x80-\uffff]/g, escaped));
node('scripts/precompile.js');
for (const name of INLINED) {
  const licence = readdirSync(`node_modules/${name}`).find((file) => /^license/i.test(file));
  cpSync(`node_modules/${name}/${licence}`, `dist/licences/${name}.txt`);
}

node(
  'node_modules/typescript/bin/tsc',
  '--declaration',
  '--emitDeclarationOnly',
  '--noCheck',
  '--outDir',
  '.cache/types',
);
copyTypes('index.d.ts');

/** Ships the declarations that the library's entry reaches, and no others. */
function copyTypes(file) {
  if (existsSync(join('dist/types', file))) return;
  cpSync(join('.cache/types', file), join('dist/types', file));
  for (const [, path] of readFileSync(join('dist/types', file), 'utf8').matchAll(
    /(?:from |import\()['"](\.[^'"]*)\.js/g,
  )) {
    copyTypes(join(dirname(file), `${path}.d.ts`));
  }
}
