import { circuit, isInstalled, measure } from '../measure.js';
import { gecode } from '../peers/gecode.js';
import type { Peer } from '../peers/peer.js';
import { prolog } from '../peers/prolog.js';
import { icarus, yosys } from '../peers/simulators.js';
import { z3Consequences } from '../peers/z3.js';
import { agree, compare, header, missing, section } from '../report.js';
import { copiesOf, largeWorkload, type Workload, workloadOf } from '../workloads.js';

export function propagation(corpus: string | undefined): void {
  const workload = largeWorkload(corpus);
  section(`${workload.name}, with half its ports given`);
  header();
  for (const peer of [gecode, icarus, prolog, yosys]) against(peer, workload, 'Kleene, basic', 1, 5);
  against(gecode, workloadOf(copiesOf(workload, 10)), 'ten copies of it', 0.15, 3);

  const [basic, both] = measure(
    7,
    circuit('check', ...workload.argv, '--level', 'basic'),
    circuit('check', ...workload.argv),
  );
  compare('Boolean, basic and compound', both, 'basic alone', basic, 3);
  exactAgainstZ3(workload);
}

/** We print every signal's domain, which is more than any peer does. */
function against(peer: Peer, workload: Workload, work: string, most: number, rounds: number): void {
  if (!isInstalled(peer.program)) {
    missing(work, peer.name, peer.debianPackage);
    return;
  }
  const check = circuit('check', ...workload.argv, '--logic', 'kleene', '--level', 'basic', '--json');
  const [ours, theirs] = measure(rounds, check, peer.command(workload));
  compare(work, ours, peer.name, theirs, most);
  agree(
    `${peer.name} on ${workload.name}`,
    peer.agrees(workload, theirs.output, JSON.parse(ours.output).levels.basic.signals),
  );
}

function exactAgainstZ3(workload: Workload): void {
  if (!isInstalled('z3')) {
    missing('Boolean, exact', 'Z3', 'z3');
    return;
  }
  const whole = z3Consequences(workload);
  const [ours, theirs] = measure(3, circuit('check', ...workload.argv, '--level', 'exact', '--json'), whole);
  compare('Boolean, exact', ours, 'all of it to Z3', theirs, 1);
  const implied = [...theirs.output.matchAll(/\(=> true (\(not )?v_([^\s()]+)/g)].map(
    ([, not, name]) => `${name}=${not ? 0 : 1}`,
  );
  const fixed = Object.entries(JSON.parse(ours.output).levels.exact.signals).filter(
    ([, values]) => values.length === 1,
  );
  agree(
    'Z3 on the exact answer',
    implied.sort().join() ===
      fixed
        .map((entry) => entry.join('='))
        .sort()
        .join(),
  );
}
