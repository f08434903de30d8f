import { recent } from '../../base/caches.js';
import { isGlob } from '../../base/glob.js';
import { partitionPoint } from '../../base/lists.js';
import { Names } from '../../netlist/naming/names.js';
import { globMatcher, isBus } from '../../render/signal-rows.js';
import { differenceTest, narrowestDomains, touchTest } from './levels.js';
import { propagationOf } from './propagation.js';
import type { Listing, ListRow } from './signal-list.js';
import { type Filter, framesIn, inSomeCycle, listingOf, type State, type TracedPath, viewIn } from './state.js';

/** The rows in the list, as indexes into the listing, and where the selection is among them. */
interface Shown {
  readonly indexes: readonly number[];
  readonly position: number;
}

/** The selection stays in the list even if it does not match, so that neither a change nor a walk loses the cursor. */
export function shownRows(state: State): Shown {
  if (state.tracedPath) return tracedRows(state, state.tracedPath);
  const matching = matchingRows(state);
  const position = partitionPoint(matching.length, (i) => matching[i] < state.selected);
  const isMissing = matching.length > 0 && matching[position] !== state.selected;
  return { indexes: isMissing ? matching.toSpliced(position, 0, state.selected) : matching, position };
}

/** While an X is traced: the clocks, and the path from its start down to its root. */
function tracedRows(state: State, { stops }: TracedPath): Shown {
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

/** Depends on no domain, so giving a value costs no pass over the names. */
const rowsByName = recent(
  1,
  ({ rows }: Listing, filter: Filter, search: string, unfolded: ReadonlySet<number>): number[] => {
    const matches = nameTest(search);
    const isOpen = (bus: number): boolean => unfolded.has(bus) || !matches(rows[bus].name);
    const isListed = (row: ListRow): boolean =>
      isByValue(filter) ? !isBus(row) : row.bus === undefined || isOpen(row.bus);
    const indexes: number[] = [];
    for (const [index, row] of rows.entries()) {
      // A library cell's inner signals are listed only by a search with a dot, or by the filter for given values.
      if (row.isInner && !search.includes('.') && filter !== 'given') continue;
      if ((row.port || filter !== 'ports') && isListed(row) && matches(row.name)) indexes.push(index);
    }
    return indexes;
  },
);

/** A cache slot, which is replaced when any dependency changes. */
const rowsByValue = recent(1, (..._dependencies: unknown[]): { indexes?: number[] } => ({}));

/** Part of a name, in any letter case, or a pattern as for `--show`. */
function nameTest(search: string): (name: string) => boolean {
  if (search === '') return () => true;
  const wanted = search.toLowerCase();
  const matches = isGlob(wanted) ? globMatcher(wanted) : (name: string): boolean => name.includes(wanted);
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
