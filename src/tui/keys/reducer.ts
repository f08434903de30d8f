import { clamp } from '../../base/lists.js';
import type { OutOfMemoryError } from '../../base/memory.js';
import { refusal } from '../../explorer/actions/change.js';
import { stepTo } from '../../explorer/actions/step.js';
import { shownRows } from '../../explorer/state/filters.js';
import { exactOf } from '../../explorer/state/levels.js';
import { neighbourhoodOf } from '../../explorer/state/neighbourhood.js';
import type { Dialog, Exact, Size, State } from '../../explorer/state/state.js';
import { rulerOf } from '../../explorer/state/waves.js';
import { toned } from '../../render/lines.js';
import type { InputError } from '../../source/diagnostic.js';
import { lastScroll } from '../panes/content.js';
import { helpPage } from '../panes/help.js';
import { inside, popupOf, roomOf } from '../panes/layout.js';
import { waveColumns, zoomWithinBounds } from '../panes/list/waves.js';
import { detailPage } from '../panes/screen.js';
import { bindingFor } from './key-table.js';

export type Action =
  | { readonly type: 'key'; readonly key: string }
  | { readonly type: 'resize'; readonly size: Size }
  /** The clock, while the steps play. */
  | { readonly type: 'tick' }
  | { readonly type: 'exact'; readonly news: Exact }
  | { readonly type: 'exact failed'; readonly error: InputError }
  | { readonly type: 'out of memory'; readonly error: OutOfMemoryError };

/** How many rows of the list stay in view beyond the cursor. */
const LOOKAHEAD = 2;

export function reduce(state: State, action: Action): State {
  const next = state.hasQuit ? state : apply(state, action);
  return next === state ? state : withinBounds(next);
}

function apply(state: State, action: Action): State {
  switch (action.type) {
    case 'key':
      return bindingFor(action.key, state)?.run({ ...state, notice: undefined }, action.key) ?? state;
    case 'resize':
      return { ...state, size: action.size };
    case 'tick':
      return state.isPlaying ? stepTo(state, (state.step ?? 0) + 1) : state;
    case 'exact':
      if (action.news.scenario !== state.scenario) return state;
      return { ...state, exact: { ...exactOf(state), progress: undefined, ...action.news } };
    case 'exact failed':
      return { ...state, wantsExact: false, notice: refusal('exact failed: ', action.error) };
    case 'out of memory': {
      const notice = toned('error', `exact ran out of memory, and is off: ${action.error.message}`);
      return { ...state, wantsExact: false, notice };
    }
  }
}

/** Keeps every cursor on something, and the selection in view. */
function withinBounds(state: State): State {
  const { dialog, zoom } = state;
  const ruler = zoom !== 0 && rulerOf(state);
  return {
    ...state,
    zoom: ruler ? zoomWithinBounds(zoom, ruler, waveColumns(state, roomOf(state, 'signals').width).wave) : 0,
    top: listTop(state),
    stop: state.stop && clamp(state.stop, 0, neighbourhoodOf(state)[state.side].stops.length - 1),
    scroll: state.scroll && clamp(state.scroll, 0, lastDetailScroll(state)),
    dialog: dialog && dialogWithinBounds(dialog, state),
  };
}

function listTop(state: State): number {
  const { indexes, position } = shownRows(state);
  const rows = Math.max(1, roomOf(state, 'signals').height - 1);
  const margin = Math.min(LOOKAHEAD, (rows - 1) >> 1);
  return clamp(clamp(state.top, position + margin + 1 - rows, position - margin), 0, indexes.length - rows);
}

function lastDetailScroll(state: State): number {
  const room = roomOf(state, state.detail);
  return lastScroll(detailPage(state, state.detail, room), room.height);
}

function dialogWithinBounds(dialog: Dialog, state: State): Dialog {
  if (dialog.kind === 'prompt') return dialog;
  const { width, height } = inside(popupOf(state, dialog.kind));
  const last =
    dialog.kind === 'logics' ? state.workspace.logics.length - 1 : lastScroll(helpPage(state, width), height);
  return { ...dialog, line: clamp(dialog.line, 0, last) };
}
