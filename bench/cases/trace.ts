import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, renameSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { circuit, isInstalled, measure, scratchFile } from '../measure.js';
import { agree, compare, header, missing, section, withinMemory } from '../report.js';

const [SHORTER, LONGER] = [5000, 50_000];

export function trace(corpus: string | undefined): void {
  section('Tracing an X in picorv32');
  const chips = resolve(corpus ?? '.', '../chips');
  header();
  if (!corpus || !existsSync(chips)) console.log('This needs the chips beside the corpus.');
  else if (!isInstalled('iverilog')) missing('any dump', 'Icarus', 'iverilog');
  else tracePicorv32((path) => join(chips, path));
}

function tracePicorv32(chip: (path: string) => string): void {
  const netlist = chip('netlists/picorv32.sky130.v');
  // Icarus refuses a stray word after one `endif.
  const models = readFileSync(chip('models/sky130_fd_sc_hd/sky130_fd_sc_hd.v'), 'utf8').replace(
    /^`endif \w+/gm,
    '`endif',
  );
  const cells = scratchFile('sky130.v', models);
  const folder = dirname(cells);
  const sources = [chip('models/sky130_fd_sc_hd/primitives.v'), cells, netlist, chip('dumps/picorv32_uninit_reg.tb.v')];
  const script = 'cd "$0" && iverilog -s tb -DFUNCTIONAL -DUNIT_DELAY=#1 "$@" && vvp -n a.out';
  const icarus = (...flags: string[]): string[] => ['sh', '-c', script, folder, ...flags, ...sources];
  const ours = (dump: string, ...argv: string[]): string[] =>
    circuit('trace', netlist, dump, ...argv, '--lib', chip('liberty/sky130_fd_sc_hd__tt_025C_1v80.lib.gz'));

  const [short, simulation] = measure(
    5,
    ours(chip('dumps/picorv32_uninit_reg.vcd'), 'mem_wdata[0]', '--at', '560ns'),
    icarus(),
  );
  compare('a stored bit, 28 cycles in', short, 'Icarus, both steps', simulation, 1);
  agree('the root of the stored bit is x5', short.output.includes('cpuregs[5][0]  power-up'));

  const [shorter, longer] = [SHORTER, LONGER].map((cycles) => {
    const [program, ...argv] = icarus('-DLOOP', '-DFULL', '-DQUIET', `-DCYCLES=${cycles}`);
    execFileSync(program, argv, { stdio: 'ignore' });
    renameSync(join(folder, 'picorv32_uninit_reg.vcd'), join(folder, `${cycles}.vcd`));
    return join(folder, `${cycles}.vcd`);
  });
  const size = (dump: string): string => `${Math.round(statSync(dump).size / 1e6)} MB`;
  const [small, large] = measure(3, ours(shorter, 'cpuregs[5]'), ours(longer, 'cpuregs[5]'));
  agree('x5 is a real X at the end', large.output.includes('32 of 32 signals are X: 32 real'));
  if (isInstalled('vcd2fst')) {
    const [converted] = measure(1, ['vcd2fst', longer, join(folder, 'dump.fst')]);
    compare(`a register at the end of ${size(longer)}`, large, 'vcd2fst', converted, 0.25);
  } else missing('a long dump', 'vcd2fst', 'gtkwave');
  withinMemory(`against 1.5 times that for ${size(shorter)}`, large, Math.round(1.5 * (small.megabytes ?? 0)));
}
