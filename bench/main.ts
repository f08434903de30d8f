// Usage: npm run bench -- [CORPUS] [CASE…]
// CORPUS is a folder of public netlists. Without one, generated circuits stand in.
import { existsSync } from 'node:fs';
import { cpus } from 'node:os';
import { NODE_HOST } from '../src/node/host.js';
import { setHost } from '../src/source/host.js';
import { atpg } from './cases/atpg.js';
import { cells } from './cases/cells.js';
import { counting } from './cases/counting.js';
import { cycles } from './cases/cycles.js';
import { equivalence } from './cases/equivalence.js';
import { explorer } from './cases/explorer.js';
import { gap } from './cases/gap.js';
import { propagation } from './cases/propagation.js';
import { scale } from './cases/scale.js';
import { start } from './cases/start.js';
import { trace } from './cases/trace.js';
import { tally } from './report.js';

setHost(NODE_HOST);

const CASES = { start, propagation, explorer, scale, cells, counting, equivalence, cycles, gap, atpg, trace };

const argv = process.argv.slice(2);
const chosen = argv.filter((word) => Object.hasOwn(CASES, word));
const corpus = argv.find((word) => !chosen.includes(word));
if (corpus && !existsSync(corpus)) {
  console.error(`${corpus} is neither a corpus folder nor one of the cases: ${Object.keys(CASES).join(', ')}`);
  process.exit(2);
}

console.log(
  `Node ${process.version} on ${cpus().length} × ${cpus()[0]?.model}. Whole-process medians, and peak memory.`,
);
if (!corpus) console.log('No corpus folder was named, so generated circuits stand in for the public ones.');
for (const [name, run] of Object.entries(CASES)) if (chosen.length === 0 || chosen.includes(name)) await run(corpus);
console.log(`\nTargets: ${tally.met} met, ${tally.missed} missed. Answers that disagree: ${tally.disagreements}.`);
process.exitCode = tally.disagreements > 0 ? 1 : 0;
