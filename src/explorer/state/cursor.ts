import { recent } from '../../base/caches.js';
import type { Signal } from '../../netlist/module.js';
import { isUnrolled } from '../../netlist/timeline.js';
import { rowInCycle } from '../../render/signal-rows.js';
import type { ListRow } from './signal-list.js';
import { type State, selectedRow, viewIn } from './state.js';

/** A row with the view's names and signals, in the cycle of the cursor. */
export function rowAtCursor(state: State, row: ListRow): ListRow {
  const view = viewIn(state);
  return isUnrolled(view) ? rowInCycle(row, state.cycle, view.time) : row;
}

/** The same object for as long as the cursor stays, so that what is worked out for it can be kept. */
export function selection(state: State): ListRow {
  const kept = selections(selectedRow(state), state.cycle, viewIn(state));
  kept.row ??= rowAtCursor(state, selectedRow(state));
  return kept.row;
}

const selections = recent(2, (..._dependencies: unknown[]): { row?: ListRow } => ({}));

/** From a test of the view's signals, one of whether a row's signal passes it in any cycle. */
export function inSomeCycle(state: State, test: (signal: Signal) => boolean): (signal: Signal) => boolean {
  const view = viewIn(state);
  return isUnrolled(view) ? (signal) => view.time.frames.some((frame) => test(frame[signal])) : test;
}
