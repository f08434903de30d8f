import { recent } from '../../base/caches.js';
import { Names } from '../../netlist/naming/names.js';
import { globMatcher } from '../../render/signal-rows.js';
import { inSomeCycle } from './cursor.js';
import { differenceTest, narrowestDomains, touchTest } from './level-columns.js';
import { propagationOf } from './propagation.js';
import { isBus, type Listing, type ListRow } from './signal-list.js';
import { type Filter, framesIn, type Hunt, listingOf, type State, viewIn } from './state.js';

/** The rows in the list, as indexes into the listing, and where the selection is among them. */
interface Shown {
  readonly indexes: readonly number[];
  readonly position: number;
}

/** The selection stays in the list though it does not match, so that neither a change nor a walk loses the cursor. */
export function shownRows(state: State): Shown {
  if (state.hunt) return huntedRows(state, state.hunt);
  const matching = matchingRows(state);
  const position = countBelow(matching, state.selected);
  const isMissing = matching.length > 0 && matching[position] !== state.selected;
  return { indexes: isMissing ? matching.toSpliced(position, 0, state.selected) : matching, position };
}

/** On a hunt: the clocks, and the path from its start down to its root. */
function huntedRows(state: State, { stops }: Hunt): Shown {
  const names = Names.of(framesIn(state).base);
  const clocks = (state.workspace.dump?.clocks ?? []).flatMap((clock) => names.find(clock) ?? []);
  const rows = [...clocks.map((clock) => listingOf(state).indexOf(clock)), ...stops.map(({ row }) => row)];
  const indexes = [...new Set([...rows, state.selected])];
  return { indexes, position: indexes.indexOf(state.selected) };
}

/** The rows that pass the filter and the search. */
export function matchingRows(state: State): readonly number[] {
  const { filter, scenario, previous, search, unfolded } = state;
  const listing = listingOf(state);
  const named = rowsByName(listing, filter, search, unfolded);
  if (!isByValue(filter)) return named;
  const rows = rowsByValue(named, filter, scenario, previous, narrowestDomains(state));
  rows.indexes ??= named.filter(valueTest(state, listing));
  return rows.indexes;
}

function isByValue(filter: Filter): boolean {
  return filter !== 'all' && filter !== 'ports';
}

/** No value enters into this, so a change of one costs no pass over the names. */
const rowsByName = recent(
  1,
  ({ rows }: Listing, filter: Filter, search: string, unfolded: ReadonlySet<number>): number[] => {
    const matches = nameTest(search);
    const isOpen = (bus: number): boolean => unfolded.has(bus) || !matches(rows[bus].name);
    const isListed = (row: ListRow): boolean =>
      isByValue(filter) ? !isBus(row) : row.bus === undefined || isOpen(row.bus);
    const indexes: number[] = [];
    for (const [index, row] of rows.entries()) {
      // A dot leads into a library cell, and a value that was given there must not be hidden.
      if (row.isInner && !search.includes('.') && filter !== 'given') continue;
      if ((row.port || filter !== 'ports') && isListed(row) && matches(row.name)) indexes.push(index);
    }
    return indexes;
  },
);

/** A place for the result, which is good for as long as all that it depends on stays the same. */
const rowsByValue = recent(1, (..._dependencies: unknown[]): { indexes?: number[] } => ({}));

/** Part of a name, in any letter case, or a pattern as for `--show`. */
function nameTest(search: string): (name: string) => boolean {
  if (search === '') return () => true;
  const wanted = search.toLowerCase();
  const matches = /[*?]/.test(wanted) ? globMatcher(wanted) : (name: string): boolean => name.includes(wanted);
  return (name) => matches(name.toLowerCase());
}

function valueTest(state: State, { rows }: Listing): (index: number) => boolean {
  const { given } = propagationOf(state.scenario);
  const { alphabets } = viewIn(state);
  const isGiven = (signal: number): boolean => given[signal] !== alphabets[signal].full;
  const test = state.filter === 'given' ? isGiven : (state.filter === 'changed' ? touchTest : differenceTest)(state);
  const passes = inSomeCycle(state, test);
  return (index) => passes(rows[index].bits[0].signal);
}

function countBelow(rising: readonly number[], bound: number): number {
  let low = 0;
  for (let high = rising.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (rising[middle] < bound) low = middle + 1;
    else high = middle;
  }
  return low;
}
