import { clamp } from '../../base/lists.js';
import type { Menu, PaneName, Size, State } from '../../explorer/state/state.js';
import { sum } from './fit.js';
import { listColumns } from './list/columns.js';

/** A pane's place in the space between the header and the status line, borders included. */
export interface Rectangle extends Size {
  readonly x: number;
  readonly y: number;
}

type PaneLayout = Partial<Record<PaneName, Rectangle>>;

/** The header, the status line and the help bar. */
const BARS = 3;
/** Below this only the focused pane is shown, and from `ROOMY` on all of them are. */
const CRAMPED: Size = { width: 72, height: 18 };
const ROOMY: Size = { width: 136, height: 34 };
/** The details may be narrower when the list has a column for `exact`. */
const LEAST_DETAIL_WIDTH = { usual: 32, exact: 27 };

export function bodyOf({ size }: State): Rectangle {
  return { x: 0, y: 0, width: size.width, height: Math.max(0, size.height - BARS) };
}

/** The room within a pane's border and padding. */
export function inside({ width, height }: Size): Size {
  return { width: Math.max(1, width - 4), height: Math.max(0, height - 2) };
}

export function layoutOf(state: State): PaneLayout {
  const body = bodyOf(state);
  const isAtLeast = ({ width, height }: Size): boolean => state.size.width >= width && state.size.height >= height;
  if (state.isZoomed || !isAtLeast(CRAMPED)) return { [state.focus]: body };
  if (state.showsWaves) return underWaves(state, body, isAtLeast(ROOMY));
  const listWidth = sum(listColumns(state, body.width)) + 4;

  if (isAtLeast(ROOMY)) {
    const [signals, rest] = beside(body, clamp(listWidth, body.width * 0.3, body.width * 0.45));
    const [wires, details] = above(rest, body.height * 0.32);
    const [why, gate] = above(details, details.height * 0.55);
    const [table, rules] = beside(gate, gate.width / 2);
    return { signals, wires, why, table, rules };
  }
  const [upper, wires] = above(body, body.height - clamp(body.height * 0.46, 6, 14));
  const mostListWidth = body.width - LEAST_DETAIL_WIDTH[state.wantsExact ? 'exact' : 'usual'];
  const [signals, detail] = beside(upper, clamp(listWidth, body.width / 2, mostListWidth));
  return { signals, [state.detail]: detail, wires };
}

/** Waves need the whole width. If only one pane fits under them, it is a detail, unless the wires have the focus. */
function underWaves({ focus, detail, size }: State, body: Rectangle, isRoomy: boolean): PaneLayout {
  const [signals, rest] = above(body, body.height * (size.height < ROOMY.height ? 0.55 : 0.45));
  if (size.height < ROOMY.height) return { signals, [focus === 'wires' ? focus : detail]: rest };
  if (!isRoomy) {
    const [wires, details] = above(rest, rest.height * 0.45);
    return { signals, wires, [detail]: details };
  }
  const [left, why] = beside(rest, rest.width * 0.6);
  const [wires, gate] = above(left, left.height * 0.55);
  const [table, rules] = beside(gate, gate.width / 2);
  return { signals, wires, why, table, rules };
}

function beside(whole: Rectangle, share: number): [Rectangle, Rectangle] {
  const width = Math.round(share);
  return [
    { ...whole, width },
    { ...whole, x: whole.x + width, width: whole.width - width },
  ];
}

function above(whole: Rectangle, share: number): [Rectangle, Rectangle] {
  const height = Math.round(share);
  return [
    { ...whole, height },
    { ...whole, y: whole.y + height, height: whole.height - height },
  ];
}

/** The room inside a pane, or the room that it would have alone. */
export function roomOf(state: State, pane: PaneName): Size {
  return inside(layoutOf(state)[pane] ?? bodyOf(state));
}

/** A dialog's place, in the middle of the panes. */
export function popupOf(state: State, kind: Menu['kind']): Rectangle {
  const body = bodyOf(state);
  const width = Math.min(body.width, kind === 'help' ? 90 : 132);
  const height = Math.min(body.height, kind === 'help' ? Infinity : state.workspace.logics.length + 2);
  return { x: (body.width - width) >> 1, y: (body.height - height) >> 1, width, height };
}
