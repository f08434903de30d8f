import { clamp } from '../../base/lists.js';
import {
  DETAILS,
  type Detail,
  type Menu,
  PANES,
  type PaneName,
  type Size,
  type State,
  viewIn,
} from '../../explorer/state/state.js';
import { alignTable, type Line, toned } from '../../render/lines.js';
import { header, statusLine } from './bars.js';
import { type Content, pageOf, type ScrollingPage, scrolled } from './content.js';
import { rulesPage, tablePage } from './details/gate.js';
import { stepsPage, whyPage } from './details/why.js';
import { fit, highlighted } from './fit.js';
import { helpBar, helpPage } from './help.js';
import { bodyOf, inside, layoutOf, popupOf, type Rectangle } from './layout.js';
import { signalsPane } from './list/signals.js';
import { MARKS } from './notation.js';
import { wiresPane } from './wires.js';

export interface Panel extends Rectangle, Content {
  readonly name: string;
  readonly hasFocus: boolean;
  /** Whether it lies over the others. */
  readonly isPopup: boolean;
}

/** All that is to be drawn, as data. */
interface ScreenContent {
  readonly header: Line;
  readonly body: Size;
  readonly panels: readonly Panel[];
  readonly status: Line;
  readonly help: Line;
}

export function screenOf(state: State): ScreenContent {
  const layout = layoutOf(state);
  const menu = state.dialog?.kind === 'prompt' ? undefined : state.dialog;
  const panels = PANES.flatMap((name): Panel | [] => {
    const place = layout[name];
    const hasFocus = name === state.focus && !menu;
    return place ? { ...place, ...contentOf(name, state, inside(place)), name, hasFocus, isPopup: false } : [];
  });
  if (menu) panels.push(popup(menu, state));
  return { header: header(state), body: bodyOf(state), panels, status: statusLine(state), help: helpBar(state) };
}

function contentOf(name: PaneName, state: State, room: Size): Content {
  if (name === 'signals') return signalsPane(state, room);
  return name === 'wires' ? wiresPane(state, room) : detailPane(state, name, room);
}

function popup({ kind, line }: Menu, state: State): Panel {
  const place = popupOf(state, kind);
  const room = inside(place);
  const content =
    kind === 'logics'
      ? logicsPane(state, line, room)
      : scrolled(helpPage(state, room.width), 'Keys', line, room.height);
  return { ...place, ...content, name: kind, hasFocus: true, isPopup: true };
}

export function detailPage(state: State, detail: Detail, room: Size): ScrollingPage {
  if (detail === 'table') return tablePage(state, room.width);
  if (detail === 'rules') return rulesPage(state, room.width);
  return state.step === undefined ? whyPage(state, room.width) : stepsPage(state, state.step, room);
}

/** Details that share a place are titled as tabs. */
function detailPane(state: State, detail: Detail, room: Size): Content {
  const titles = { why: state.step === undefined ? 'Why' : 'Steps', table: 'Table', rules: 'Rules' };
  const tabs = DETAILS.map((tab) => (tab === detail ? `[${titles[tab]}]` : toned('faint', ` ${titles[tab]} `)));
  const isShared = DETAILS.some((other) => !layoutOf(state)[other]);
  const scroll = state.focus === detail ? state.scroll : 0;
  return scrolled(detailPage(state, detail, room), isShared ? tabs : titles[detail], scroll, room.height);
}

function logicsPane(state: State, cursor: number, { width, height }: Size): Content {
  const rows = state.workspace.logics.map(({ name, alphabet, summary }, i) => [
    `${i === cursor ? MARKS.cursor : ' '} ${name}${name === viewIn(state).logic.name ? ' ✓' : ''}`,
    toned('given', alphabet.values.join(' ')),
    toned('faint', summary ?? ''),
  ]);
  const lines = alignTable(rows).map((line, i) => {
    const fitted = fit(line.slice(0, -1), width);
    return i === cursor ? highlighted(fitted) : fitted;
  });
  return scrolled(pageOf(lines), 'Logic', clamp(cursor - (height >> 1), 0, lines.length), height);
}
