import { type Line, type Span, spansOf, toned } from '../report/lines.js';
import { clip, clipName, fit, repeat, spread } from './fit.js';
import { bodyOf, inside, layoutOf, popupOf, type Rectangle } from './layout.js';
import { header, statusLine } from './panes/bars.js';
import { type Content, scrolled } from './panes/content.js';
import { detailPane } from './panes/details.js';
import { helpBar, helpPage } from './panes/help.js';
import { logicsPane } from './panes/logics.js';
import { signalsPane } from './panes/signals.js';
import { wiresPane } from './panes/wires.js';
import { PANES, type PaneName, type Size, type State } from './state.js';

/** Lines that fill a rectangle exactly. */
export interface Panel extends Rectangle {
  readonly name: string;
  readonly lines: readonly Line[];
}

export interface Screen {
  readonly header: Line;
  readonly body: Size;
  /** Later ones lie over earlier ones. */
  readonly panels: readonly Panel[];
  readonly status: Line;
  readonly help: Line;
}

export function screenOf(state: State): Screen {
  const layout = layoutOf(state);
  const { dialog, focus } = state;
  const hasPopup = dialog !== undefined && dialog.kind !== 'prompt';
  const panels = PANES.flatMap((name) => {
    const place = layout[name];
    return place ? framed(name, place, contentOf(name, state, inside(place)), name === focus && !hasPopup) : [];
  });
  if (hasPopup) {
    const place = popupOf(state, dialog.kind);
    const room = inside(place);
    const content =
      dialog.kind === 'logics'
        ? logicsPane(state, dialog.line, room)
        : scrolled(helpPage(state, room.width), 'Keys', dialog.line, room.height);
    panels.push(framed(dialog.kind, place, content, true));
  }
  return { header: header(state), body: bodyOf(state), panels, status: statusLine(state), help: helpBar(state) };
}

function contentOf(name: PaneName, state: State, room: Size): Content {
  if (name === 'signals') return signalsPane(state, room);
  return name === 'wires' ? wiresPane(state, room) : detailPane(state, name, room);
}

/** The pane with the focus has a heavy border. */
function framed(name: string, place: Rectangle, { title, lines, footer }: Content, hasFocus: boolean): Panel {
  const { width, height } = inside(place);
  const border = [...(hasFocus ? '┏┓┗┛━┃' : '╭╮╰╯─│')].map((piece) => toned(hasFocus ? 'focus' : 'faint', piece));
  const [topLeft, topRight, bottomLeft, bottomRight, flat, wall] = border;
  const inset = (text: Line): Span[] => [' ', ...clip(text, width - 2), ' '];
  const top = fit(
    inset(spansOf(title).map((span) => (hasFocus && typeof span === 'string' ? toned('strong', span) : span))),
    width,
    flat,
  );
  const bottom = footer
    ? spread('', inset(toned('faint', clipName(footer, width - 2))), width, flat)
    : [repeat(flat, width)];
  const rows = Array.from({ length: height }, (_, i) => [wall, ' ', ...fit(lines[i] ?? '', width), ' ', wall]);
  const all = [[topLeft, flat, ...top, flat, topRight], ...rows, [bottomLeft, flat, ...bottom, flat, bottomRight]];
  return { ...place, name, lines: all.slice(0, place.height) };
}
