import { groupBy, remember } from '../base/caches.js';
import type { NamedSignal } from './module.js';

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

/** Things whose names differ only in their index, in their given order. */
export interface BusGroup<T> {
  /** `count[3:0]` or `count[7:6,2]`. In brief, also `count[*]` and `memory[*][*]`. */
  readonly name: string;
  readonly members: T[];
}

interface Grouping<T> {
  /** Things of different kinds stay apart. */
  readonly kindOf?: (thing: T) => unknown;
  /** Takes all the words of a memory together, and does not spell out many scattered bits. */
  readonly isBrief?: boolean;
}

const MAX_BRIEF_RUNS = 4;

/** The groups come in the order of their first members. Unlike `findBuses`, this takes any subset of a bus's bits. */
export function groupByBus<T>(
  things: Iterable<T>,
  nameOf: (thing: T) => string,
  { kindOf, isBrief }: Grouping<T> = {},
): BusGroup<T>[] {
  const indexes = isBrief ? /\[-?\d+\]|<\d+>/g : /(?<=.)(?:\[-?\d+\]|<\d+>)$/;
  const patternOf = (thing: T): string => nameOf(thing).replace(indexes, '[*]');
  const groups = groupBy(things, (thing) => `${kindOf?.(thing)} ${patternOf(thing)}`);
  return Array.from(groups.values(), (members) => {
    const names = [...new Set(members.map(nameOf))];
    if (names.length === 1) return { name: names[0], members };
    const bits = names.sort(highestFirst).map(parseBit);
    const bus = bits[0]?.bus;
    if (bus === undefined || bits.some((bit) => bit?.bus !== bus)) return { name: patternOf(members[0]), members };
    const runs = runsOf(bits.map((bit) => bit?.index as number));
    return { name: `${bus}[${isBrief && runs.length > MAX_BRIEF_RUNS ? '*' : runs.join()}]`, members };
  });
}

/** Some names, with the bits of each bus as one slice. */
export function sliceNames(names: Iterable<string>, grouping?: Grouping<string>): string[] {
  return groupByBus(names, (name) => name, grouping).map(({ name }) => name);
}

export function highestFirst(a: string, b: string): number {
  return (parseBit(b)?.index ?? 0) - (parseBit(a)?.index ?? 0);
}

function runsOf(descending: readonly number[]): string[] {
  const highs = descending.filter((index, i) => descending[i - 1] !== index + 1);
  const lows = descending.filter((index, i) => descending[i + 1] !== index - 1);
  return highs.map((high, run) => (high === lows[run] ? `${high}` : `${high}:${lows[run]}`));
}
