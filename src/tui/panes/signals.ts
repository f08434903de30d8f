import { figure, quoted } from '../../base/words.js';
import type { Netlist } from '../../netlist/netlist.js';
import { type Line, type Span, type Tone, toned } from '../../report/lines.js';
import { formatRow } from '../../report/signal-rows.js';
import { findingsOf } from '../findings.js';
import { clamp, clip, clipName, fit, highlighted, squeeze, sum, wrap } from '../fit.js';
import { isBus, type Row } from '../listing.js';
import { clashOf, type Reading, readingsOf, touchTest } from '../readings.js';
import { shownRows } from '../shown-rows.js';
import { type Filter, listingOf, netlistOf, type Size, type State } from '../state.js';
import { briefDomain } from '../values.js';
import type { Content } from './content.js';

export const MARKS = { cursor: '›', touched: '•', gain: '◀', clash: '✗' } as const;

/** The marks before a name, and the space after each column. */
const GUTTER = 2;
const GAP = 1;
/** A value has no more room than this unless there is some to spare. */
const USUAL_VALUE_WIDTH = 11;

const NOTHING: Readonly<Record<Filter, string>> = {
  all: 'There is no signal.',
  ports: 'This circuit has no ports.',
  differences: 'The levels agree on every signal.',
  changed: 'The last change touched no signal.',
  given: 'No value is given.',
};

/** The gutter, the name, the port, the given value and each level, in at most `total` columns or as wide as is usual. */
export function listWidths(state: State, total?: number): number[] {
  const { name, port, value, word } = listingOf(state).widest;
  const levels = ['basic', 'compound', ...(state.wantsExact && state.step === undefined ? ['exact'] : [])];
  const most = total ?? USUAL_VALUE_WIDTH;
  const natural = [
    GUTTER,
    Math.max(name, 'signal'.length) + GAP,
    Math.max(port, 'port'.length) + GAP,
    clamp(word, 'given'.length, most) + GAP,
    ...levels.map((level) => clamp(Math.max(value, word), level.length, most) + GAP),
  ];
  if (total === undefined) return natural;
  const least = [GUTTER, 7, natural[2], 6, ...levels.map((level) => level.length + GAP)];
  // The direction of a port is the first thing to go.
  const isTight = sum(least) > total;
  return squeeze(isTight ? natural.with(2, 0) : natural, least, total);
}

export function signalsPane(state: State, { width, height }: Size): Content {
  const { filter, search, selected, top } = state;
  const { indexes, position } = shownRows(state);
  const facts = [filter !== 'all' && filter, search && `/${search}`].filter(Boolean);
  const title = ['Signals', ...facts].join(' · ');
  if (indexes.length === 0) {
    return {
      title,
      lines: wrap(toned('faint', search ? `No name here matches ${quoted(search)}.` : NOTHING[filter]), width),
    };
  }
  const widths = listWidths(state, width);
  const align = (cells: readonly Line[]): Span[] =>
    cells.flatMap((cell, i) =>
      i === 0 || widths[i] === 0 ? fit(cell, widths[i]) : [...fit(cell, widths[i] - GAP), ' '],
    );
  const cellsOf = rowCells(state, widths);
  const header = ['', 'signal', 'port', 'given', ...readingsOf(state).map(({ level }) => level)];
  const lines = indexes.slice(top, top + height - 1).map((index) => {
    const line = align(cellsOf(index));
    return index === selected && state.focus === 'signals' ? highlighted(fit(line, width)) : line;
  });
  return {
    title,
    lines: [align(header.map((text) => toned('strong', text))), ...lines],
    footer: `${figure(position + 1)} of ${figure(indexes.length)}`,
  };
}

function rowCells(state: State, widths: readonly number[]): (index: number) => Line[] {
  const netlist = netlistOf(state);
  const { given } = findingsOf(state.scenario);
  const readings = readingsOf(state);
  const isTouched = touchTest(state);
  const clashing = new Set(clashOf(state)?.chain?.givens.map(({ signal }) => signal));

  return (index) => {
    const row = listingOf(state).rows[index];
    const some = (test: (signal: number) => boolean): boolean => row.bits.some(({ signal }) => test(signal));
    const isKnown = (domains: Int32Array): boolean => some((s) => domains[s] !== netlist.alphabets[s].full);
    const value = ({ domains, status }: Reading, i: number): Line => {
      if (!domains) return toned('faint', status === 'pending' ? '…' : '·');
      const weaker = i > 0 ? readings[i - 1].domains : undefined;
      const isGain = weaker !== undefined && some((signal) => weaker[signal] !== domains[signal]);
      const room = widths[4 + i] - GAP - (isGain ? 2 : 0);
      const tone: Tone | undefined = isGain ? 'gain' : isKnown(domains) ? undefined : 'faint';
      const text = briefRow(row, netlist, domains, room);
      return toned(tone, isGain ? `${text} ${MARKS.gain}` : text);
    };
    const touch = some(isTouched) ? toned('warning', MARKS.touched) : ' ';
    const indent = isBus(row) ? (state.unfolded.has(index) ? '▾ ' : '▸ ') : row.bus === undefined ? '' : '  ';
    const name = indent + clipName(row.name, widths[1] - GAP - indent.length);
    return [
      [
        index === state.selected ? MARKS.cursor : ' ',
        some((s) => clashing.has(s)) ? toned('error', MARKS.clash) : touch,
      ],
      toned(index === state.selected ? 'strong' : undefined, name),
      toned('faint', row.port),
      toned('given', isKnown(given) ? briefRow(row, netlist, given, widths[3] - GAP) : ''),
      ...readings.map(value),
    ];
  };
}

/** A word that is too long loses its high bits, as a name loses its start. */
function briefRow(row: Row, netlist: Netlist, domains: Int32Array, width: number): string {
  const { signal } = row.bits[0];
  if (isBus(row)) return clipName(formatRow(row, netlist, domains), width);
  return clip(briefDomain(domains[signal], netlist.alphabets[signal], width), width).join('');
}
