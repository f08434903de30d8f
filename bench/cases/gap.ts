import { existsSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { circuit, median, runOnce } from '../measure.js';
import { agree, section } from '../report.js';
import { randomFlat, workloadOf } from '../workloads.js';

const LEVELS = ['basic', 'compound', 'exact'];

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

export function gap(corpus: string | undefined): void {
  section('Signals fixed at each level, the share of the gap that compound closes, and median times');
  const row = (name: string, ...cells: (string | number)[]): void =>
    console.log(name.padEnd(12) + cells.map((cell) => String(cell).padStart(10)).join(''));
  const share = ([basic, compound, exact]: number[]): string =>
    exact > basic ? `${((100 * (compound - basic)) / (exact - basic)).toFixed(1)}%` : 'no gap';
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
