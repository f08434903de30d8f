import { type Menu, PANES, type PaneName, type Size, type State } from '../../explorer/state/state.js';
import type { Line } from '../../render/lines.js';
import { header, statusLine } from './bars.js';
import { type Content, scrolled } from './content.js';
import { detailPane } from './details/details.js';
import { helpBar, helpPage } from './help.js';
import { bodyOf, inside, layoutOf, popupOf, type Rectangle } from './layout.js';
import { signalsPane } from './list/signals.js';
import { logicsPane } from './logics.js';
import { wiresPane } from './wires/wires.js';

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
