import { remember } from '../base/remember.js';
import { formatGiven, formatName } from '../formats/givens.js';
import { parseBit } from '../netlist/buses.js';
import type { Given } from '../netlist/given.js';
import { formatRow } from '../report/signal-rows.js';
import { Listing } from './listing.js';
import type { Scenario } from './scenario.js';

/** The givens as items of `--inputs`, with the bits of a bus as one word where a word can say the same. */
export function itemsOf({ model: { netlist }, givens }: Scenario): string[] {
  const listing = Listing.of(netlist);
  const domains = Int32Array.from(netlist.alphabets, ({ full }) => full);
  // A bus's bits come together, by the row of the bus, and every other given stands alone.
  const groups = new Map<number | Given, Given[]>();
  for (const given of givens) {
    const key = listing.rows[listing.indexOf(given.signal)].bus ?? given;
    remember(groups, key, () => []).push(given);
    domains[given.signal] &= given.domain;
  }
  return [...groups].flatMap(([key, group]) => {
    if (typeof key === 'number' && group.length > 1) {
      const row = listing.rows[key];
      const word = formatRow(row, netlist, domains);
      if (!word.includes('*')) return `${formatName(parseBit(row.bits[0].name)?.bus ?? row.name)}=${word}`;
    }
    return group.map((given) => formatGiven(given, netlist.alphabets[given.signal]));
  });
}
