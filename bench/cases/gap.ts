import { existsSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { Deadline } from '../../src/base/deadline.js';
import { checkLevels } from '../../src/deduction/levels.js';
import { loadCircuit, loaderOf } from '../../src/library/circuit.js';
import { isOpen } from '../../src/logic/domain.js';
import { formatGivens } from '../../src/render/heading.js';
import { circuit, measure, median, runOnce } from '../measure.js';
import { agree, section, tally } from '../report.js';
import { randomFlat, workloadOf } from '../workloads.js';
import { randomQueries, SHAPES } from './gap-queries.js';

const LEVELS = ['basic', 'compound', 'exact'] as const;
const ISCAS85 = ['c432', 'c499', 'c880', 'c1355', 'c1908', 'c2670', 'c3540', 'c5315', 'c6288', 'c7552'];

/** Discovery was tuned on seed 1. */
const SEED = Number(process.env.SEED ?? 2);
const QUERIES = 6;
/** A smaller gap is too few signals to take a share of. */
const LEAST_GAP = 10;
const EXACT_SECONDS = 30;
const TARGETS = { meanShare: 0.85, leastShare: 0.5, timeRatio: 3 };

export async function gap(corpus: string | undefined): Promise<void> {
  referenceGap(corpus);
  const files = corpus
    ? ISCAS85.map((name) => join(corpus, `bench/iscas85/${name}.bench`))
    : [500, 2000].map((gates) => workloadOf(randomFlat(gates)).file);
  for (const shape of Object.keys(SHAPES)) await seededGap(files, shape);
}

function row(name: string, ...cells: (string | number)[]): void {
  console.log(name.padEnd(12) + cells.map((cell) => String(cell).padStart(10)).join(''));
}

function percent(share: number): string {
  return `${(100 * share).toFixed(1)}%`;
}

/** The reference queries beside the corpus, or else one query on each of a few random circuits. */
function queriesIn(corpus: string | undefined): { name: string; queries: { argv: string[]; exact?: string }[] }[] {
  const path = corpus && join(corpus, '../reference/queries.json');
  if (!path || !existsSync(path)) {
    return [500, 2000, 8000]
      .map((gates) => workloadOf(randomFlat(gates)))
      .map(({ name, argv }) => ({ name, queries: [{ argv: [...argv] }] }));
  }
  return JSON.parse(readFileSync(path, 'utf8')).map(({ file, queries }) => ({
    name: basename(file, '.bench'),
    queries: queries.map(({ inputs, exact }) => ({ argv: [join(corpus, file), '--inputs', inputs], exact })),
  }));
}

function referenceGap(corpus: string | undefined): void {
  section('Signals fixed at each level, the share of the gap that compound closes, and median times');
  const share = ([basic, compound, exact]: number[]): string =>
    exact > basic ? percent((compound - basic) / (exact - basic)) : 'no gap';
  const iscas85 = [0, 0, 0];

  row('circuit', ...LEVELS, 'closed', ...LEVELS);
  for (const { name, queries } of queriesIn(corpus)) {
    const results = LEVELS.map((level) =>
      queries.map(({ argv, exact }) => {
        const { output, seconds } = runOnce(circuit('check', ...argv, '--level', level, '--json'));
        const fixed = Object.values(JSON.parse(output).levels[level].signals).filter(
          (values) => values.length === 1,
        ).length;
        if (level === 'exact' && exact) agree(`the reference on ${name}`, fixed === exact.replaceAll('.', '').length);
        return { fixed, seconds };
      }),
    );
    const totals = results.map((runs) => runs.reduce((sum, { fixed }) => sum + fixed, 0));
    row(
      name,
      ...totals,
      share(totals),
      ...results.map((runs) => `${median(runs.map(({ seconds }) => seconds)).toFixed(2)} s`),
    );
    if (/^c\d+$/.test(name)) for (const [i, total] of totals.entries()) iscas85[i] += total;
  }
  if (iscas85[0] > 0) row("ISCAS'85", ...iscas85, share(iscas85));
}

async function seededGap(files: readonly string[], shape: string): Promise<void> {
  section(`Known: ${shape}. ${QUERIES} queries a circuit from seed ${SEED}, and compound's time over basic's`);
  row('circuit', 'gap', 'closed', 'undecided', 'median', 'worst');
  const [shares, ratios]: number[][] = [[], []];
  for (const file of files) {
    const results = await resultsOn(file, shape);
    const decided = results.filter(({ isDecided }) => isDecided);
    const [basic, compound, exact] = LEVELS.map((_, i) => decided.reduce((sum, { fixed }) => sum + fixed[i], 0));
    const share = exact - basic >= LEAST_GAP ? (compound - basic) / (exact - basic) : undefined;
    const times = results.map(({ ratio }) => ratio);
    if (share !== undefined) shares.push(share);
    ratios.push(median(times));
    row(
      basename(file, '.bench'),
      exact - basic,
      share === undefined ? 'too few' : percent(share),
      results.length - decided.length,
      median(times).toFixed(2),
      Math.max(...times).toFixed(2),
    );
  }
  const mean = shares.reduce((sum, share) => sum + share, 0) / shares.length;
  const [least, slowest] = [Math.min(...shares), Math.max(...ratios)];
  console.log();
  if (shares.length > 0) {
    target(`Mean share ${percent(mean)}, at least ${percent(TARGETS.meanShare)}`, mean >= TARGETS.meanShare);
    target(`Least share ${percent(least)}, at least ${percent(TARGETS.leastShare)}`, least >= TARGETS.leastShare);
  }
  target(`Slowest median ${slowest.toFixed(2)}, at most ${TARGETS.timeRatio}`, slowest <= TARGETS.timeRatio);
}

/** The signals that each level fixes, and whole-process times. A query that `exact` cannot finish has no known gap. */
async function resultsOn(
  file: string,
  shape: string,
): Promise<{ fixed: number[]; isDecided: boolean; ratio: number }[]> {
  const { model } = loaderOf(loadCircuit(file)).query({});
  const results = [];
  for (const givens of randomQueries(model, shape, SEED, QUERIES)) {
    const { levels } = await checkLevels({ model, givens, deadline: new Deadline({ seconds: EXACT_SECONDS }) }, LEVELS);
    agree(
      `a simulation of ${file} is a solution`,
      levels.every(({ status }) => status !== 'conflict'),
    );
    const argv = ['check', file, '--inputs', formatGivens(givens, model.netlist).join(), '--json', '--level'];
    const [basic, compound] = measure(1, circuit(...argv, 'basic'), circuit(...argv, 'compound'));
    results.push({
      fixed: levels.map(({ domains }) => domains.filter((domain) => !isOpen(domain)).length),
      isDecided: levels.every(({ status }) => status === 'ok'),
      ratio: compound.seconds / basic.seconds,
    });
  }
  return results;
}

function target(claim: string, isMet: boolean): void {
  tally[isMet ? 'met' : 'missed']++;
  console.log(`${claim}: ${isMet ? 'met' : 'MISSED'}`);
}
