import { groupBy } from '../../../base/caches.js';
import { counted, listed } from '../../../base/words.js';
import { parseBit } from '../../../netlist/buses.js';
import type { NamedSignal, Signal } from '../../../netlist/module.js';
import type { Netlist } from '../../../netlist/netlist.js';
import type { Diagnostic } from '../../../source/diagnostic.js';

export type Sides<T> = readonly [T, T];

export const SIDES = [0, 1] as const;

export function both<T>(make: (side: 0 | 1) => T): Sides<T> {
  return [make(0), make(1)];
}

/** Over time, a name ends in its cycle. */
export interface Timed {
  readonly name: string;
  readonly cycle?: number;
}

/** A signal of each circuit, under the first one's name. */
export interface Pair extends Timed {
  readonly signals: Sides<Signal>;
}

export function pairOf([first, second]: Sides<NamedSignal>): Pair {
  return { name: first.name, cycle: first.timed?.cycle, signals: [first.signal, second.signal] };
}

/** A port, a register or a black box. */
export interface Named {
  readonly name: string;
  readonly aliases?: readonly string[];
}

export interface Pairing<T> {
  readonly pairs: readonly Sides<T>[];
  readonly unpaired: Sides<readonly T[]>;
}

/** Equal names pair first, and then any two that share an alias. A bus of one bit also goes by the bus's name. */
export function pairByName<T extends Named>(lists: Sides<readonly T[]>): Pairing<T> {
  const partners = new Map<T, T>();
  const taken = new Set<T>();
  const pairBy = (namesOf: Sides<(item: T) => readonly string[]>): void => {
    const byName = new Map<string, T>();
    for (const item of lists[1]) if (!taken.has(item)) for (const name of namesOf[1](item)) byName.set(name, item);
    for (const item of lists[0]) {
      const candidates = partners.has(item) ? [] : namesOf[0](item).map((name) => byName.get(name));
      const partner = candidates.find((candidate) => candidate && !taken.has(candidate));
      if (!partner) continue;
      partners.set(item, partner);
      taken.add(partner);
    }
  };
  pairBy(both(() => (item) => [item.name]));
  if (partners.size < lists[0].length) pairBy(both((side) => aliasesIn(lists[side])));
  const pairs = lists[0].flatMap((item) => (partners.has(item) ? [[item, partners.get(item) as T] as const] : []));
  return withUnpaired(lists, pairs);
}

function aliasesIn(items: readonly Named[]): (item: Named) => string[] {
  const namesOf = ({ name, aliases = [] }: Named): string[] => [...new Set([name, ...aliases])];
  const bitsOf = groupBy(items.flatMap(namesOf), (name) => parseBit(name)?.bus);
  return (item) =>
    namesOf(item).flatMap((name) => {
      const bus = parseBit(name)?.bus;
      return bus !== undefined && bitsOf.get(bus)?.length === 1 ? [name, bus] : name;
    });
}

/** `spare` lists the items that may be left out of a list that is longer than the other, the likeliest first. */
export function pairByPosition<T extends Named>(
  lists: Sides<readonly T[]>,
  spare: Sides<readonly T[]> = [[], []],
): Pairing<T> {
  const [first, second] = both((side) => {
    const dropped = new Set(spare[side].slice(0, Math.max(0, lists[side].length - lists[1 - side].length)));
    return lowestBitsFirst(lists[side].filter((item) => !dropped.has(item)));
  });
  const pairs = first.slice(0, second.length).map((item, i): Sides<T> => [item, second[i]]);
  return withUnpaired(lists, pairs);
}

/** Formats list a bus from either end, so each run of its bits is put in one order. */
function lowestBitsFirst<T extends Named>(items: readonly T[]): T[] {
  const bits = items.map(({ name }) => parseBit(name));
  const runs: number[] = [];
  for (const [i, bit] of bits.entries()) runs.push(bit && bit.bus === bits[i - 1]?.bus ? runs[i - 1] : i);
  return [...items.keys()]
    .sort((i, j) => runs[i] - runs[j] || (bits[i]?.index ?? 0) - (bits[j]?.index ?? 0))
    .map((i) => items[i]);
}

function withUnpaired<T>(lists: Sides<readonly T[]>, pairs: readonly Sides<T>[]): Pairing<T> {
  const unpaired = both((side) => {
    const paired = new Set(pairs.map((pair) => pair[side]));
    return lists[side].filter((item) => !paired.has(item));
  });
  return { pairs, unpaired };
}

export function isUneven([first, second]: Sides<readonly unknown[]>): boolean {
  return first.length !== second.length;
}

export function fileOf({ top }: Netlist): string {
  return top.at.source.name;
}

const MAX_NAMES_SHOWN = 20;

/** An error for each circuit that has something with no partner in the other. */
export function unmatched(
  unpaired: Sides<readonly Named[]>,
  what: Sides<string>,
  netlists: Sides<Netlist>,
): Diagnostic[] {
  return SIDES.filter((side) => unpaired[side].length > 0).map((side) => {
    const [here, there] = [netlists[side], netlists[1 - side]].map(fileOf);
    const names = unpaired[side].map(({ name }) => name);
    return {
      message: `${here} has ${counted(unpaired[side].length, ...what)} with no match in ${there}: ${listed(names, 'and', MAX_NAMES_SHOWN)}`,
    };
  });
}
