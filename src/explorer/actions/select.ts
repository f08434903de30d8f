import { clamp } from '../../base/lists.js';
import type { Signal } from '../../netlist/module.js';
import { portSignals, type Scope } from '../../netlist/netlist.js';
import { isBus } from '../../render/signal-rows.js';
import { matchingRows, shownRows } from '../state/filters.js';
import { candidateParts, cursorSlice, farScope, neighbourhoodOf } from '../state/neighbourhood.js';
import {
  DETAILS,
  FILTERS,
  framesIn,
  listingOf,
  PANES,
  type PaneName,
  type Side,
  type State,
  selectedRow,
  selectedSignal,
} from '../state/state.js';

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

/** Moves whatever has the focus by some lines. The reducer keeps each cursor within its bounds. */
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
  if (state.tracedPath) return { ...state, tracedPath: undefined };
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
  const filtered = focusOn({ ...state, filter, tracedPath: undefined }, 'signals');
  const matching = matchingRows(filtered);
  return matching.length === 0 || matching.includes(state.selected) ? filtered : selectRow(filtered, matching[0]);
}

/** Narrows the list, and selects the exact name if it is there, or else the first match. */
export function searchFor(state: State, search: string): State {
  const searched = { ...state, search, tracedPath: undefined };
  const matching = matchingRows(searched);
  if (search === '' || matching.length === 0) return searched;
  const { rows } = listingOf(state);
  return selectRow(searched, matching.find((index) => rows[index].name === search) ?? matching[0]);
}

/** Takes the cursor to one side of the signal and, once it is there, along the wire that it points at. */
export function walk(state: State, side: Side): State {
  const isThere = state.focus === 'wires' && state.side === side;
  return isThere ? follow(state) : aim(focusOn(state, 'wires'), side);
}

export function follow(state: State): State {
  const slice = cursorSlice(state);
  if (!slice?.far) return { ...state, notice: 'The wire ends here.' };
  const cycle = state.cycle + (slice.lag ?? 0);
  if (cycle < 0) return { ...state, notice: 'There is no cycle before 0: this is how the register starts.' };
  if (cycle === framesIn(state).cycles) return { ...state, notice: 'This is the last cycle.' };
  return arrive({ ...state, cycle }, slice.far.signal, farScope(slice, state));
}

/** The instance under the cursor, or else the first on the selected signal. */
export function nearestInstance(state: State): Scope | undefined {
  return candidateParts(state).flatMap((part) => (part.kind === 'instance' ? part.scope : []))[0];
}

export function enterInstance(state: State): State {
  const instance = nearestInstance(state);
  return instance ? arrive(state, selectedSignal(state), instance) : state;
}

/** If the selected signal is not a port of the instance, the instance's first output is selected instead. */
export function leaveInstance(state: State): State {
  const { parent, module } = state.scope;
  if (!parent) return state;
  const ports = portSignals(state.scope);
  const output = module.ports.findIndex(({ direction }) => direction === 'out');
  const signal = ports.includes(selectedSignal(state)) ? selectedSignal(state) : ports.at(output);
  return signal === undefined ? state : arrive(state, signal, parent);
}

function arrive(state: State, signal: Signal, scope: Scope): State {
  return { ...selectSignal(state, signal, scope), stop: 0, cameFrom: selectedSignal(state) };
}

/** The cursor starts on the way back, if that lies on this side. */
function aim(state: State, side: Side): State {
  const { slices, stops } = neighbourhoodOf(state)[side];
  const wayBack = stops.findIndex((stop) => slices[stop].far && slices[stop].far.signal === state.cameFrom);
  return { ...state, side, stop: Math.max(0, wayBack) };
}
