#!/usr/bin/env node
// The executable. Compiling the program takes longer than most commands do, so it is run from a bundle that the build
// has compiled already. V8 ignores that cache, and compiles as usual, if it was made by another version of Node.
// This one file is CommonJS, since Node's loader of ES modules would add a third to its start.

import fs = require('node:fs');
import url = require('node:url');
import vm = require('node:vm');

type Program = typeof import('./main.js', { with: { 'resolution-mode': 'import' }});

function precompiled(): Program {
  const [bundle, cache] = ['bundle.js', 'bundle.cache'].map((name) => `${__dirname}/${name}`);
  const cachedData = fs.existsSync(cache) ? fs.readFileSync(cache) : undefined;
  const script = new vm.Script(fs.readFileSync(bundle, 'utf8'), { filename: bundle, cachedData });
  return script.runInThisContext()(require, url.pathToFileURL(bundle).href, {});
}

async function start(argv: readonly string[]): Promise<void> {
  // Ink can only be loaded as an ES module, so the explorer runs from the ordinary build.
  const { main } = argv.includes('explore') ? await import('./main.js') : precompiled();
  process.exitCode = await main(argv);
}

start(process.argv.slice(2));
