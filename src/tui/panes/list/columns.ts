import { clamp } from '../../../base/lists.js';
import { LEVELS } from '../../../deduction/level.js';
import { clashOf, touchTest } from '../../../explorer/state/levels.js';
import { inSomeCycle, listingOf, type State } from '../../../explorer/state/state.js';
import type { Signal } from '../../../netlist/module.js';
import { type Line, toned, widthOf } from '../../../render/lines.js';
import { busName, isBus } from '../../../render/signal-rows.js';
import { clipName, squeeze, sum } from '../fit.js';
import { MARKS } from '../notation.js';

/** The room for the marks before a name, for the one after a value, and for a word's `0b`. */
const GUTTER = 2;
export const GAIN_WIDTH = 2;
export const PREFIX_WIDTH = 2;
/** The port column is dropped before any entry is cut below this width. */
const USUAL_WIDTH = 10;
/** A word that cannot be shown bit by bit needs room only for a byte or a count. */
const SHORT_WORD = 8;

/**
 * The widths of the list's columns: the marks, the name, the port, the given value and each level. All but the first
 * are followed by a space, which is counted. As `total` shrinks, words and long entries are cut, and then the port goes.
 */
export function listColumns(state: State, total: number): number[] {
  const { name, port, value, word } = listingOf(state).widest;
  const levels = LEVELS.slice(0, state.wantsExact && state.step === undefined ? 3 : 2);
  const columns = (most: number, wordWidth: number, givenWidth: number, hasPort: boolean): number[] => {
    const room = (title: string, width: number): number => clamp(width, title.length, most) + 1;
    // A set that has lost a value is shorter, which leaves room for the mark of a gain. A word needs extra room.
    const level = (title: string, i: number): number =>
      Math.max(room(title, value), wordWidth + (i > 0 ? GAIN_WIDTH : 0) + 1);
    const portWidth = hasPort ? Math.max(port, 'port'.length) + 1 : 0;
    return [GUTTER, room('signal', name), portWidth, room('given', givenWidth), ...levels.map(level)];
  };
  const fits = (widths: readonly number[]): boolean => sum(widths) <= total;

  const whole = word && word + PREFIX_WIDTH;
  const short = Math.min(word, SHORT_WORD);
  const roomy = [columns(Infinity, whole, whole, true), columns(Infinity, word, word, true)].find(fits);
  const least = [true, false].map((hasPort) => columns(USUAL_WIDTH, short, 0, hasPort)).find(fits);
  const floor = least ?? columns(0, 0, 0, false);
  return roomy ?? squeeze(columns(Infinity, short, short, floor[2] > 0), floor, total);
}

/** What each row of the list starts with: its marks, and its name in a column of `width`. */
export function rowHeads(state: State, width: number): (index: number) => [Line, Line] {
  const clashing = new Set(clashOf(state)?.chain?.givens.map(({ signal }) => signal));
  const isClashing = inSomeCycle(state, (signal) => clashing.has(signal));
  const isTouched = inSomeCycle(state, touchTest(state));
  return (index) => {
    const row = listingOf(state).rows[index];
    const some = (test: (signal: Signal) => boolean): boolean => row.bits.some(({ signal }) => test(signal));
    const touch = some(isTouched) ? toned('warning', MARKS.touched) : ' ';
    const fold = state.unfolded.has(index) ? '▾ ' : '▸ ';
    const isUnderBus = row.bus !== undefined && !state.tracedPath;
    const indent = isBus(row) ? fold : isUnderBus ? '  ' : '';
    const room = width - 1 - indent.length;
    // Buses differ in their names, not in their ranges.
    const name = indent + clipName(isBus(row) && widthOf(row.name) > room ? busName(row) : row.name, room);
    return [
      [index === state.selected ? MARKS.cursor : ' ', some(isClashing) ? toned('error', MARKS.clash) : touch],
      toned(index === state.selected ? 'strong' : undefined, name),
    ];
  };
}
