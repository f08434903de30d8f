import { dataflowOf } from '../../src/netlist/dataflow.js';
import { Names } from '../../src/netlist/names.js';
import { evaluate } from '../../src/simulation/evaluate.js';

/** Plain simulation, with the logic's last value for whatever is not set. Returns a way to read a signal by name. */
export function simulate(netlist, inputs: Record<string, string>) {
  const names = Names.of(netlist);
  const { alphabet } = netlist.logic;
  const values = new Uint8Array(netlist.alphabets.length).fill(alphabet.size - 1);
  for (const [name, value] of Object.entries(inputs)) values[names.find(name)] = alphabet.parse(value);
  evaluate(netlist, dataflowOf(netlist).order, values);
  return (name: string) => alphabet.values[values[names.find(name)]];
}
