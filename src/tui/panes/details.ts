import type { Detail, Size, State } from '../state.js';
import { type Content, type Page, scrolled } from './content.js';
import { rulesPage, tablePage } from './gate.js';
import { stepsPage } from './steps.js';
import { whyPage } from './why.js';

export function detailPage(state: State, detail: Detail, room: Size): Page {
  if (detail === 'table') return tablePage(state, room.width);
  if (detail === 'rules') return rulesPage(state, room.width);
  return state.step === undefined ? whyPage(state, room.width) : stepsPage(state, state.step, room);
}

export function detailPane(state: State, detail: Detail, room: Size): Content {
  const page = detailPage(state, detail, room);
  const isSteps = detail === 'why' && state.step !== undefined;
  const name = isSteps ? 'Step' : { why: 'Why', table: 'Table', rules: 'Rules' }[detail];
  const title = page.subject ? `${name}${isSteps ? '' : ' ·'} ${page.subject}` : name;
  const content = scrolled(page, title, state.focus === detail ? state.scroll : 0, room.height);
  // The steps are read back only so far, so their lines have no total.
  return isSteps ? { ...content, footer: '' } : content;
}
