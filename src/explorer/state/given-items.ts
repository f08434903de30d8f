import { groupBy } from '../../base/caches.js';
import { formatGiven, formatName } from '../../formats/inputs/givens.js';
import type { Domain } from '../../logic/domain.js';
import type { Given } from '../../netlist/given.js';
import { untimedName } from '../../netlist/naming/names.js';
import type { Netlist } from '../../netlist/netlist.js';
import { cycleRuns } from '../../netlist/timeline.js';
import { framesOf } from '../../render/components/frames.js';
import { busName, formatRow } from '../../render/signal-rows.js';
import { Listing, type ListRow } from './signal-list.js';

/** The text of an item, given the suffix for its cycles, such as `@2..5`. */
type Item = (cycles: string) => string;

/** Givens as items of `--inputs`. Bits make a word, and cycles a range, where that says the same and is shorter. */
export function itemsOf(givens: readonly Given[], view: Netlist): string[] {
  const { base, cycles, locate } = framesOf(view);
  if (cycles === undefined) return itemsAtOnce(givens, base).map((item) => item(''));
  const byCycle = Array.from({ length: cycles }, (): Given[] => []);
  // A signal that is the same in every cycle is one signal of the view, so only the given knows which cycle was meant.
  for (const given of givens) {
    const untimed = { name: untimedName(given), signal: locate(given.signal).signal, domain: given.domain };
    byCycle[given.timed?.cycle ?? 0].push(untimed);
  }
  const items = byCycle.flatMap((group, cycle) => itemsAtOnce(group, base).map((item) => [item, cycle] as const));
  return cycleRuns(items, (item) => item('')).map(({ thing: item, first, last }) => {
    if (first === last) return item(`@${first}`);
    return item(last < cycles - 1 ? `@${first}..${last}` : first > 0 ? `@${first}..` : '');
  });
}

function itemsAtOnce(givens: readonly Given[], netlist: Netlist): Item[] {
  const listing = Listing.of(netlist);
  const groups = groupBy(givens, (given) => listing.rows[listing.indexOf(given.signal)].bus ?? given);
  return [...groups].flatMap(([bus, group]) => {
    const items = group.map(
      (given): Item =>
        (cycles) =>
          formatGiven({ ...given, name: given.name + cycles }, netlist.alphabets[given.signal]),
    );
    const word = typeof bus === 'number' && group.length > 2 ? asWord(listing.rows[bus], group, netlist) : undefined;
    return word && word('').length < items.map((item) => item('')).join().length ? word : items;
  });
}

/** The givens as one word for the bus. Undefined if a bit is only partly known. */
function asWord(row: ListRow, givens: readonly Given[], netlist: Netlist): Item | undefined {
  const domains: Domain[] = [];
  for (const { signal } of row.bits) domains[signal] = netlist.alphabets[signal].full;
  for (const { signal, domain } of givens) domains[signal] &= domain;
  const word = formatRow(row, netlist, domains);
  return word.includes('*') ? undefined : (cycles) => `${formatName(busName(row) + cycles)}=${word}`;
}
