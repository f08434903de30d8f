import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { scratch } from '../support/cli.js';

const SUPPLIES = { VPWR: '1', VDD: '1', VGND: '0', VSS: '0' };

/** What Icarus gives on some nets of a module in each cycle. `inputs` has the values by names such as `a[1]@3`. */
export function icarusCycles({ files, top, ports, clock, define = [], inputs, cycles, watched }) {
  const driven = ports.filter(({ name }) => `${name}@0` in inputs).map(({ name }) => name);
  const pins = new Map([[clock, ['clock']]]);
  for (const { name } of ports) {
    const bus = name.replace(/\[\d+\]$/, '');
    if (name in SUPPLIES) pins.set(name, [`level${SUPPLIES[name]}`]);
    else if (driven.includes(name)) pins.set(bus, [...(pins.get(bus) ?? []), `i[${driven.indexOf(name)}]`]);
  }
  // Synthesis leaves many a bit as a net of its own, with the index in its escaped name.
  const escaped = new Set(files.flatMap((file) => readFileSync(file, 'utf8').match(/(?<=\\)\S+/g) ?? []));
  const pathOf = (name: string) => `top.\\${escaped.has(name) ? `${name} ` : name.replace(/(\[\d+\])?$/, ' $1')}`;
  const shown = watched.map((name) => `$write("%b", ${pathOf(name)});`).join('\n');
  const steps = Array.from({ length: cycles }, (_, cycle) => {
    const vector = driven.map((name) => inputs[`${name}@${cycle}`]).join('');
    return `i = ${driven.length}'b${vector}; #10 show; clock = 1; #10 clock = 0; #10;`;
  });
  const path = scratch({
    'bench.v': `\`timescale 1ns / 1ps
    module peer_bench;
      reg clock = 0;
      reg [0:${driven.length - 1}] i;
      wire level0 = 0, level1 = 1;
      \\${top} top(${[...pins].map(([pin, bits]) => `.\\${pin} (${bits.length > 1 ? `{${bits}}` : bits})`)});
      task show; begin ${shown} $display; end endtask
      initial begin ${steps.join('\n')} end
    endmodule`,
  });
  const macros = define.map((macro) => `-D${macro}`);
  execFileSync('iverilog', ['-s', 'peer_bench', ...macros, '-o', path('bench'), path('bench.v'), ...files], {
    stdio: 'pipe',
  });
  return execFileSync('vvp', ['-n', path('bench')], { encoding: 'utf8' })
    .trim()
    .replaceAll('z', 'x')
    .split('\n');
}
