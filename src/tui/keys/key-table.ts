import {
  clear,
  clearAll,
  cycle,
  give,
  redo,
  reopen,
  toggleRules,
  undo,
  undoConflict,
} from '../../explorer/actions/change.js';
import { cancelPrompt, editPrompt, openPrompt, submitPrompt } from '../../explorer/actions/prompt.js';
import {
  back,
  enterInstance,
  focusNext,
  focusOn,
  follow,
  leaveInstance,
  moveBy,
  nearestInstance,
  nextFilter,
  selectedBus,
  toggleBus,
  walk,
} from '../../explorer/actions/select.js';
import { skip, stepBy, togglePlay, toggleSteps } from '../../explorer/actions/step.js';
import { isInConflict } from '../../explorer/state/levels.js';
import { type Detail, type State, selectedAlphabet, selectedRow, viewIn } from '../../explorer/state/state.js';
import { only, type Value } from '../../logic/domain.js';
import { isBus } from '../../render/signal-rows.js';
import { layoutOf, roomOf } from '../panes/layout.js';
import { type KeyBinding, type Mode, valueKeys } from './binding.js';
import { LATER_TIME_BINDINGS, TIME_BINDINGS } from './time-keys.js';

/** More lines than any list has. */
const FAR = 2 ** 30;
const LISTS: readonly Mode[] = ['main', 'logics', 'help'];

const isStepping = (state: State): boolean => state.step !== undefined;
const isWalking = (state: State): boolean => state.focus === 'wires';
const isOnBus = (state: State): boolean => isBus(selectedRow(state));
const close = (state: State): State => ({ ...state, dialog: undefined });
const quit = (state: State): State => ({ ...state, hasQuit: true });

/**
 * Every key: for the reducer, the help bar and the `?` screen. The first binding that applies takes a key, and the
 * help bar shows as many as fit, in this order. No command takes a letter that is a value of Kleene's, Belnap's or
 * Verilog's logic, so undo is not `u`, nor `z`.
 */
