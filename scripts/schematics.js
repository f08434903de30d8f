// Draws the schematics of the README and the docs again, with the built command.
import { execFileSync } from 'node:child_process';

const SCHEMATICS = {
  adder: 'circuits/adder.net --inputs i1=1,o2=0',
  cone: 'circuits/ripple.net --inputs a[7]=1,s[7]=0 --cone cout --depth 3',
  waves: 'circuits/sync-reset.net --cycles 7 --inputs rst@1=1,rst@2..=0,t@1..=1',
};

for (const [name, line] of Object.entries(SCHEMATICS)) {
  const argv = ['dist/circuit.cjs', 'draw', ...line.split(' '), '-o', `docs/images/${name}.svg`];
  execFileSync(process.execPath, argv, { stdio: 'inherit' });
}
