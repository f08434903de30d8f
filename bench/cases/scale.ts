import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { circuit, measure, runOnce, scratchFile } from '../measure.js';
import { agree, compare, header, section, withinMemory } from '../report.js';
import { netText, randomFlat, workloadOf } from '../workloads.js';

export function scale(corpus: string | undefined): void {
  section('Size');
  header();
  const workloads = [100_000, 1_000_000].map((gates) => workloadOf(randomFlat(gates)));
  const asNet = workloads.map((workload) =>
    workload.argv.with(0, scratchFile(`${workload.name}.net`, netText(workload))),
  );
  for (const [format, argvs] of Object.entries({ '.bench': workloads.map(({ argv }) => argv), '.net': asNet })) {
    const [small, large] = measure(3, ...argvs.map((argv) => circuit('check', ...argv, '--level', 'basic')));
    compare(`1,000,000 gates of ${format}, basic`, large, '100,000 gates', small, 12);
    withinMemory('', large, 1024);
  }
  withinMemory('100,000 gates of .net, both levels', runOnce(circuit('check', ...asNet[0])), 500);

  const links = Array.from({ length: 100_000 }, (_, i) => `n${i + 1} = not(n${i})`);
  const chain = scratchFile('chain.net', `circuit chain(n0 -> n100000) {\n${links.join('\n')}\n}`);
  const deep = runOnce(circuit('check', chain, '--inputs', 'n100000=1'));
  withinMemory('a chain 100,000 deep, both levels', deep, 500);
  agree("the chain's input is 1", /^n0 +in +1 +1$/m.test(deep.output));

  for (const file of corpus ? ['aiger/epfl/div.aig', 'blif/epfl/div.blif', 'verilog/epfl/div.v'] : []) {
    const path = join(corpus, file);
    if (existsSync(path))
      withinMemory(`${file}, both levels`, runOnce(circuit('check', path, '--inputs', 'b[0]=1')), 500);
  }
}
