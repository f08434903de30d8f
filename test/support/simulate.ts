import { graphOf } from '../../src/netlist/graph.js';
import { Names } from '../../src/netlist/naming/names.js';
import { portsOf } from '../../src/netlist/netlist.js';

/** Evaluates a netlist without loops, given a value for each source by name. Returns how to look up a value. */
export function simulate(netlist, sources: Record<string, string>) {
  const { alphabet } = netlist.logic;
  const names = Names.of(netlist);
  const signalOf = (name: string) => {
    const signal = names.find(name);
    if (signal === undefined) throw new Error(`there is no signal ${name}`);
    return signal;
  };
  const values = new Int8Array(netlist.alphabets.length).fill(-1);
  for (const [name, value] of Object.entries(sources)) values[signalOf(name)] = alphabet.parse(value);
  for (const cell of graphOf(netlist).order) {
    const inputs = [...netlist.pins.at(cell).subarray(0, -1)].map((signal) => values[signal]);
    if (!inputs.includes(-1)) values[netlist.pins.last(cell)] = netlist.cells.relation(cell).evaluate(inputs);
  }
  /** A question mark stands for a signal that depends on a source with no value. */
  return (signal: string | number) =>
    alphabet.values[values[typeof signal === 'string' ? signalOf(signal) : signal]] ?? '?';
}

export function portNames(netlist, direction: 'in' | 'out'): string[] {
  return portsOf(netlist, direction).map(({ name }) => name);
}

/** The outputs for a string with a character for each input, both in the order of the ports. */
export function outputsFor(netlist, inputs: string) {
  const values = Object.fromEntries(portNames(netlist, 'in').map((name, index) => [name, inputs[index]]));
  return portNames(netlist, 'out').map(simulate(netlist, values)).join('');
}

/** The outputs for each tuple of 0 and 1, counting up with the first input highest, split by spaces. */
export function truthTable(netlist) {
  const width = portNames(netlist, 'in').length;
  return Array.from({ length: 2 ** width }, (_, row) => outputsFor(netlist, row.toString(2).padStart(width, '0'))).join(
    ' ',
  );
}

/** The next state of each flip-flop by the name of its output. */
export function nextStates(netlist, sources: Record<string, string>) {
  const valueAt = simulate(netlist, sources);
  return Object.fromEntries(netlist.registers.map(({ d, q }) => [Names.of(netlist).name(q), valueAt(d)]));
}
