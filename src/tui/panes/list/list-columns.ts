import { clamp } from '../../../base/lists.js';
import { LEVELS } from '../../../deduction/level.js';
import { listingOf, type State } from '../../../explorer/state/state.js';
import { squeeze, sum } from '../fit.js';

/** The room for the marks before a name, for the one after a value, and for a word's `0b`. */
const GUTTER = 2;
export const GAIN_WIDTH = 2;
export const PREFIX_WIDTH = 2;
/** An entry keeps this much room for as long as the port can go instead. */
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
    // A set that has lost a value leaves room for the mark of a gain, and a word does not.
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
