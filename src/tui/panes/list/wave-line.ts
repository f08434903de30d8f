import { clamp } from '../../../base/lists.js';
import { type Span, type Tone, toned, widthOf } from '../../../render/lines.js';
import type { WaveChange, WaveShape, WaveValue } from '../../../render/timing/diagram.js';
import { stretchesOf } from '../../../render/timing/wave.js';
import { MARKS } from '../notation.js';

/** What a stretch is filled with. Each differs from the others without its colour. */
export const FILLS: Readonly<Record<WaveShape | 'busy', string>> = {
  low: '▁',
  high: '▆',
  word: ' ',
  unknown: '×',
  floating: '─',
  open: '·',
  conflict: MARKS.clash,
  busy: '╫',
};
export const GIVEN_MARK = '=';
const START = '│';

const TONES: Partial<Record<WaveShape, Tone>> = {
  unknown: 'warning',
  floating: 'warning',
  open: 'faint',
  conflict: 'error',
};

/** A wave on one line of `width` columns. `x` gives the column of a time, which need not be whole. */
export function waveLine(changes: readonly WaveChange[], x: (time: number) => number, width: number): Span[] {
  const within = (time: number): number => clamp(x(time), 0, width);
  let column = 0;
  return stretchesOf(changes, within, width, 1).flatMap(({ left, right, value }, i, all): Span[] => {
    const start = Math.max(column, Math.floor(left));
    // However brief an X is, it gets a column.
    const end = Math.min(width, Math.max(Math.floor(right), value?.shape === 'unknown' ? start + 1 : start));
    const gap = ' '.repeat(start - column);
    column = end;
    if (!value) return [gap, toned('faint', FILLS.busy.repeat(end - start))];
    return [gap, toned(value.emphasis ?? TONES[value.shape], stretchText(value, all[i - 1]?.value, end - start))];
  });
}

/** A stretch begins with its value, unless its fill already shows that. */
function stretchText({ shape, text, emphasis }: WaveValue, before: WaveValue | undefined, width: number): string {
  const mark = emphasis && { given: GIVEN_MARK, gain: MARKS.gain }[emphasis];
  const isPlain = shape === 'low' || shape === 'high' || text === '?';
  // Where only the emphasis ends, nothing but colour would show it.
  const isHeld = before?.shape === shape && before.text === text;
  const lead = mark ?? (shape === 'word' || text.startsWith('0b') || isHeld ? START : '');
  const value = isPlain ? '' : text.replace(/^0b/, '');
  const room = width - lead.length;
  const label = widthOf(value) <= room ? value : room > 0 ? '…' : '';
  return room < 0 ? '' : lead + label + FILLS[shape].repeat(room - widthOf(label));
}