export const BINDINGS: readonly KeyBinding[] = [
  { keys: ['enter'], modes: ['prompt'], hint: 'done', run: submitPrompt },
  { keys: ['esc'], modes: ['prompt'], hint: 'cancel', run: cancelPrompt },
  { keys: ['ctrl+u', 'ctrl+w'], modes: ['prompt'], hint: 'erase', run: (state) => editPrompt(state, () => '') },
  { keys: ['backspace'], modes: ['prompt'], run: (state) => editPrompt(state, (text) => text.replace(/.$/u, '')) },
  {
    keys: [],
    modes: ['prompt'],
    takes: (key) => [...key].length === 1,
    run: (state, key) => editPrompt(state, (text) => text + key),
  },
  {
    keys: ['down', 'up'],
    modes: ['prompt', 'logics', 'help'],
    when: ({ dialog }) => dialog?.kind !== 'prompt' || dialog.purpose === 'search',
    label: () => '↑↓',
    hint: 'move',
    run: (state, key) => moveBy(state, key === 'up' ? -1 : 1),
  },
  { keys: ['enter'], modes: ['logics'], hint: 'switch', run: switchLogic },
  { keys: ['esc', 'q', '?', 'L', 'enter'], modes: ['logics', 'help'], hint: 'close', run: close },

  {
    keys: ['esc'],
    when: (state) => !isStepping(state) && isInConflict(state),
    hint: 'undo the conflict',
    help: ['Values', 'in a conflict, go back to before it'],
    run: undoConflict,
  },
  { keys: ['right', 'l'], when: isStepping, hint: 'next', run: (state) => stepBy(state, 1) },
  { keys: ['left', 'h'], when: isStepping, hint: 'back', run: (state) => stepBy(state, -1) },
  { keys: ['p'], when: (state) => state.isPlaying, hint: 'pause', run: togglePlay },
  { keys: ['p'], when: isStepping, hint: 'play', run: togglePlay },
  { keys: ['}'], when: isStepping, hint: 'skip', run: (state) => skip(state, 1) },
  { keys: ['esc'], when: isStepping, hint: 'stop stepping', run: toggleSteps },
  {
    keys: ['enter'],
    when: isWalking,
    hint: 'follow',
    help: ['Moving', 'among the wires, follow the one under the cursor'],
    run: follow,
  },
  { keys: ['i'], when: (state) => isWalking(state) && !!nearestInstance(state), hint: 'in', run: enterInstance },
  { keys: ['o'], when: ({ scope }) => !!scope.parent, hint: 'out', run: leaveInstance },
  {
    keys: ['esc'],
    when: (state) => back(state) !== state,
    hint: 'back',
    help: ['Leaving', 'back: out of a full pane, to the list, out of a search or filter'],
    run: back,
  },
  ...TIME_BINDINGS,

  {
    keys: [],
    when: isOnBus,
    takes: (key) => /^\d$/.test(key),
    label: () => '0…9',
    hint: 'word',
    help: ['Values', 'on a bus, type a word: 13, 0xd or 0b1?0u'],
    run: (state, key) => openPrompt(state, 'value', key),
  },
  {
    keys: ['enter'],
    when: (state) => selectedBus(state) !== undefined,
    hint: 'bits',
    help: ['Looking', 'unfold a bus into its bits, or fold it'],
    run: toggleBus,
  },
  {
    keys: [],
    takes: (key, state) => !commandKeys(state).has(key) && valueFor(key, state) !== undefined,
    label: valueLabel,
    hint: 'set',
    help: ['Values', 'set this value'],
    run: (state, key) => give(state, only(valueFor(key, state) as Value)),
  },
  ...LATER_TIME_BINDINGS,
  { keys: [' '], hint: 'cycle', help: ['Values', 'set each value in turn'], run: (state) => cycle(state, false) },
  { keys: ['!'], hint: 'exclude', help: ['Values', 'exclude each value in turn'], run: (state) => cycle(state, true) },
  { keys: ['c', 'backspace'], hint: 'clear', help: ['Values', 'clear the given value'], run: clear },
  { keys: ['<', 'ctrl+z'], hint: 'undo', help: ['Values', 'undo'], run: undo },
  { keys: ['>', 'ctrl+y', 'ctrl+r'], help: ['Values', 'redo'], run: redo },
  { keys: ['s'], hint: 'step', help: ['Stepping', 'step mode, on or off; in it ← and → step'], run: toggleSteps },
  {
    keys: ['/'],
    hint: 'search',
    help: ['Looking', 'search the names; * and ? make a pattern'],
    run: (state) => openPrompt(state, 'search'),
  },
  { keys: ['left', 'h'], help: ['Moving', 'walk towards the drivers'], run: (state) => walk(state, 'drivers') },
  {
    keys: ['right', 'l'],
    hint: 'walk',
    help: ['Moving', 'walk towards the readers'],
    run: (state) => walk(state, 'readers'),
  },
  { keys: ['f'], hint: 'filter', help: ['Looking', 'list all, ports, differences, changed or given'], run: nextFilter },
  {
    keys: ['e'],
    hint: 'exact',
    help: ['Looking', 'show the exact level, or stop and hide it'],
    run: (state) => ({ ...state, wantsExact: !state.wantsExact, exact: undefined }),
  },
  { keys: ['L'], hint: 'logic', help: ['Looking', 'switch the logic'], run: openLogics },
  {
    keys: ['R'],
    hint: 'rule kind',
    help: ['Looking', 'switch between inclusion and equality rules'],
    run: toggleRules,
  },
  { keys: ['tab'], hint: 'pane', help: ['Moving', 'next pane'], run: (state) => focusNext(state, 1) },
  { keys: ['shift+tab'], help: ['Moving', 'previous pane'], run: (state) => focusNext(state, -1) },
  {
    keys: ['=', 'enter'],
    help: ['Values', 'type a value, a set or a word: u, 0/u, !u, 13'],
    run: (state) => openPrompt(state, 'value'),
  },
  {
    keys: [':'],
    help: ['Values', 'type items as for --inputs: a=13,cin!=u'],
    run: (state) => openPrompt(state, 'items'),
  },
  { keys: ['C'], help: ['Values', 'clear every given value'], run: clearAll },

  { keys: ['down', 'j'], modes: LISTS, help: ['Moving', 'down'], run: (state) => moveBy(state, 1) },
  { keys: ['up', 'k'], modes: LISTS, help: ['Moving', 'up'], run: (state) => moveBy(state, -1) },
  {
    keys: ['pgdn', 'ctrl+d', 'ctrl+f'],
    modes: LISTS,
    help: ['Moving', 'a page down'],
    run: (state) => moveByPage(state, 1),
  },
  {
    keys: ['pgup', 'ctrl+u', 'ctrl+b'],
    modes: LISTS,
    help: ['Moving', 'a page up'],
    run: (state) => moveByPage(state, -1),
  },
  { keys: ['home', 'g'], modes: LISTS, help: ['Moving', 'to the top'], run: (state) => moveBy(state, -FAR) },
  { keys: ['end', 'G'], modes: LISTS, help: ['Moving', 'to the bottom'], run: (state) => moveBy(state, FAR) },
  { keys: ['i'], help: ['Moving', 'into the instance on this signal'], run: enterInstance },
  { keys: ['o'], help: ['Moving', 'out of the instance'], run: leaveInstance },

  { keys: ['w'], help: ['Looking', 'why the signal has its domain'], run: (state) => reveal(state, 'why') },
  {
    keys: ['t'],
    hint: 'table',
    help: ['Looking', "the gate's table, and the rows that are left"],
    run: (state) => reveal(state, 'table'),
  },
  {
    keys: ['r'],
    hint: 'rules',
    help: ['Looking', "the gate's rules, and those that fire"],
    run: (state) => reveal(state, 'rules'),
  },
  {
    keys: ['F'],
    help: ['Looking', 'let the pane fill the screen'],
    run: (state) => ({ ...state, isZoomed: !state.isZoomed }),
  },

  { keys: [']'], help: ['Stepping', 'one rule forwards'], run: (state) => stepBy(state, 1) },
  { keys: ['['], help: ['Stepping', 'one rule back'], run: (state) => stepBy(state, -1) },
  { keys: ['}'], help: ['Stepping', 'on to where basic stalls, then to the end'], run: (state) => skip(state, 1) },
  { keys: ['{'], help: ['Stepping', 'back to where basic stalls, then to the start'], run: (state) => skip(state, -1) },
  { keys: ['p'], help: ['Stepping', 'play or pause'], run: togglePlay },

  {
    keys: ['?'],
    hint: 'keys',
    help: ['Looking', 'this list'],
    run: (state) => ({ ...state, dialog: { kind: 'help', line: 0 } }),
  },
  { keys: ['q'], hint: 'quit', help: ['Leaving', 'quit, and print the check command for this state'], run: quit },
  { keys: ['ctrl+c'], modes: [...LISTS, 'prompt'], help: ['Leaving', 'the same, from anywhere'], run: quit },
];

