import { remember } from '../../base/remember.js';
import { formatGiven, formatName } from '../../formats/inputs/givens.js';
import type { Domain } from '../../logic/domain.js';
import type { Given } from '../../netlist/given.js';
import type { Netlist } from '../../netlist/netlist.js';
import { formatRow } from '../../report/signal-rows.js';
import { busName, Listing, type Row } from './signal-list.js';

/** Givens as items of `--inputs`, with the bits of a bus as one word where that says the same and is shorter. */
export function itemsOf(givens: readonly Given[], netlist: Netlist): string[] {
  const listing = Listing.of(netlist);
  const groups = new Map<number | Given, Given[]>();
  for (const given of givens) {
    const { bus } = listing.rows[listing.indexOf(given.signal)];
    remember(groups, bus ?? given, () => []).push(given);
  }
  return [...groups].flatMap(([bus, group]) => {
    const items = group.map((given) => formatGiven(given, netlist.alphabets[given.signal]));
    const word = typeof bus === 'number' && group.length > 2 ? asWord(listing.rows[bus], group, netlist) : undefined;
    return word && word.length < items.join().length ? word : items;
  });
}

/** None if a bit is only partly known. */
function asWord(row: Row, givens: readonly Given[], netlist: Netlist): string | undefined {
  const domains: Domain[] = [];
  for (const { signal } of row.bits) domains[signal] = netlist.alphabets[signal].full;
  for (const { signal, domain } of givens) domains[signal] &= domain;
  const word = formatRow(row, netlist, domains);
  return word.includes('*') ? undefined : `${formatName(busName(row))}=${word}`;
}
