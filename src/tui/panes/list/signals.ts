import { figure, quoted } from '../../../base/words.js';
import { shownRows } from '../../../explorer/state/filters.js';
import { type LevelColumn, levelColumnsOf } from '../../../explorer/state/levels.js';
import { propagationOf } from '../../../explorer/state/propagation.js';
import { type Filter, listingOf, rowAtCursor, type Size, type State, viewIn } from '../../../explorer/state/state.js';
import { rulerOf } from '../../../explorer/state/waves.js';
import { type Line, type Span, type Tone, toned } from '../../../render/lines.js';
import { isBus, isRowNarrowed, rowDiffers } from '../../../render/signal-rows.js';
import type { Content } from '../content.js';
import { clip, fit, highlighted, wrap } from '../fit.js';
import { briefDomain, briefWord, MARKS } from '../notation.js';
import { GAIN_WIDTH, listColumns, PREFIX_WIDTH, rowHeads } from './columns.js';
import { waveLines } from './waves.js';

const NOTHING: Readonly<Record<Filter, string>> = {
  all: 'There is no signal.',
  ports: 'This circuit has no ports.',
  differences: 'The levels agree on every signal.',
  changed: 'The last change touched no signal.',
  given: 'No value is given.',
};

export function signalsPane(state: State, { width, height }: Size): Content {
  const { filter, search, showsWaves, top } = state;
  const ruler = rulerOf(state);
  const { indexes, position } = shownRows(state);
  const facts = state.tracedPath
    ? ['the path of the X']
    : [filter !== 'all' && filter, search && `/${search}`].filter(Boolean);
  const listName = ruler ? `Signals @${ruler.format(ruler.cursor)}` : 'Signals';
  const title = [showsWaves ? 'Waves' : listName, ...facts].join(' · ');
  if (indexes.length === 0) {
    const reason = search ? `No name here matches ${quoted(search)}.` : NOTHING[filter];
    return { title, lines: wrap(toned('faint', reason), width) };
  }
  const visible = indexes.slice(top, top + height - 1);
  const lines = ruler && showsWaves ? waveLines(state, ruler, visible, width) : levelLines(state, visible, width);
  return { title, lines, footer: `${figure(position + 1)} of ${figure(indexes.length)}` };
}

/** The list with a column for each level. */
function levelLines(state: State, indexes: readonly number[], width: number): Line[] {
  const widths = listColumns(state, width);
  const align = (cells: readonly Line[]): Span[] =>
    cells.flatMap((cell, i) =>
      i === 0 || widths[i] === 0 ? fit(cell, widths[i]) : [...fit(cell, widths[i] - 1), ' '],
    );
  const cellsOf = rowCells(state, widths);
  const header = ['', 'signal', 'port', 'given', ...levelColumnsOf(state).map(({ level }) => level)];
  const lines = indexes.map((index) => {
    const line = align(cellsOf(index));
    return index === state.selected && state.focus === 'signals' ? highlighted(fit(line, width)) : line;
  });
  return [align(header.map((text) => toned('strong', text))), ...lines];
}

function rowCells(state: State, widths: readonly number[]): (index: number) => Line[] {
  const netlist = viewIn(state);
  const { given } = propagationOf(state.scenario);
  const levels = levelColumnsOf(state);
  const [, nameWidth, , givenWidth, ...levelWidths] = widths;
  const headOf = rowHeads(state, nameWidth);

  return (index) => {
    const row = rowAtCursor(state, listingOf(state).rows[index]);
    const isKnown = (domains: Int32Array): boolean => isRowNarrowed(row, netlist, domains);
    const brief = (domains: Int32Array, width: number): string => {
      const [{ signal }] = row.bits;
      if (!isBus(row)) return clip(briefDomain(domains[signal], netlist.alphabets[signal], width), width).join('');
      // A word loses its `0b` in every column alike.
      const hasPrefix = Math.min(givenWidth, levelWidths[1] - GAIN_WIDTH) > row.bits.length + PREFIX_WIDTH;
      return briefWord(row, netlist, domains, width, hasPrefix);
    };
    const value = ({ domains, status }: LevelColumn, i: number): Line => {
      if (!domains) return toned('faint', status === 'pending' ? '…' : 'none');
      const weaker = i > 0 ? levels[i - 1].domains : undefined;
      const isGain = weaker !== undefined && rowDiffers(row, weaker, domains);
      const room = levelWidths[i] - 1 - (isGain ? GAIN_WIDTH : 0);
      const tone: Tone | undefined = isGain ? 'gain' : isKnown(domains) ? undefined : 'faint';
      const text = brief(domains, room);
      return toned(tone, isGain ? `${text} ${MARKS.gain}` : text);
    };
    return [
      ...headOf(index),
      toned('faint', row.port),
      toned('given', isKnown(given) ? brief(given, givenWidth - 1) : ''),
      ...levels.map(value),
    ];
  };
}
