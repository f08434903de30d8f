import { resolve } from 'node:path';
import { randomWords } from '../../src/base/random.js';
import { figure } from '../../src/base/words.js';
import { loadCircuit, table } from '../../src/index.js';
import { circuit, isInstalled, measure, scratchFile } from '../measure.js';
import { gecode } from '../peers/gecode.js';
import { agree, compare, header, missing, section } from '../report.js';

/** Networks of so many intervals, in which each pair may stand in so many of the 13 relations. */
const NETWORKS = [
  { intervals: 6, allowed: 9 },
  { intervals: 8, allowed: 7 },
  { intervals: 7, allowed: 8 },
];

const LINKS = 20_000;

export async function counting(): Promise<void> {
  section('Counting solutions');
  header();
  await allenNetworks();
  chains();
}

/** No two neighbours are 0, so the count is a Fibonacci number. */
function chains(): void {
  const commands = [LINKS, 10 * LINKS].map((links) => {
    const gates = Array.from({ length: links }, (_, i) => `or(a${i}, a${i + 1}, 1)`);
    return circuit(
      'solve',
      scratchFile(`chain${links}.net`, `circuit c() {\n${gates.join('\n')}\n}`),
      '--count',
      '--json',
    );
  });
  const [short, long] = measure(3, ...commands);
  compare(`a chain of ${figure(10 * LINKS)} gates`, long, 'a tenth of it', short, 10);
  let [fewer, count] = [2n, 3n];
  for (let links = 1; links < 10 * LINKS; links++) [fewer, count] = [count, fewer + count];
  agree('the count of the chain', JSON.parse(long.output).count === String(count));
}

async function allenNetworks(): Promise<void> {
  const { rows } = await table(loadCircuit('circuits/allen.net'));
  const relations = [...new Set(rows.flat())];
  const random = randomWords();

  for (const { intervals, allowed } of NETWORKS) {
    const work = `${intervals} intervals, ${allowed} relations a pair`;
    if (!isInstalled(gecode.program)) {
      missing(work, gecode.name, gecode.debianPackage);
      continue;
    }
    const below = (bound: number): number[] => [...new Array(bound).keys()];
    const pairs = below(intervals).flatMap((j) => below(j).map((i) => `r${i}_${j}`));
    const triangles = below(intervals).flatMap((k) =>
      below(k).flatMap((j) => below(j).map((i) => `r${i}_${j}, r${j}_${k}, r${i}_${k}`)),
    );
    const choices = pairs.map(() =>
      below(13)
        .map((value) => [random(), value])
        .sort(([a], [b]) => a - b)
        .slice(0, allowed)
        .map(([, value]) => value),
    );

    const net = `import "${resolve('circuits/allen.net')}"\ncircuit network(${pairs}) {\n${triangles.map((pins) => `allen(${pins})`).join('\n')}\n}`;
    const inputs = pairs.map((pair, i) => `${pair}=${choices[i].map((value) => relations[value]).join('/')}`).join();
    const flatZinc = [
      `array [1..${rows.flat().length}] of int: allen = [${rows.flat().map((value) => relations.indexOf(value))}];`,
      ...pairs.map((pair, i) => `var {${choices[i].toSorted((a, b) => a - b)}}: ${pair};`),
      ...triangles.map((pins) => `constraint gecode_table_int([${pins}], allen);`),
      `solve :: int_search([${pairs}], first_fail, indomain_min, complete) satisfy;`,
    ];
    const [ours, theirs] = measure(
      3,
      circuit('solve', scratchFile('network.net', net), '--inputs', inputs, '--count', '--json'),
      ['fzn-gecode', '-a', '-s', scratchFile('network.fzn', flatZinc.join('\n'))],
    );
    const { count } = JSON.parse(ours.output);
    // In a shorter run, Node's start is most of our time.
    compare(work, ours, gecode.name, theirs, theirs.seconds > 1 ? 1 : undefined);
    agree(`${count} solutions`, theirs.output.includes(`solutions=${count}\n`));
  }
}
