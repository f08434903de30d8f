// The explorer's model, with no tie to any display. `State` is immutable: the functions in actions/ return a new one,
// and those in state/ derive what is shown. Derived values are cached by the identity of their arguments (`recent`), so
// an action must keep the same object for whatever it does not change. Undo is a stack of scenarios.

import { recent } from '../../base/caches.js';
import type { Explanation } from '../../deduction/explain/explain.js';
import type { LevelResult } from '../../deduction/levels.js';
import type { Alphabet } from '../../logic/alphabet.js';
import type { NamedSignal, Signal } from '../../netlist/module.js';
import type { Netlist, Scope } from '../../netlist/netlist.js';
import { isUnrolled } from '../../netlist/timeline.js';
import { type Frames, framesOf } from '../../render/components/frames.js';
import type { Line } from '../../render/lines.js';
import { rowInCycle } from '../../render/signal-rows.js';
import type { Scenario, Workspace } from './scenario.js';
import { Listing, type ListRow } from './signal-list.js';

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** The panes of text about the selection. On a small screen they share one place. */
export const DETAILS = ['why', 'table', 'rules'] as const;
export type Detail = (typeof DETAILS)[number];

export const PANES = ['signals', 'wires', ...DETAILS] as const;
export type PaneName = (typeof PANES)[number];

export const FILTERS = ['all', 'ports', 'differences', 'changed', 'given'] as const;
export type Filter = (typeof FILTERS)[number];

export type Side = 'drivers' | 'readers';

export interface Prompt {
  readonly kind: 'prompt';
  readonly purpose: 'value' | 'items' | 'search' | 'time';
  readonly text: string;
  /** The row to go back to if it is cancelled. */
  readonly from: number;
}

export interface Menu {
  readonly kind: 'logics' | 'help';
  /** The cursor among the logics, or the first line of the help. */
  readonly line: number;
}

/** A dialog takes all keys until it is closed. */
export type Dialog = Prompt | Menu;

/** What the search at `exact` has reported of one scenario. */
export interface Exact {
  readonly scenario: Scenario;
  readonly progress?: string;
  readonly result?: LevelResult;
  /** The last signals asked about; none for a conflict. There is no explanation if time ran out. */
  readonly why?: { readonly signals: readonly NamedSignal[]; readonly explanation?: Explanation };
}

/** The path of an X in a dump, from where the user asked back to its root. */
export interface TracedPath {
  readonly stops: readonly { readonly row: number; readonly time: number }[];
  /** The stop that has been reached. */
  readonly position: number;
  /** What sort of root it has. */
  readonly kind: string;
}

/** All that the explorer shows follows from this. */
export interface State {
  readonly workspace: Workspace;
  readonly size: Size;

  readonly scenario: Scenario;
  /** For undo and redo, each with the nearest last. */
  readonly past: readonly Scenario[];
  readonly future: readonly Scenario[];
  /** What was on the screen before the last change, undo or redo. */
  readonly previous?: Scenario;
  readonly wantsExact: boolean;
  readonly exact?: Exact;
  /** In step mode, how far propagation has come. */
  readonly step?: number;
  readonly isPlaying: boolean;

  /** An index into the listing, as are the `unfolded` buses. */
  readonly selected: number;
  readonly unfolded: ReadonlySet<number>;
  readonly filter: Filter;
  readonly search: string;
  /** How far the list is scrolled. */
  readonly top: number;

  /** The cursor among the cycles. At one instant it is 0. */
  readonly cycle: number;
  /** Whether the list shows waves, in place of the levels' columns. */
  readonly showsWaves: boolean;
  /** How many times the waves have been doubled in width. */
  readonly zoom: number;
  readonly tracedPath?: TracedPath;

  /** The instance inside which the wires are drawn. */
  readonly scope: Scope;
  /** The cursor among the wires: a side, and one of its stops. */
  readonly side: Side;
  readonly stop: number;
  readonly cameFrom?: Signal;

  readonly focus: PaneName;
  readonly detail: Detail;
  /** How far the focused detail is scrolled. */
  readonly scroll: number;
  readonly isZoomed: boolean;
  readonly dialog?: Dialog;
  /** Shown until the next key. */
  readonly notice?: Line;
  readonly hasQuit: boolean;
}

/** The view that is analysed. Rows, scopes and parts are those of the netlist as it was read. */
export function viewIn({ scenario }: State): Netlist {
  return scenario.model.netlist;
}

export function framesIn(state: State): Frames {
  return framesOf(viewIn(state));
}

export function listingOf(state: State): Listing {
  return Listing.of(viewIn(state));
}

export function selectedRow(state: State): ListRow {
  return listingOf(state).rows[state.selected];
}

/** For a bus, its highest bit. */
export function selectedSignal(state: State): Signal {
  return selectedRow(state).bits[0].signal;
}

export function selectedAlphabet(state: State): Alphabet {
  return viewIn(state).alphabets[selectedSignal(state)];
}

/** A row with the view's names and signals, in the cycle of the cursor. */
export function rowAtCursor(state: State, row: ListRow): ListRow {
  const view = viewIn(state);
  return isUnrolled(view) ? rowInCycle(row, state.cycle, view.time) : row;
}

/** The selected row at the cursor. It is the same object until the cursor moves, so that caches can key on it. */
export function selection(state: State): ListRow {
  const kept = selections(selectedRow(state), state.cycle, viewIn(state));
  kept.row ??= rowAtCursor(state, selectedRow(state));
  return kept.row;
}

const selections = recent(2, (..._dependencies: unknown[]): { row?: ListRow } => ({}));

/** Turns a test on the view's signals into one on the rows' signals, which holds if any cycle passes. */
export function inSomeCycle(state: State, test: (signal: Signal) => boolean): (signal: Signal) => boolean {
  const view = viewIn(state);
  return isUnrolled(view) ? (signal) => view.time.frames.some((frame) => test(frame[signal])) : test;
}
