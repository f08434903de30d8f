import { quoted } from '../../base/words.js';
import { type NamedSignal, parseBit } from '../../netlist/buses.js';
import { Names } from '../../netlist/names.js';
import type { Netlist } from '../../netlist/netlist.js';
import { InputError } from '../../source/diagnostic.js';
import { didYouMean } from '../../source/near-names.js';
import type { Place } from '../../source/source.js';

/** What a user means by a name: one signal, or the bits of a bus or of a slice such as `a[3:0]`, highest first. */
export function readSignals(name: string, netlist: Netlist, at?: Place): NamedSignal[] {
  const names = Names.of(netlist);
  const signal = names.find(name);
  if (signal !== undefined) return [{ name, signal }];
  const [, bus = name, from, to = from] = /^(.+)\[(-?\d+)(?::(-?\d+))?\]$/.exec(name) ?? [];
  const whole = names.findBus(name);
  if (whole) return whole;
  const bits = names.findBus(bus);
  if (!bits) throw new InputError({ message: `unknown signal ${quoted(name)}`, at, hint: suggest(name, names) });

  const [first, last] = [from, to].map((end) => bits.findIndex(({ index }) => index === Number(end)));
  if (first < 0 || last < 0) {
    const hint = `its bits are ${bits[0].index} to ${bits[bits.length - 1].index}`;
    throw new InputError({ message: `${quoted(bus)} has no bit ${first < 0 ? from : to}`, at, hint });
  }
  return first <= last ? bits.slice(first, last + 1) : bits.slice(last, first + 1).reverse();
}

function suggest(name: string, names: Names): string {
  if (name.includes('=')) return 'put a comma between two items';
  const candidates = new Set<string>();
  names.visit((candidate) => candidates.add(candidate).add(parseBit(candidate)?.bus ?? candidate));
  const inner = [...candidates].find((candidate) => candidate.endsWith(`.${name}`));
  if (inner) return `did you mean ${quoted(inner)}?`;
  return didYouMean(name, candidates) ?? 'check --show all lists the signals';
}
