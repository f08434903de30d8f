import { scratchFile } from '../measure.js';
import type { Workload } from '../workloads.js';
import type { Peer } from './peer.js';

/** The netlist, with all its inputs on the bus `in` and all its outputs on `out`, first port highest. */
function verilog({ inputs, outputs, gates }: Workload): string {
  const primitive = (type: string): string => (type === 'BUFF' ? 'buf' : type.toLowerCase());
  return [
    `module netlist(input [${inputs.length - 1}:0] in, output [${outputs.length - 1}:0] out);`,
    ...inputs.map((name, i) => `wire ${name} = in[${inputs.length - 1 - i}];`),
    ...gates.map(({ output }) => `wire ${output};`),
    ...gates.map(({ type, output, inputs: pins }) => `${primitive(type)} (${output}, ${pins});`),
    `assign out = {${outputs}};`,
    'endmodule\n',
  ].join('\n');
}

/** A simulator reasons forwards only, so it gets the known inputs, and X for the rest. */
function stimulus({ inputs, given }: Workload): string {
  return inputs.map((name) => given.get(name) ?? 'x').join('');
}

/** Whatever a simulation fixes, we must have fixed too. */
const agrees: Peer['agrees'] = ({ outputs }, output, ours) => {
  const bits = new RegExp(`[01x]{${outputs.length}}`, 'g');
  const word = output.match(bits)?.at(-1) ?? '';
  return /[01]/.test(word) && outputs.every((name, i) => word[i] === 'x' || ours[name].join() === word[i]);
};

export const icarus: Peer = {
  name: 'Icarus Verilog',
  program: 'iverilog',
  debianPackage: 'iverilog',
  agrees,
  command(workload) {
    const bench = `module bench; wire [${workload.outputs.length - 1}:0] out;
      netlist dut(${workload.inputs.length}'b${stimulus(workload)}, out); initial #1 $display("%b", out); endmodule`;
    const file = scratchFile('bench.v', verilog(workload) + bench);
    return ['sh', '-c', 'iverilog -o "$0.vvp" "$0" && vvp "$0.vvp"', file];
  },
};

export const yosys: Peer = {
  name: 'Yosys',
  program: 'yosys',
  debianPackage: 'yosys',
  agrees,
  command(workload) {
    const evaluate = `eval -set-undef -set in ${workload.inputs.length}'b${stimulus(workload)} -show out`;
    return ['yosys', '-Q', '-T', '-p', `read_verilog ${scratchFile('netlist.v', verilog(workload))}; ${evaluate}`];
  },
};
