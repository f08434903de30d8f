import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { circuit, isInstalled, measure, scratchFile } from '../measure.js';
import { agree, compare, header, missing, section, withinMemory } from '../report.js';

const RESET_CYCLES = 11;

export function cycles(corpus: string | undefined): void {
  section('Time');
  header();
  const chips = corpus && join(corpus, '../chips');
  if (chips && existsSync(chips)) processorInReset(chips);

  const s38417 = corpus && join(corpus, 'bench/iscas89/s38417.bench');
  const [name, path] = s38417 && existsSync(s38417) ? ['s38417', s38417] : ['a shift register', shiftRegister(10_000)];
  const check = (count: number) =>
    circuit('check', path, '--cycles', `${count}`, '--init', 'zero', '--logic', 'kleene', '--level', 'basic');
  const [short, long] = measure(3, check(10), check(100));
  compare(`${name}, 100 cycles, basic`, long, '10 cycles', short, 12);
  withinMemory('  in 12 times the memory of 10', long, Math.round(12 * (short.megabytes ?? 0)));
}

function processorInReset(chips: string): void {
  const work = `xcheck of picorv32, ${RESET_CYCLES} cycles`;
  if (!isInstalled('iverilog')) {
    missing(work, 'Icarus', 'iverilog');
    return;
  }
  const netlist = join(chips, 'netlists/picorv32.sky130.v');
  const models = ['primitives.v', 'sky130_fd_sc_hd.v'].map((file) => join(chips, 'models/sky130_fd_sc_hd', file));
  const macros = ['-DFUNCTIONAL', '-DUNIT_DELAY=#1'];
  const states = [...readFileSync(netlist, 'utf8').matchAll(/__e?df\w+ (\S+) +\(/g)].map(
    ([, name]) => `dut.${name} .Q`,
  );
  const bench = scratchFile(
    'reset.v',
    `\`timescale 1ns / 1ps
    module reset_bench;
      reg clk = 0;
      picorv32 dut(.clk(clk), .resetn(1'b0));
      initial begin
        repeat (${RESET_CYCLES - 1}) begin #10 clk = 1; #10 clk = 0; end
        #10 $display("%b", {${states.join(',\n')}});
      end
    endmodule`,
  );
  // Icarus stops at a stray word in the vendor's file.
  const mended = scratchFile('sky130.v', readFileSync(models[1], 'utf8').replace(/^`endif \w+$/gm, '`endif'));
  const icarus = ['sh', '-c', 'iverilog -o "$0" "$@" && vvp -n "$0"', `${bench}.vvp`, '-s', 'reset_bench'];
  const xcheck = (...libraries: string[]) =>
    circuit('xcheck', netlist, ...libraries, '--cycles', `${RESET_CYCLES}`, '--inputs', 'resetn=0', '--json');
  const [byModels, byLiberty, theirs] = measure(
    3,
    xcheck(...models.flatMap((model) => ['--lib', model]), ...macros.flatMap((macro) => ['-D', macro.slice(2)])),
    xcheck('--lib', join(chips, 'liberty/sky130_fd_sc_hd__tt_025C_1v80.lib.gz')),
    [...icarus, ...macros, models[0], mended, netlist, bench],
  );
  compare(work, byModels, 'Icarus', theirs, 3);
  compare('  with Liberty for the models', byLiberty, 'Icarus', theirs, 3);
  for (const { output } of [byModels, byLiberty]) {
    const verdicts = Object.values<{ x: string }>(JSON.parse(output).registers).filter(({ x }) => x !== 'undecided');
    agree('each register that is X to Icarus has a verdict', verdicts.length === theirs.output.split('x').length - 1);
  }
}

/** With feedback, so that there is logic in each stage. */
function shiftRegister(length: number): string {
  const stages = Array.from({ length }, (_, i) => `q${i + 1} = dff(xor(q${i}, and(q${length}, q${i >> 1})))`);
  return scratchFile('shift.net', `circuit shift(q0 -> q${length}) {\n${stages.join('\n')}\n}`);
}
