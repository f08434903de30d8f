import { remember } from '../base/remember.js';
import type { Signal } from './module.js';

export interface NamedSignal {
  readonly name: string;
  readonly signal: Signal;
}

export interface BusBit extends NamedSignal {
  readonly index: number;
}

/** The bus and the index in a name such as `a[3]` or `a<3>`. */
export function parseBit(name: string): { bus: string; index: number } | undefined {
  const match = /(?:\[(-?\d{1,9})\]|<(\d{1,9})>)$/.exec(name);
  return match?.index ? { bus: name.slice(0, match.index), index: Number(match[1] ?? match[2]) } : undefined;
}

/** The buses among some names, each with its highest bit first. Bits with a gap between them make no bus. */
export function findBuses(names: Iterable<NamedSignal>, isAscending: (bus: string) => boolean): Map<string, BusBit[]> {
  const buses = new Map<string, BusBit[]>();
  for (const { name, signal } of names) {
    const bit = parseBit(name);
    if (bit) remember(buses, bit.bus, () => []).push({ name, signal, index: bit.index });
  }
  for (const [bus, bits] of buses) {
    bits.sort((a, b) => b.index - a.index);
    if (bits.some(({ index }, i) => index !== bits[0].index - i)) buses.delete(bus);
    else if (isAscending(bus)) bits.reverse();
  }
  return buses;
}
