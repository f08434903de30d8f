import { listed, quoted } from '../../base/words.js';
import type { Signal } from '../../netlist/module.js';
import { Names } from '../../netlist/naming/names.js';
import { type Netlist, portsOf } from '../../netlist/netlist.js';
import { rolesOf } from '../../netlist/views/unroll/roles.js';
import { sourceOf } from '../../source/decode.js';
import { InputError } from '../../source/diagnostic.js';
import type { Source } from '../../source/source.js';
import { readSignals } from './signals.js';

/** The signals that a user names as clocks: inputs, or others that nothing drives. `none` stands for no signal. */
export function readClocks(sources: readonly Source[], netlist: Netlist): Signal[] {
  const names = Names.of(netlist);
  const free = new Set(rolesOf(netlist).inputs);
  const namesIn = ({ text }: Source): string[] =>
    names.find(text) === undefined ? text.split(',').map((name) => name.trim()) : [text];
  const clocks = sources
    .flatMap((source) => namesIn(source).map((text) => sourceOf(source.name, text)))
    .filter(({ text }) => text !== 'none' || names.find(text) !== undefined)
    .flatMap((source) => {
      const { text } = source;
      const at = source.at(0, text.length);
      return readSignals(text, netlist, at).map(({ name, signal }) => {
        if (free.has(signal) && netlist.alphabets[signal] === netlist.logic.alphabet) return signal;
        const inputs = portsOf(netlist, 'in').map((port) => port.name);
        const hint = `name the input that it comes from${inputs.length > 0 ? `: ${listed(inputs, 'or')}` : ''}`;
        throw new InputError({ message: `${quoted(name)} is not an input, so it cannot be the clock`, at, hint });
      });
    });
  return [...new Set(clocks)];
}
