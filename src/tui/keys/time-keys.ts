import { openPrompt } from '../../explorer/actions/prompt.js';
import { focusNext } from '../../explorer/actions/select.js';
import { comeBack, followX, giveAlways, moveInTime, skipToChange } from '../../explorer/actions/time.js';
import { framesIn, type State } from '../../explorer/state/state.js';
import { rulerOf } from '../../explorer/state/waves.js';
import type { KeyBinding } from './binding.js';

const hasTime = (state: State): boolean => rulerOf(state) !== undefined;
const hasCycles = (state: State): boolean => framesIn(state).cycles !== undefined;
const hasDump = (state: State): boolean => state.workspace.dump !== undefined;
const isOnWaves = ({ showsWaves, focus }: State): boolean => showsWaves && focus === 'signals';

/** The keys that exist only over several cycles, or with a dump. */
export const TIME_BINDINGS: readonly KeyBinding[] = [
  {
    keys: ['left', 'right', 'h', 'l'],
    needs: hasTime,
    when: isOnWaves,
    label: () => '←→',
    hint: 'time',
    help: ['Time', 'among the waves, earlier or later'],
    run: (state, key) => moveInTime(state, key === 'left' || key === 'h' ? -1 : 1),
  },
  {
    keys: ['('],
    needs: hasDump,
    hint: 'follow X',
    help: ['Time', 'follow an X one step towards its root'],
    run: followX,
  },
  {
    keys: [')'],
    needs: hasDump,
    when: ({ tracedPath }) => !!tracedPath,
    hint: 'come back',
    help: ['Time', 'come back one step'],
    run: comeBack,
  },
  {
    keys: ['n', 'N'],
    needs: hasDump,
    help: ['Time', "to the selection's next change, or its last"],
    run: (state, key) => skipToChange(state, key === 'n' ? 1 : -1),
  },
  {
    keys: [',', '.'],
    needs: hasTime,
    help: ['Time', 'earlier or later, from any pane'],
    run: (state, key) => moveInTime(state, key === ',' ? -1 : 1),
  },
  { keys: ['@'], needs: hasTime, help: ['Time', 'type a time to go to'], run: (state) => openPrompt(state, 'time') },
  {
    keys: ['+', '-'],
    needs: hasTime,
    help: ['Time', 'zoom the waves in or out'],
    run: (state, key) => ({ ...state, zoom: state.zoom + (key === '+' ? 1 : -1) }),
  },
];

/** The time keys that the help bar shows after the keys that set a value. */
export const LATER_TIME_BINDINGS: readonly KeyBinding[] = [
  {
    keys: ['*'],
    needs: hasCycles,
    hint: 'all cycles',
    help: ['Time', 'give in every cycle what is given in this one, or clear them all'],
    run: giveAlways,
  },
  { keys: ['tab'], needs: hasTime, when: isOnWaves, hint: 'wires', run: (state) => focusNext(state, 1) },
  {
    keys: ['v'],
    needs: hasTime,
    hint: 'view',
    help: ['Time', 'show the waves, or the levels side by side at the cursor'],
    run: (state) => ({ ...state, showsWaves: !state.showsWaves }),
  },
];
