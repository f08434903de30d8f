import type { Signal } from '../../../netlist/module.js';
import type { ScanCircuit } from '../scan-circuit.js';
import { spelled, type VerilogNames } from './verilog-names.js';
import { concatenation, portGroups } from './verilog-netlist.js';

/** How a testbench meets the ports of a design. Its own nets are the vectors `in`, `out` and `tied`. */
export interface PortWiring {
  readonly connections: readonly string[];
  /** The value of each pin that is in no pattern. Each has its own net, so that forcing one clock moves nothing else. */
  readonly tied: string;
  /** Where each output port is seen, with the signal of the pin-level netlist that is there. */
  readonly outputs: readonly { readonly name: string; readonly net: string; readonly signal: Signal }[];
}

/** The two sides of a bidirectional port are one port of a Verilog netlist. */
export function portWiringOf({ pinLevel, inputs }: ScanCircuit, names: VerilogNames): PortWiring {
  const { top, logic } = pinLevel.original;
  const { ports } = pinLevel.netlist.top;
  const columns = new Map(inputs.map(({ signal }, column) => [signal, column]));
  const inputsByName = new Map(ports.flatMap((port) => (port.direction === 'in' ? [[port.name, port]] : [])));
  const outside = new Map(ports.flatMap(({ pad }, port) => (names.isNative && pad !== undefined ? [[pad, port]] : [])));
  let tied = '';
  const nets: string[] = [];
  const outputs: PortWiring['outputs'][number][] = [];
  for (const { name, direction, signal, supply } of ports) {
    if (direction === 'in') {
      nets.push(columns.has(signal) ? `in[${columns.get(signal)}]` : `tied[${tied.length}]`);
      if (!columns.has(signal)) tied += supply === logic.trueValue ? '1' : '0';
      continue;
    }
    const namesake = inputsByName.get(name);
    const own = outside.has(name) ? nets[outside.get(name) as number] : `out[${outputs.length}]`;
    const net = namesake ? `dut.${spelled(names.reference(name, top))}` : own;
    nets.push(net);
    outputs.push({ name, net, signal: namesake?.signal ?? signal });
  }

  const joined = (bits: readonly number[]): string =>
    bits.length > 0 ? concatenation(bits.map((port) => nets[port])) : '';
  if (!top.verilog) {
    const inner = new Set(outside.values());
    const groups = [...portGroups(top, names)].filter(([, [port]]) => !inner.has(port));
    return { connections: groups.map(([name, bits]) => `.${name}(${joined(bits)})`), tied, outputs };
  }
  // The model has a port for each bit of the header, in order, and one more for the outside of a bidirectional one.
  const pins = [...ports.keys()].filter((port) => ports[port].pad === undefined);
  const { header } = top.verilog;
  const isByName = header.every(({ name }) => name !== undefined);
  let next = 0;
  const connections = header.map(({ name = '', bits }) => {
    const wires = joined(bits.map(() => pins[next++]));
    return isByName ? `.${names.identifier(name, top)}(${wires})` : wires;
  });
  return { connections, tied, outputs };
}
