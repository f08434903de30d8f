import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { circuit, isInstalled, measure } from '../measure.js';
import { agree, compare, header, missing, section } from '../report.js';

export function cells(corpus: string | undefined): void {
  const chip = (path: string): string => join(corpus ?? '', '../chips', path);
  const [netlist, liberty] = [chip('netlists/picorv32.sky130.v'), chip('liberty/sky130_fd_sc_hd__tt_025C_1v80.lib.gz')];
  if (!corpus || !existsSync(netlist)) return;
  section('Cell libraries');
  const work = "picorv32 with sky130's Liberty file, both levels";
  if (!isInstalled('yosys')) {
    missing(work, 'Yosys', 'yosys');
    return;
  }
  header();
  const models = ['primitives.v', 'sky130_fd_sc_hd.v'].flatMap((file) => [
    '--lib',
    chip(`models/sky130_fd_sc_hd/${file}`),
  ]);
  const [byLiberty, byModels, peer] = measure(
    5,
    circuit('check', netlist, '--lib', liberty, '--inputs', 'resetn=0'),
    circuit('check', netlist, ...models, '--inputs', 'resetn=0'),
    ['yosys', '-q', '-p', `read_liberty -ignore_miss_func "${liberty}"; read_verilog "${netlist}"`],
  );
  compare(work, byLiberty, 'Yosys, only reading', peer, 1);
  compare("the same with sky130's Verilog models", byModels, 'Liberty', byLiberty);
  const [first, second] = [byLiberty, byModels].map(({ output }) => /basic fixes .*/.exec(output)?.[0]);
  agree('both readings fix the same signals', first !== undefined && first === second);
}
