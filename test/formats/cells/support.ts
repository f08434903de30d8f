import { Names } from '../../../src/netlist/naming/names.js';
import { netlistOf } from '../../support/circuits.js';

export const library = (name: string, text: string) => ({ name, bytes: Buffer.from(text), directory: '.' });

export const inputs = (names: string) => `pin (${names}) { direction : input; }`;

export const output = (name: string, formula: string, more = '') =>
  `pin (${name}) { direction : output; function : "${formula}"; ${more} }`;

/** A Liberty file with one cell, whose body is on line 2. */
export const libertyOf = (body: string, name = 'c') => `library (l) { cell (${name}) {\n${body}\n} }`;

export const cellOf = (body: string, options = {}) => netlistOf(libertyOf(body), { file: 'cells.lib', ...options });

/** Each register, with its controls by name. A `!` marks one that acts when it is low. */
export function registersOf(netlist) {
  const names = Names.of(netlist);
  const spell = ({ signal, isActiveHigh }) => (isActiveHigh ? '' : '!') + names.name(signal);
  return netlist.registers.map(({ kind, q, clock, loads }) => ({
    kind,
    q: names.name(q),
    clock: clock && spell(clock),
    loads: loads.map((load) => `${spell(load)} → ${names.name(load.value)}`),
  }));
}
