import { at, badge, enclosed, type Figure, type Mark, path, rectangle, shortened, text } from '../picture/figure.js';
import { isSameValue, isUndefined, type WaveChange, type WaveValue } from './diagram.js';

/** A span over which a wave has one value. The value is undefined where it changes too fast to be drawn. */
export interface Stretch {
  readonly left: number;
  right: number;
  value: WaveValue | undefined;
}

/** A wave's stretches. Consecutive ones narrower than `resolution` merge, so `width` bounds their number. */
export function stretchesOf(
  changes: readonly WaveChange[],
  x: (time: number) => number,
  width: number,
  resolution: number,
): Stretch[] {
  const distinct = changes.filter((change, i) => i === 0 || !isSameValue(change, changes[i - 1]));
  const stretches: Stretch[] = [];
  let wasBrief = false;
  for (const [i, value] of distinct.entries()) {
    const [left, right] = [x(value.time), i + 1 < distinct.length ? x(distinct[i + 1].time) : width];
    if (right <= left) continue;
    const isBrief = right - left < resolution;
    if (isBrief && wasBrief) Object.assign(stretches[stretches.length - 1], { right, value: undefined });
    else stretches.push({ left, right, value });
    wasBrief = isBrief;
  }
  return stretches;
}

export const WAVE_HEIGHT = 22;
const MIDDLE = WAVE_HEIGHT / 2;
/** How far a word's ends are pointed. */
const SLANT = 4;
const HATCH_PITCH = 7;
const MAX_WORD_LENGTH = 68;

export function waveMarks(stretches: readonly Stretch[]): Mark[] {
  const lines = stretches.flatMap((stretch, i) => outline(stretch, stretches[i - 1]?.value, stretches[i + 1]?.value));
  return [...lines, ...stretches.flatMap(labelMarks)];
}

function levelOf(value: WaveValue | undefined): number | undefined {
  return value && { high: 0, floating: MIDDLE, low: WAVE_HEIGHT }[value.shape as string];
}

function outline({ left, right, value }: Stretch, before?: WaveValue, after?: WaveValue): Mark[] {
  if (!value) return [path('band', `M${left} 0H${right}V${WAVE_HEIGHT}H${left}Z`)];
  const { shape, emphasis } = value;
  const colour = emphasis ?? (isUndefined(value) ? 'unknown' : 'known');
  const level = levelOf(value);
  if (level !== undefined) {
    // A single line meets a band at the pointed end of the band, halfway up.
    const start = before ? (levelOf(before) ?? MIDDLE) : level;
    const endsInBand = after && levelOf(after) === undefined;
    return [path(`wire ${colour} heavy`, `M${left} ${start}V${level}H${right}${endsInBand ? `V${MIDDLE}` : ''}`)];
  }
  const slant = Math.min(SLANT, (right - left) / 2);
  const [west, east] = [left + slant, right - slant];
  const band = `M${left} ${MIDDLE}L${west} 0H${east}L${right} ${MIDDLE}L${east} ${WAVE_HEIGHT}H${west}Z`;
  if (shape === 'open') return [path(`wire ${emphasis ?? 'open'} dotted`, band)];
  if (shape === 'conflict') return [path('wire conflict heavy', band)];
  if (shape === 'word') return [path(`wire ${colour} heavy`, band)];
  return [path('band unknown', band), path('wire unknown', hatching(west, east)), path(`wire ${colour} heavy`, band)];
}

/** Diagonals, cut off at both ends. */
function hatching(left: number, right: number): string {
  const strokes: string[] = [];
  for (let foot = left - WAVE_HEIGHT + HATCH_PITCH; foot < right; foot += HATCH_PITCH) {
    const [from, to] = [Math.max(left, foot), Math.min(right, foot + WAVE_HEIGHT)];
    strokes.push(`M${from} ${WAVE_HEIGHT - (from - foot)}L${to} ${WAVE_HEIGHT - (to - foot)}`);
  }
  return strokes.join('');
}

/** A plain level needs no label, and a label that does not fit is left to the tooltip. */
function labelMarks({ left, right, value }: Stretch): Mark[] {
  if (!value?.text || ((value.shape === 'low' || value.shape === 'high') && !value.emphasis)) return [];
  const label = waveLabel(value);
  if (label.width + 2 * SLANT <= right - left)
    return [at((left + right - label.width) / 2, MIDDLE - label.height / 2, label)];
  return [at(left, 0, { marks: [path('band hint', rectangle(right - left, WAVE_HEIGHT))] }, value.text)];
}

export function waveLabel({ shape, text: content, emphasis }: WaveValue): Figure {
  const word = shortened(content, MAX_WORD_LENGTH);
  if (shape === 'conflict') return badge(word, shape);
  if (emphasis) return badge(word, emphasis);
  if (shape !== 'unknown' && shape !== 'floating') return badge(word, shape === 'open' ? 'open' : 'known');
  const words = text(word, 'strong unknown');
  return enclosed(words, words.width + 6, words.height, path('backing', rectangle(words.width + 6, words.height, 3)));
}
