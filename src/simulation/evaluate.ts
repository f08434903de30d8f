import type { Value } from '../logic/domain.js';
import type { Netlist } from '../netlist/netlist.js';

/** A gate's output for one value of each signal. */
export function outputOf({ cells, pins }: Netlist, cell: number, values: ArrayLike<Value>): Value {
  const gate = cells.gate(cell);
  const { size } = gate.alphabet;
  let row = 0;
  for (let pin = pins.starts[cell]; pin < pins.starts[cell + 1] - 1; pin++) row = row * size + values[pins.items[pin]];
  return gate.value(row, gate.inputCount);
}

/** Plain simulation of one assignment: works out each gate's output in turn, in place. */
export function evaluate(netlist: Netlist, gates: ArrayLike<number>, values: Uint8Array): void {
  for (let i = 0; i < gates.length; i++) values[netlist.pins.last(gates[i])] = outputOf(netlist, gates[i], values);
}
