#!/usr/bin/env node
// The executable. Compiling the program takes longer than most commands do, so it is run from a bundle that the build
// has compiled already. V8 ignores that cache, and compiles as usual, if it was made by another version of Node.
// This one file is CommonJS, since Node's loader of ES modules would add a third to its start.

import fs = require('node:fs');
import url = require('node:url');
import vm = require('node:vm');
import supervisor = require('./supervisor.cjs');

type Program = typeof import('./main.js', { with: { 'resolution-mode': 'import' }});

function precompiled(): Program {
  const [bundle, cache] = ['bundle.js', 'bundle.cache'].map((name) => `${__dirname}/${name}`);
  const cachedData = fs.existsSync(cache) ? fs.readFileSync(cache) : undefined;
  const script = new vm.Script(fs.readFileSync(bundle, 'latin1'), { filename: bundle, cachedData });
  return script.runInThisContext()(require, url.pathToFileURL(bundle).href, {});
}

async function start(argv: readonly string[], errors?: number): Promise<void> {
  // Ink can only be loaded as an ES module, and so can yargs before Node 22.12. The ordinary build serves those.
  const isBundleFit = process.features.require_module && !argv.includes('explore');
  const { runProcess } = isBundleFit ? precompiled() : await import('./main.js');
  await runProcess(argv, errors);
}

const argv = process.argv.slice(2);
const errors = process.env[supervisor.ERRORS];
delete process.env[supervisor.ERRORS];
if (errors) start(argv, Number(errors));
else if (supervisor.isMemoryTight(argv)) supervisor.supervise(argv);
else start(argv);
