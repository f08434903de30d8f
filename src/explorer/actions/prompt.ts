import { InputError } from '../../source/diagnostic.js';
import { readItems, withGivens } from '../state/scenario.js';
import { type Prompt, type State, selection } from '../state/state.js';
import { change, refusal } from './change.js';
import { focusOn, searchFor, selectRow } from './select.js';
import { goTo, readTime } from './time.js';

export function openPrompt(state: State, purpose: Prompt['purpose'], text = ''): State {
  return editPrompt({ ...state, dialog: { kind: 'prompt', purpose, text, from: state.selected } }, () => text);
}

/** A search narrows the list as it is typed. */
export function editPrompt(state: State, edit: (text: string) => string): State {
  const { dialog } = state;
  if (dialog?.kind !== 'prompt') return state;
  const text = edit(dialog.text);
  const edited = { ...state, dialog: { ...dialog, text } };
  return dialog.purpose === 'search' ? searchFor(focusOn(edited, 'signals'), text) : edited;
}

export function cancelPrompt(state: State): State {
  const { dialog } = state;
  if (dialog?.kind !== 'prompt') return state;
  const erased = editPrompt(state, () => '');
  return { ...selectRow(erased, dialog.from), dialog: undefined };
}

/** Text that cannot be parsed leaves the prompt open, to be corrected. */
export function submitPrompt(state: State): State {
  const { dialog, scenario } = state;
  const closed = { ...state, dialog: undefined };
  if (dialog?.kind !== 'prompt' || dialog.purpose === 'search' || dialog.text.trim() === '') return closed;
  try {
    if (dialog.purpose === 'time') return goTo(closed, readTime(state, dialog.text.trim()));
    const items = dialog.purpose === 'items' ? dialog.text : itemFor(state, dialog.text);
    return change(closed, withGivens(scenario, readItems(items, scenario.model)));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ...state, notice: refusal('', error) };
  }
}

/** What is typed for the selection, as an item of `--inputs`. A set may be typed as the list shows it: `{0,u}`. */
function itemFor(state: State, text: string): string {
  const { name, bits } = selection(state);
  const [, negation, values] = /^\s*(!=?|≠)?\s*\{?(.*?)\}?\s*$/.exec(text) ?? [];
  const target = JSON.stringify(bits.length > 1 ? name : bits[0].name);
  return `${target}${negation ? '!=' : '='}${values.replaceAll(',', '/')}`;
}
