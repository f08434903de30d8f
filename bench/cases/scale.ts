import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { MAX_GATES } from '../../src/netlist/limits.js';
import { circuit, isInstalled, measure, runOnce, scratchFile } from '../measure.js';
import { agree, compare, header, section, withinMemory } from '../report.js';
import { netText, randomFlat, verilogText, type Workload, workloadOf } from '../workloads.js';

export function scale(corpus: string | undefined): void {
  section('Size');
  header();
  const workloads = [100_000, 1_000_000].map((gates) => workloadOf(randomFlat(gates)));
  const ours = ({ argv }: Workload, file = argv[0]): string[] =>
    circuit('check', ...argv.with(0, file), '--level', 'basic');
  const [small, large] = workloads;
  const [asNet, asVerilog] = [scratchFile('large.net', netText(large)), scratchFile('large.v', verilogText(large))];
  const abc = isInstalled('berkeley-abc') ? [['berkeley-abc', '-c', `read_bench ${large.file}`]] : [];
  const [tenth, bench, net, verilog, peer] = measure(
    3,
    ours(small),
    ours(large),
    ours(large, asNet),
    ours(large, asVerilog),
    ...abc,
  );
  compare('1,000,000 gates of .bench, basic', bench, '100,000 gates', tenth, 12);
  if (peer) compare('', bench, "ABC's read_bench", peer, 1);
  withinMemory('', bench, peer?.megabytes ? Math.floor(0.8 * peer.megabytes) : 1024);
  for (const [format, result] of Object.entries({ '.net': net, Verilog: verilog })) {
    compare(`the same as ${format}`, result, '.bench', bench, 2);
    withinMemory('', result, 1024);
    agree(
      `${format} fixes the same signals`,
      /basic fixes .*/.exec(result.output)[0] === /basic fixes .*/.exec(bench.output)[0],
    );
  }
  const smallNet = small.argv.with(0, scratchFile('small.net', netText(small)));
  withinMemory('100,000 gates of .net, both levels', runOnce(circuit('check', ...smallNet)), 500);

  const [atLimit, pastLimit] = [MAX_GATES, 2.25 * MAX_GATES].map((gates) => {
    const lines = Array.from({ length: gates }, (_, i) => `n${i + 1} = NOT(n${i})`);
    return circuit('check', scratchFile(`${gates}.bench`, `INPUT(n0)\n${lines.join('\n')}`), '--level', 'basic');
  });
  compare('refusing 9,000,000 gates', runOnce(pastLimit, 2), 'checking 4,000,000', runOnce(atLimit), 0.25);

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
