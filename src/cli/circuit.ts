#!/usr/bin/env node
// The executable. Compiling the program takes longer than most commands do, so it is run from a bundle that the build
// has compiled already. V8 ignores that cache, and compiles as usual, if it was made by another version of Node.

import type * as Program from './main.js';

// Importing a built-in module would load all that it exports.
const { existsSync, readFileSync } = process.getBuiltinModule('node:fs');
const { createRequire } = process.getBuiltinModule('node:module');
const { Script } = process.getBuiltinModule('node:vm');

function precompiled(): typeof Program {
  const [bundle, cache] = ['bundle.js', 'bundle.cache'].map((name) => new URL(name, import.meta.url));
  const cachedData = existsSync(cache) ? readFileSync(cache) : undefined;
  const script = new Script(readFileSync(bundle, 'utf8'), { filename: bundle.href, cachedData });
  return script.runInThisContext()(createRequire(bundle), bundle.href, {});
}

const argv = process.argv.slice(2);
// Ink can only be loaded as an ES module, so the explorer runs from the ordinary build.
const { main } = argv.includes('explore') ? await import('./main.js') : precompiled();
process.exitCode = await main(argv);
