import { remember } from '../base/remember.js';
import { parseBit } from '../netlist/buses.js';

/** Things whose names differ only in their indexes, as the bits of a bus or of a memory do. */
export interface BusGroup<T> {
  /** `count[3:0]`, `count[7:6,2]`, or `memory[*][*]`. */
  readonly name: string;
  /** Highest bit first. */
  readonly members: readonly T[];
}

const MAX_RUNS = 4;

/** The groups come in the order of their first members. */
export function groupByBus<T>(things: readonly T[], nameOf: (thing: T) => string): BusGroup<T>[] {
  const groups = new Map<string, T[]>();
  for (const thing of things) remember(groups, nameOf(thing).replace(/\[-?\d+\]|<\d+>/g, '[*]'), () => []).push(thing);
  return Array.from(groups, ([pattern, members]) => {
    if (members.every((member) => nameOf(member) === nameOf(members[0]))) return { name: nameOf(members[0]), members };
    const bitOf = (member: T) => parseBit(nameOf(member));
    const bus = bitOf(members[0])?.bus;
    if (bus === undefined || members.some((member) => bitOf(member)?.bus !== bus)) return { name: pattern, members };
    const indexOf = (member: T): number => bitOf(member)?.index as number;
    members.sort((a, b) => indexOf(b) - indexOf(a));
    const runs = runsOf([...new Set(members.map(indexOf))]);
    return { name: `${bus}[${runs.length > MAX_RUNS ? '*' : runs.join()}]`, members };
  });
}

function runsOf(descending: readonly number[]): string[] {
  const highs = descending.filter((index, i) => descending[i - 1] !== index + 1);
  const lows = descending.filter((index, i) => descending[i + 1] !== index - 1);
  return highs.map((high, run) => (high === lows[run] ? `${high}` : `${high}:${lows[run]}`));
}
