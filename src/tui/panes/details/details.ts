import { DETAILS, type Detail, type Size, type State } from '../../../explorer/state/state.js';
import { toned } from '../../../render/lines.js';
import { type Content, type ScrollingPage, scrolled } from '../content.js';
import { layoutOf } from '../layout.js';
import { rulesPage, tablePage } from './gate.js';
import { stepsPage } from './steps.js';
import { whyPage } from './why.js';

export function detailPage(state: State, detail: Detail, room: Size): ScrollingPage {
  if (detail === 'table') return tablePage(state, room.width);
  if (detail === 'rules') return rulesPage(state, room.width);
  return state.step === undefined ? whyPage(state, room.width) : stepsPage(state, state.step, room);
}

/** Details that share a place are titled as tabs. */
export function detailPane(state: State, detail: Detail, room: Size): Content {
  const titles = { why: state.step === undefined ? 'Why' : 'Steps', table: 'Table', rules: 'Rules' };
  const tabs = DETAILS.map((tab) => (tab === detail ? `[${titles[tab]}]` : toned('faint', ` ${titles[tab]} `)));
  const isShared = DETAILS.some((other) => !layoutOf(state)[other]);
  const scroll = state.focus === detail ? state.scroll : 0;
  return scrolled(detailPage(state, detail, room), isShared ? tabs : titles[detail], scroll, room.height);
}
