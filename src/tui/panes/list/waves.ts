import { clamp } from '../../../base/lists.js';
import { differenceTest, narrowestDomains } from '../../../explorer/state/levels.js';
import { propagationOf } from '../../../explorer/state/propagation.js';
import { listingOf, rowAtCursor, type State, viewIn } from '../../../explorer/state/state.js';
import { changesOf, type Ruler } from '../../../explorer/state/waves.js';
import { isOpen } from '../../../logic/domain.js';
import { type Line, type Span, toned, widthOf } from '../../../render/lines.js';
import { isBus, isRowNarrowed } from '../../../render/signal-rows.js';
import { isUndefined } from '../../../render/timing/diagram.js';
import { fit, highlighted } from '../fit.js';
import { briefDomain, briefWord, MARKS } from '../notation.js';
import { GAIN_WIDTH, PREFIX_WIDTH, rowHeads } from './columns.js';
import { waveLine } from './wave-line.js';

/** The widths of the marks, the name, the value at the cursor and the wave. */
export function waveColumns(state: State, total: number): Record<'marks' | 'name' | 'value' | 'wave', number> {
  const { name, value, word } = listingOf(state).widest;
  const nameWidth = clamp(name, 'signal'.length, Math.min(28, total >> 2)) + 1;
  const valueWidth = clamp(Math.max(value, word), 'value'.length, total > 100 ? 16 : 8) + GAIN_WIDTH + 1;
  return { marks: 2, name: nameWidth, value: valueWidth, wave: Math.max(1, total - 2 - nameWidth - valueWidth) };
}

/** The list as waves, under a ruler, with each row's value at the cursor. */
export function waveLines(state: State, ruler: Ruler, indexes: readonly number[], total: number): Line[] {
  const { marks, name, value, wave } = waveColumns(state, total);
  const widths = [marks, name, value, wave];
  const window = windowOf(ruler, state.zoom, wave);
  const align = (cells: readonly Line[]): Span[] => cells.flatMap((cell, i) => fit(cell, widths[i]));
  const headOf = rowHeads(state, name);
  const header = align(['', toned('strong', 'signal'), toned('strong', 'value'), rulerLine(ruler, window, wave)]);
  const lines = indexes.map((index): Line => {
    const head = [...align(headOf(index)), ...fit(valueAtCursor(state, index, value - 1), value - 1)];
    const changes = changesOf(state, listingOf(state).rows[index], window.from, window.to);
    const isCursor = index === state.selected && state.focus === 'signals';
    // A wave in reverse video would read as its own negation.
    return [...(isCursor ? [highlighted(head)] : head), ' ', ...waveLine(changes, window.x, window.width)];
  });
  return [header, ...lines];
}

function valueAtCursor(state: State, index: number, width: number): Span {
  const netlist = viewIn(state);
  const row = rowAtCursor(state, listingOf(state).rows[index]);
  const signals = row.bits.map(({ signal }) => signal);
  const isNarrowed = (domains: Int32Array): boolean => isRowNarrowed(row, netlist, domains);
  const domains = narrowestDomains(state);
  const room = width - GAIN_WIDTH;
  const text = isBus(row)
    ? briefWord(row, netlist, domains, room, row.bits.length + PREFIX_WIDTH <= room)
    : briefDomain(domains[signals[0]], netlist.alphabets[signals[0]], room);
  const { time } = state.scenario;
  const [dumped] = state.workspace.dump ? changesOf(state, listingOf(state).rows[index], time, time) : [];
  const isLeftOpen = signals.some((signal) => isOpen(domains[signal]));
  // A logic without X leaves such a signal open, so the dump's own value says more.
  if (dumped && isUndefined(dumped) && isLeftOpen) return toned('warning', dumped.text.replace(/^0b/, ''));
  if (signals.some(differenceTest(state))) return toned('gain', `${text} ${MARKS.gain}`);
  if (isNarrowed(propagationOf(state.scenario).given)) return toned('given', text);
  return toned(isNarrowed(domains) ? undefined : 'faint', text);
}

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

/** Each step of zoom doubles a cycle's width. The bounds are the whole ruler in view, and a single cycle. */
export function zoomWithinBounds(zoom: number, ruler: Ruler, width: number): number {
  const natural = naturalCycleWidth(ruler, width);
  const whole = width / ((ruler.last - ruler.start) / ruler.period + 1);
  const least = Math.min(0, Math.floor(Math.log2(whole / natural)));
  const most = Math.max(0, Math.floor(Math.log2(width / natural)));
  return clamp(zoom, least, most);
}

/** The cursor keeps to the middle, except near the ends. */
function windowOf(ruler: Ruler, zoom: number, width: number): WaveWindow {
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
function rulerLine({ cursor, period, last, format }: Ruler, { from, to, x }: WaveWindow, width: number): Span[] {
  const columnOf = (time: number): number => Math.floor(x(time));
  const at = Math.min(width - 1, columnOf(cursor));
  const label = format(cursor);
  const flag = at + widthOf(label) < width ? { at, text: `▼${label}` } : { at: at - widthOf(label), text: `${label}▼` };
  const pitch = widthOf(format(Math.min(last, Math.floor(to)))) + 2;
  // Labels are 1, 2, 5, 10, 20 … periods apart.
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
