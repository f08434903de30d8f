import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { circuit, isInstalled, type Measurement, measure, runOnce, scratchFile } from '../measure.js';
import { agree, compare, header, missing, section, tally, withinMemory } from '../report.js';
import { randomFlat, workloadOf } from '../workloads.js';

const AGAINST_ABC = ['c880', 'c1355', 'c1908'];

/** Test generation: how few patterns, how fast, and whether the redundant faults are the known ones. */
export function atpg(corpus: string | undefined): void {
  section('Test generation');
  header();
  if (!corpus) {
    const [file] = workloadOf(randomFlat(2000)).argv;
    const [ours, check] = measure(3, circuit('atpg', file, '--json'), circuit('check', file));
    compare('2,000 random gates', ours, 'check', check);
    agree('no fault is undecided', JSON.parse(ours.output).undecided.length === 0);
    return;
  }
  const references = JSON.parse(readFileSync(join(corpus, '../reference/faults.json'), 'utf8'));
  const counts = new Map<string, number>();
  for (const { file, faults, redundantFaults } of references) {
    const [name, path] = [basename(file, '.bench'), resolve(corpus, file)];
    const { output } = timed(name, path);
    const answer = JSON.parse(output);
    const isRight = answer.redundant.sort().join() === redundantFaults.sort().join();
    agree(`${name} has the known faults`, isRight && answer.detected === faults - redundantFaults.length);
    counts.set(name, answer.patterns.length);
  }

  const chip = join(corpus, '../chips/netlists/picorv32.sky130.v');
  const cells = ['--lib', join(corpus, '../chips/liberty/sky130_fd_sc_hd__tt_025C_1v80.lib.gz')];
  if (existsSync(chip)) {
    const [ours, check] = measure(1, circuit('atpg', chip, ...cells, '--json'), circuit('check', chip, ...cells));
    compare('picorv32 in sky130', ours, 'check', check);
    const { faults, detected, redundant, undecided, patterns } = JSON.parse(ours.output);
    agree('no fault of picorv32 is undecided', undecided.length === 0);
    const share = ((100 * detected) / faults).toFixed(2);
    console.log(
      `\npicorv32: ${patterns.length} patterns detect ${share}% of ${faults} faults; ${redundant.length} are redundant.`,
    );
    ibex(corpus, ours);
  }
  console.log(`Patterns: ${[...counts].map(([name, count]) => `${name} ${count}`).join(', ')}.`);
  const iscas85 = [...counts].reduce((sum, [name, count]) => sum + (name.startsWith('c') ? count : 0), 0);
  atMost("The ten ISCAS'85 circuits", iscas85, 700);
  atMost('s38417', counts.get('s38417') ?? Infinity, 120);
}

/** A processor with a multiplier, whose faults need the solver far more often than picorv32's. */
function ibex(corpus: string, picorv32: Measurement): void {
  const [chip, library] = ['netlists/ibex.sky130.v.gz', 'liberty/sky130.lib.gz'].map((file) =>
    join(corpus, '../designs', file),
  );
  if (!existsSync(chip)) return;
  // It may take three times its target before it counts as hung.
  const ours = runOnce(circuit('atpg', chip, '--lib', library, '--json'), 0, Math.ceil(30_000 * picorv32.seconds));
  compare('ibex in sky130', ours, 'picorv32', picorv32, 10);
  const { faults, detected, undecided, patterns } = JSON.parse(ours.output);
  agree('no fault of ibex is undecided', undecided.length === 0);
  console.log(`\nibex: ${patterns.length} patterns detect ${detected} of ${faults} faults.`);
}

function timed(name: string, path: string): Measurement {
  const command = circuit('atpg', path, '--json');
  if (name === 's38417') {
    const [ours, check] = measure(3, command, circuit('check', path));
    compare(name, ours, 'check', check, 40);
    withinMemory('', ours, 500);
    return ours;
  }
  if (!AGAINST_ABC.includes(name)) return runOnce(command);
  if (!isInstalled('berkeley-abc')) {
    missing(name, 'ABC &fftest', 'berkeley-abc');
    return runOnce(command);
  }
  // ABC writes its patterns beside the circuit, so it gets a copy.
  const copy = scratchFile(`${name}.bench`, readFileSync(path, 'utf8'));
  const script = scratchFile('fftest.abc', `read "${copy}"; strash; &get; &fftest -A 2 -b -d -u\n`);
  const [ours, abc] = measure(5, command, ['env', '-C', dirname(script), 'berkeley-abc', '-f', script]);
  agree(`ABC tests ${name}`, /untestable faults/.test(abc.output));
  compare(name, ours, 'ABC &fftest', abc, 1);
  return ours;
}

function atMost(what: string, patterns: number, most: number): void {
  tally[patterns <= most ? 'met' : 'missed']++;
  console.log(`${what}: ${patterns} patterns. ≤ ${most}: ${patterns <= most ? 'met' : 'MISSED'}`);
}