/** The bindings that this exploration has at all. */
export function bindingsOf(state: State): KeyBinding[] {
  return BINDINGS.filter(({ needs }) => needs?.(state) ?? true);
}

function commandKeys(state: State): ReadonlySet<string> {
  return new Set(bindingsOf(state).flatMap(({ keys }) => keys));
}

export function bindingFor(key: string, state: State): KeyBinding | undefined {
  return bindingsOf(state).find(
    (binding) => (binding.keys.includes(key) || binding.takes?.(key, state)) && applies(binding, state),
  );
}

export function applies({ modes = ['main'], when }: KeyBinding, state: State): boolean {
  return modes.includes(state.dialog?.kind ?? 'main') && (when?.(state) ?? true);
}

function valueFor(key: string, state: State): Value | undefined {
  const alphabet = selectedAlphabet(state);
  const value = valueKeys(alphabet, commandKeys(state)).indexOf(key);
  return value >= 0 ? value : alphabet.parse(key);
}

/** `0 1 u`, with `2:01` for a value that its own spelling cannot set. On a bus, a digit begins a word instead. */
function valueLabel(state: State): string {
  const alphabet = selectedAlphabet(state);
  const labels = valueKeys(alphabet, commandKeys(state)).flatMap((key, value) => {
    if (key === undefined || (isOnBus(state) && /\d/.test(key))) return [];
    return key.toLowerCase() === alphabet.values[value].toLowerCase() ? key : `${key}:${alphabet.values[value]}`;
  });
  return labels.join(' ');
}

function openLogics(state: State): State {
  const line = state.workspace.logics.findIndex(({ name }) => name === viewIn(state).logic.name);
  return { ...state, dialog: { kind: 'logics', line } };
}

function switchLogic(state: State): State {
  const { dialog, workspace, scenario } = state;
  if (dialog?.kind !== 'logics') return state;
  return reopen(close(state), workspace.logics[dialog.line].name, scenario.model.settings.kind);
}

function moveByPage(state: State, direction: number): State {
  return moveBy(state, direction * Math.max(1, roomOf(state, state.focus).height - 2));
}

/** Brings a detail into view, and leaves the focus where it is if there is room for both. Asked again, it takes the focus. */
function reveal(state: State, detail: Detail): State {
  const revealed = { ...state, detail };
  const layout = layoutOf(revealed);
  return !layoutOf(state)[detail] && layout[detail] && layout[state.focus] ? revealed : focusOn(state, detail);
}
