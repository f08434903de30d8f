import type { WaveChange, WaveValue } from './diagram.js';
import { isSameValue } from './values.js';

/** Where a wave has one value, or none if it changes too fast to be drawn. */
export interface Stretch {
  readonly left: number;
  right: number;
  value: WaveValue | undefined;
}

/** A wave's stretches, which are never many more than `width` has room for. Changes within `resolution` merge. */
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
