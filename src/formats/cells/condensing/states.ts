import type { Signal } from '../../../netlist/module.js';
import { portsOf } from '../../../netlist/netlist.js';
import type { Control, Register } from '../../../netlist/register.js';
import type { Functions } from './functions.js';

/**
 * The signal that is to be a register's `q`, and whether it has the state or its inverse. An output that only buffers
 * the state is best, since it has the netlist's own name. The rest is for a `canonical` form, to which every
 * description of a cell comes: an output that inverts the state, or else the sense in which inputs at 0 store a 0.
 */
export function stateOf({ d, q }: Register, functions: Functions, isCanonical: boolean): Control {
  const { netlist } = functions;
  const copies = portsOf(netlist, 'out').flatMap(({ signal }) => {
    const source = functions.sourceOf(signal);
    return source?.signal === q ? { signal, isActiveHigh: source.isActiveHigh } : [];
  });
  const buffered = copies.find(({ signal }) => signal === q) ?? copies.find(({ isActiveHigh }) => isActiveHigh);
  if (buffered || !isCanonical || !netlist.logic.gate('not')) return buffered ?? { signal: q, isActiveHigh: true };
  if (copies.length > 0) return copies[0];
  const unused: Signal = netlist.alphabets.length + q;
  return storesOneAtRest(d, q, functions) ? { signal: unused, isActiveHigh: false } : { signal: q, isActiveHigh: true };
}

function storesOneAtRest(d: Signal, q: Signal, functions: Functions): boolean {
  const { alphabet, falseValue, trueValue } = functions.netlist.logic;
  const { inputs, values } = functions.of(d);
  return [falseValue, trueValue].every((state) => {
    const row = inputs.reduce((index, input) => index * alphabet.size + (input === q ? state : falseValue), 0);
    return values[row] === trueValue;
  });
}
