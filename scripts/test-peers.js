// Usage: npm run test:peers -- [CORPUS] [FILTER…]
// CORPUS is a folder of public netlists. Without one, the tests that need it are skipped.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';

const [corpus, ...filters] = process.argv.slice(2);
if (corpus && !existsSync(corpus)) {
  console.error(`There is no corpus folder at ${corpus}`);
  process.exit(2);
}

const env = { ...process.env, CORPUS: corpus ? resolve(corpus) : '' };
const vitest = ['node_modules/vitest/vitest.mjs', 'run', '--project', 'peers', ...filters];
process.exit(spawnSync(process.execPath, vitest, { stdio: 'inherit', env }).status ?? 1);
