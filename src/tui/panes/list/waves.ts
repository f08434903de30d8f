import { clamp } from '../../../base/lists.js';
import { rowAtCursor } from '../../../explorer/state/cursor.js';
import { differenceTest, narrowestDomains } from '../../../explorer/state/level-columns.js';
import { propagationOf } from '../../../explorer/state/propagation.js';
import { isBus } from '../../../explorer/state/signal-list.js';
import { listingOf, type State, viewIn } from '../../../explorer/state/state.js';
import { changesOf, type Ruler } from '../../../explorer/state/waves.js';
import { isOpen } from '../../../logic/domain.js';
import { type Line, type Span, toned } from '../../../render/lines.js';
import { isUndefined } from '../../../render/timing/values.js';
import { briefDomain, briefWord } from '../brief-values.js';
import { fit, highlighted } from '../fit.js';
import { MARKS } from '../marks.js';
import { GAIN_WIDTH } from './list-columns.js';
import { rowHeads } from './row-heads.js';
import { waveLine } from './wave-line.js';
import { rulerLine, windowOf } from './wave-window.js';

/** The widths of the marks, the name, the value at the cursor and the wave. */
export function waveColumns(state: State, total: number): number[] {
  const { name, value, word } = listingOf(state).widest;
  const nameWidth = clamp(name, 'signal'.length, Math.min(28, total >> 2)) + 1;
  const valueWidth = clamp(Math.max(value, word), 'value'.length, total > 100 ? 16 : 8) + GAIN_WIDTH + 1;
  return [2, nameWidth, valueWidth, Math.max(1, total - 2 - nameWidth - valueWidth)];
}

/** The list as waves, under a ruler, with each row's value at the cursor. */
export function waveLines(state: State, ruler: Ruler, indexes: readonly number[], total: number): Line[] {
  const widths = waveColumns(state, total);
  const window = windowOf(ruler, state.zoom, widths[3]);
  const align = (cells: readonly Line[]): Span[] => cells.flatMap((cell, i) => fit(cell, widths[i]));
  const headOf = rowHeads(state, widths[1]);
  const header = align(['', toned('strong', 'signal'), toned('strong', 'value'), rulerLine(ruler, window, widths[3])]);
  const lines = indexes.map((index): Line => {
    const head = [...align(headOf(index)), ...fit(valueAtCursor(state, index, widths[2] - 1), widths[2] - 1)];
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
  const isNarrowed = (domains: Int32Array): boolean =>
    signals.some((signal) => domains[signal] !== netlist.alphabets[signal].full);
  const domains = narrowestDomains(state);
  const room = width - GAIN_WIDTH;
  const text = isBus(row)
    ? briefWord(row, netlist, domains, room, row.bits.length + 2 <= room)
    : briefDomain(domains[signals[0]], netlist.alphabets[signals[0]], room);
  const { time } = state.scenario;
  const [dumped] = state.workspace.dump ? changesOf(state, listingOf(state).rows[index], time, time) : [];
  const isLeftOpen = signals.some((signal) => isOpen(domains[signal]));
  // A logic with no X leaves one open, and the dump's own word for it says more.
  if (dumped && isUndefined(dumped) && isLeftOpen) return toned('warning', dumped.text.replace(/^0b/, ''));
  if (signals.some(differenceTest(state))) return toned('gain', `${text} ${MARKS.gain}`);
  return toned(
    isNarrowed(propagationOf(state.scenario).given) ? 'given' : isNarrowed(domains) ? undefined : 'faint',
    text,
  );
}
