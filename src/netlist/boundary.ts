import type { NamedSignal, Port } from './module.js';
import { Names } from './naming/names.js';
import type { Netlist } from './netlist.js';

/** A port of the top, or one side of a cut flip-flop. */
interface BoundaryPort extends Port {
  readonly isFlipFlop: boolean;
}

/** The top's ports and those that cutting the flip-flops adds: inputs first, then outputs, and no name twice. */
export function boundaryOf(netlist: Netlist): BoundaryPort[] {
  const names = Names.of(netlist);
  const ports = netlist.top.ports.map((port) => ({ ...port, isFlipFlop: false }));
  const cut = (direction: 'in' | 'out'): BoundaryPort[] =>
    netlist.registers.map(({ d, q }) => {
      const signal = direction === 'in' ? q : d;
      return { name: names.name(signal), direction, signal, isFlipFlop: true };
    });
  const seen = new Set<string>();
  return [
    ...ports.filter(({ direction }) => direction !== 'out'),
    ...cut('in'),
    ...ports.filter(({ direction }) => direction === 'out'),
    ...cut('out'),
  ].filter(({ name }) => !seen.has(name) && seen.add(name));
}

/** The registers' outputs. */
export function statesOf(netlist: Netlist): NamedSignal[] {
  const names = Names.of(netlist);
  return netlist.registers.map(({ q }) => ({ name: names.address(q), signal: q }));
}
