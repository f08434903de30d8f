import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { circuit, isInstalled, measure, runOnce, scratchFile } from '../measure.js';
import { agree, compare, header, missing, section } from '../report.js';

const ABC = 'berkeley-abc';
const EPFL = ['sin', 'multiplier', 'div'];

const abc = (script: string): string[] => [ABC, '-c', script];

export function equivalence(corpus: string | undefined): void {
  section("equiv, of a circuit and ABC's `strash; dc2` of it");
  header();
  if (!isInstalled(ABC)) {
    missing('equiv', 'ABC', ABC);
    return;
  }
  for (const [name, file] of circuitsOf(corpus)) {
    const rewritten = scratchFile('rewritten.aig', '');
    runOnce(abc(`read ${file}; strash; dc2; write_aiger -s ${rewritten}`));
    const [ours, theirs] = measure(3, circuit('equiv', file, rewritten, '--json'), abc(`cec ${file} ${rewritten}`));
    compare(name, ours, 'ABC cec', theirs, 2);
    agree(`ABC on ${name}`, JSON.parse(ours.output).equivalent && theirs.output.includes('Networks are equivalent'));
  }
}

/** EPFL's arithmetic circuits where the corpus has them, and otherwise a multiplier that ABC makes. */
function circuitsOf(corpus: string | undefined): string[][] {
  const files = EPFL.map((name) => [name, join(corpus ?? '', `aiger/epfl/${name}.aig`)]);
  if (files.every(([, file]) => existsSync(file))) return files;
  const [blif, aiger] = ['blif', 'aig'].map((ending) => scratchFile(`multiplier.${ending}`, ''));
  runOnce(abc(`gen -m -N 64 ${blif}; read ${blif}; strash; write_aiger -s ${aiger}`));
  return [['a 64-bit multiplier', aiger]];
}
