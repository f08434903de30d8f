import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { scratch } from '../support/cli.js';
import { portNames } from '../support/simulate.js';

/** Seeded strings with one of some characters for each input. A character that is listed twice comes twice as often. */
export function vectorsFor(netlist, characters: string, count: number) {
  const length = portNames(netlist, 'in').length;
  const vector = fc.string({ unit: fc.constantFrom(...characters), minLength: length, maxLength: length });
  return fc.sample(vector, { numRuns: count, unbiased: true });
}

/** What Icarus gives on the outputs of a netlist's top for each vector. `files` are the sources of that netlist. */
export function icarusOutputs(netlist, files: string[], vectors: string[]) {
  const { name, ports } = netlist.top;
  const [inputs, outputs] = [portNames(netlist, 'in'), portNames(netlist, 'out')];
  const pins = new Map<string, string[]>();
  for (const port of ports) {
    const bus = port.name.replace(/\[\d+\]$/, '');
    const bit = port.direction === 'in' ? `i[${inputs.indexOf(port.name)}]` : `o[${outputs.indexOf(port.name)}]`;
    pins.set(bus, [...(pins.get(bus) ?? []), bit]);
  }
  const path = scratch({
    'bench.v': `module peer_bench;
      reg [0:${inputs.length - 1}] i;
      wire [0:${outputs.length - 1}] o;
      \\${name} top(${[...pins].map(([pin, bits]) => `.${pin}({${bits}})`)});
      initial begin
        ${vectors.map((vector) => `i = ${vector.length}'b${vector}; #100 $display("%b", o);`).join('\n')}
      end
    endmodule`,
  });
  execFileSync('iverilog', ['-s', 'peer_bench', '-o', path('bench'), path('bench.v'), ...files]);
  return execFileSync('vvp', ['-n', path('bench')], { encoding: 'utf8' })
    .trim()
    .split('\n');
}
