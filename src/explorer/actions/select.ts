import { clamp } from '../../base/lists.js';
import type { Signal } from '../../netlist/module.js';
import type { Scope } from '../../netlist/netlist.js';
import { matchingRows, shownRows } from '../state/filters.js';
import { isBus } from '../state/signal-list.js';
import { DETAILS, FILTERS, listingOf, PANES, type PaneName, type State, selectedRow } from '../state/state.js';

/** Selects a row, and shows its wires in the outermost scope that has it. */
export function selectRow(state: State, selected: number): State {
  if (selected === state.selected) return state;
  const listing = listingOf(state);
  const scope = listing.homeOf(listing.rows[selected].bits[0].signal);
  return { ...state, selected, scope, stop: 0, scroll: 0, cameFrom: undefined };
}

export function selectSignal(state: State, signal: Signal, scope?: Scope): State {
  const selected = selectRow(state, listingOf(state).indexOf(signal));
  return scope ? { ...selected, scope } : selected;
}

/** Moves whatever has the focus by some lines. The reducer keeps each within its bounds. */
export function moveBy(state: State, lines: number): State {
  const { dialog, focus } = state;
  if (dialog && dialog.kind !== 'prompt') return { ...state, dialog: { ...dialog, line: dialog.line + lines } };
  if (focus === 'wires') return { ...state, stop: state.stop + lines };
  if (focus !== 'signals') return { ...state, scroll: state.scroll + lines };
  const { indexes, position } = shownRows(state);
  return indexes.length > 0 ? selectRow(state, indexes[clamp(position + lines, 0, indexes.length - 1)]) : state;
}

export function focusOn(state: State, focus: PaneName): State {
  return { ...state, focus, detail: DETAILS.find((detail) => detail === focus) ?? state.detail, scroll: 0 };
}

export function focusNext(state: State, direction: number): State {
  return focusOn(state, PANES[(PANES.indexOf(state.focus) + direction + PANES.length) % PANES.length]);
}

/** One step towards the plain view. */
export function back(state: State): State {
  if (state.isZoomed) return { ...state, isZoomed: false };
  if (state.focus !== 'signals') return focusOn(state, 'signals');
  if (state.hunt) return { ...state, hunt: undefined };
  if (state.search !== '') return { ...state, search: '' };
  return state.filter === 'all' ? state : { ...state, filter: 'all' };
}

/** The row of the bus that is selected, or whose bit is. */
export function selectedBus(state: State): number | undefined {
  const row = selectedRow(state);
  return isBus(row) ? state.selected : row.bus;
}

export function toggleBus(state: State): State {
  const bus = selectedBus(state);
  if (bus === undefined) return state;
  const unfolded = new Set(state.unfolded);
  if (unfolded.delete(bus)) return selectRow({ ...state, unfolded }, bus);
  return { ...state, unfolded: unfolded.add(bus) };
}

export function nextFilter(state: State): State {
  const filter = FILTERS[(FILTERS.indexOf(state.filter) + 1) % FILTERS.length];
  const filtered = focusOn({ ...state, filter, hunt: undefined }, 'signals');
  const matching = matchingRows(filtered);
  return matching.length === 0 || matching.includes(state.selected) ? filtered : selectRow(filtered, matching[0]);
}

/** Narrows the list, and selects the very name if it is there, or else the first match. */
export function searchFor(state: State, search: string): State {
  const searched = { ...state, search, hunt: undefined };
  const matching = matchingRows(searched);
  if (search === '' || matching.length === 0) return searched;
  const { rows } = listingOf(state);
  return selectRow(searched, matching.find((index) => rows[index].name === search) ?? matching[0]);
}
