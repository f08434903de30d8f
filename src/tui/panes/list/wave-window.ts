import { clamp } from '../../../base/lists.js';
import type { Ruler } from '../../../explorer/state/waves.js';
import { type Span, toned, widthOf } from '../../../render/lines.js';

/** The columns that a cycle of the clock gets before any zoom: as many as fill the pane, within these bounds. */
const CYCLE_WIDTH = { least: 4, most: 12 };

/** The part of a ruler that is on the screen. */
interface WaveWindow {
  readonly from: number;
  readonly to: number;
  /** How many columns of the pane the waves reach. */
  readonly width: number;
  x(time: number): number;
}

function naturalCycleWidth({ start, last, period }: Ruler, width: number): number {
  const fitting = clamp(Math.floor(width / ((last - start) / period + 1)), CYCLE_WIDTH.least, CYCLE_WIDTH.most);
  return fitting - (fitting % 2);
}

/** A zoom doubles the width of a cycle so many times. It goes from all of the ruler in view to one cycle. */
export function zoomWithinBounds(zoom: number, ruler: Ruler, width: number): number {
  const natural = naturalCycleWidth(ruler, width);
  const whole = width / ((ruler.last - ruler.start) / ruler.period + 1);
  return clamp(
    zoom,
    Math.min(0, Math.floor(Math.log2(whole / natural))),
    Math.max(0, Math.floor(Math.log2(width / natural))),
  );
}

/** The cursor keeps to the middle, except near the ends. */
export function windowOf(ruler: Ruler, zoom: number, width: number): WaveWindow {
  const { start, last, cursor, period } = ruler;
  const scaled = naturalCycleWidth(ruler, width) * 2 ** zoom;
  const cycleWidth = scaled >= 1 ? Math.floor(scaled) : scaled;
  const cycles = Math.max(1, Math.floor(width / cycleWidth));
  const [now, all] = [cursor, last].map((time) => Math.floor((time - start) / period));
  const from = start + period * clamp(now - (cycles >> 1), 0, all + 1 - cycles);
  const x = (time: number): number => ((time - from) * cycleWidth) / period;
  const reach = Math.min(width, Math.ceil(x(last + 1)));
  return { from, to: from + (reach * period) / cycleWidth, width: reach, x };
}

/** The times over the waves, each at the start of its cycle. The cursor's is always there, and stands out. */
export function rulerLine({ cursor, period, last, format }: Ruler, { from, to, x }: WaveWindow, width: number): Span[] {
  const columnOf = (time: number): number => Math.floor(x(time));
  const [at, label] = [Math.min(width - 1, columnOf(cursor)), format(cursor)];
  const flag = at + widthOf(label) < width ? { at, text: `▼${label}` } : { at: at - widthOf(label), text: `${label}▼` };
  const pitch = widthOf(format(Math.min(last, Math.floor(to)))) + 2;
  let step = period;
  for (let i = 0; x(from + step) < pitch; i++) step *= [2, 2.5, 2][i % 3];
  let line = '';
  for (let time = Math.ceil(from / step) * step; time < to && time <= last; time += step) {
    const [column, text] = [columnOf(time), format(time)];
    const isClear = column + text.length < flag.at || column > flag.at + flag.text.length;
    if (isClear && column >= line.length && column + text.length <= width) line = line.padEnd(column) + text;
  }
  const before = line.slice(0, Math.max(0, flag.at)).padEnd(flag.at);
  return [toned('faint', before), toned('selected', flag.text), toned('faint', line.slice(flag.at + flag.text.length))];
}
