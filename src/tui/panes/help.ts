import type { State } from '../../explorer/state/state.js';
import { joinSections, type Line, lineWidth, type Span, toned, widthOf } from '../../render/lines.js';
import { GROUPS, type KeyBinding } from '../keys/binding.js';
import { applies, bindingFor, bindingsOf } from '../keys/key-table.js';
import { pageOf, type ScrollingPage } from './content.js';
import { fit, spread, wrap } from './fit.js';
import { FILLS, GIVEN_MARK } from './list/wave-line.js';
import { MARKS } from './notation.js';

const KEY_NAMES: Readonly<Record<string, string>> = { ' ': 'space', up: '↑', down: '↓', left: '←', right: '→' };
const KEYS_WIDTH = 20;
/** These stay in the help bar, however narrow it is. */
const PINNED = ['?', 'q'];

const LEGEND: readonly (readonly [Span, string])[] = [
  [toned('faint', '{0,1,u}'), 'not known yet: any of these values; {…} is all of them'],
  ['u', 'known, like any value without braces; this one is "undefined"'],
  ['0b1?*', 'a bus, with a bit not known yet (?) and one partly known (*)'],
  ['12 bits', 'a word too long for its column: so many bits are narrowed'],
  [toned('warning', MARKS.touched), 'the last change touched this signal'],
  [toned('gain', MARKS.gain), 'this level found more than the one before it'],
  [toned('error', MARKS.clash), 'one of the given values that clash'],
];

const WAVE_LEGEND: typeof LEGEND = [
  [`${FILLS.low.repeat(2)}${FILLS.high.repeat(2)} │13`, 'false, true, and a word from where it starts'],
  [
    toned('warning', `x${FILLS.unknown.repeat(2)} z${FILLS.floating.repeat(2)}`),
    'known to be undefined, or not driven',
  ],
  [toned('faint', FILLS.open.repeat(3)), 'not known yet'],
  [toned('given', GIVEN_MARK), 'given, from here until the next mark or change'],
  [toned('faint', FILLS.busy.repeat(3)), 'changes too close to draw; + zooms in'],
];

/** The keys that do something now, as many as fit. */
export function helpBar(state: State): Line {
  const isLive = (binding: KeyBinding): boolean =>
    binding.keys.length > 0
      ? bindingFor(binding.keys[0], state) === binding
      : applies(binding, state) && labelOf(binding, state, 1) !== '';
  const live = bindingsOf(state).filter((binding) => binding.hint && isLive(binding));
  const hint = (binding: KeyBinding): Span[] => [' ', toned('given', labelOf(binding, state, 1)), ` ${binding.hint} `];
  const isPinned = ({ keys }: KeyBinding): boolean => PINNED.includes(keys[0]);
  const pinned = live.filter(isPinned).flatMap(hint);
  const shown: Span[] = [];
  for (const next of live.filter((binding) => !isPinned(binding)).map(hint)) {
    if (shown.length > 0 && lineWidth([...shown, ...next, ...pinned]) > state.size.width) break;
    shown.push(...next);
  }
  return spread(shown, pinned, state.size.width);
}

export function helpPage(state: State, width: number): ScrollingPage {
  const entry = (label: Span, text: string): Line[] =>
    wrap(text, Math.max(1, width - KEYS_WIDTH)).map((line, i) => [...fit(i === 0 ? label : '', KEYS_WIDTH), ...line]);
  const usualFirst = bindingsOf(state).toSorted((a, b) => Number(!!a.when) - Number(!!b.when));
  const groups = GROUPS.map((group) => [
    toned('strong', group),
    ...usualFirst.flatMap((binding) => {
      const label = labelOf(binding, state);
      if (binding.help?.[0] !== group || label === '') return [];
      const keys = toned('given', label);
      return widthOf(label) >= KEYS_WIDTH ? [keys, ...entry('', binding.help[1])] : entry(keys, binding.help[1]);
    }),
  ]);
  const marks = state.showsWaves ? [...LEGEND, ...WAVE_LEGEND] : LEGEND;
  const legend = [toned('strong', 'Marks'), ...marks.flatMap(([mark, meaning]) => entry(mark, meaning))];
  return pageOf(joinSections([...groups.filter((group) => group.length > 1), legend]));
}

function labelOf({ keys, label }: KeyBinding, state: State, most?: number): string {
  const names = keys.slice(0, most).map((key) => KEY_NAMES[key] ?? key);
  return label?.(state) ?? names.join(' ');
}
