import { LEVELS } from '../analysis/query.js';
import { clamp, squeeze, sum } from './fit.js';
import { listingOf, type State } from './state.js';

/** The room for the marks before a name, for the one after a value, and for a word's `0b`. */
const GUTTER = 2;
export const GAIN_WIDTH = 2;
export const PREFIX_WIDTH = 2;
/** A name or a value has no more room than this until every column has its own. */
const USUAL_WIDTH = 9;

/**
 * The widths of the list's columns: the marks, the name, the port, the given value and each level. All but the first
 * are followed by a space, which is counted. As `total` shrinks, long entries are cut, then the port goes.
 */
export function listColumns(state: State, total: number): number[] {
  const { name, port, value, word } = listingOf(state).widest;
  const levels = LEVELS.slice(0, state.wantsExact && state.step === undefined ? 3 : 2);
  const columns = (most: number, prefix: number, hasPort: boolean): number[] => {
    const wordWidth = word && word + prefix;
    const room = (title: string, width: number): number => clamp(width, title.length, most) + 1;
    // A set that has lost a value leaves room for the mark of a gain, and a word does not.
    const level = (title: string, i: number): number =>
      Math.max(room(title, value), Math.min(most, wordWidth) + (i > 0 ? GAIN_WIDTH : 0) + 1);
    return [
      GUTTER,
      room('signal', name),
      hasPort ? Math.max(port, 'port'.length) + 1 : 0,
      room('given', prefix && wordWidth),
      ...levels.map(level),
    ];
  };
  const choices = [columns(USUAL_WIDTH, 0, true), columns(USUAL_WIDTH, 0, false), columns(0, 0, false)];
  const least = choices.find((widths) => sum(widths) <= total) ?? choices[choices.length - 1];
  return squeeze(columns(Infinity, PREFIX_WIDTH, least[2] > 0), least, total);
}
