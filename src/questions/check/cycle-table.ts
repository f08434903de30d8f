import { counted, listed } from '../../base/words.js';
import type { CheckResult } from '../../deduction/levels.js';
import { Names } from '../../netlist/naming/names.js';
import type { Unrolled } from '../../netlist/timeline.js';
import { cycleTable, type ShownOverTime, shownOverTime } from '../../render/cycle-table.js';
import { type Line, type Span, toned } from '../../render/lines.js';
import { andMore } from '../../render/report.js';
import {
  formatRowBriefly,
  gatherBuses,
  hiddenSignals,
  isRowUnknown,
  listSignals,
  type SignalRow,
  signalsIn,
} from '../../render/signal-rows.js';
import { differs, MAX_DEFAULT_ROWS, SHOW_CHOICES } from './level-table.js';

const MARK = '◀';

/** What the strongest level knows, cycle by cycle. A value has a mark for each level that did not find all of it. */
export function checkCycles(result: CheckResult, netlist: Unrolled, show: string | undefined, width: number): Line[] {
  const levels = result.levels.filter(({ status }) => status !== 'conflict');
  if (levels.length === 0) return [];
  const strongest = levels[levels.length - 1];
  const { domains } = strongest;
  const givens = new Set(result.givens.map(({ signal }) => signal));
  const chosen =
    show === 'diff'
      ? differing(netlist, (signal) => differs(levels[0], strongest, { signal }))
      : shownOverTime(netlist, show, listGiven(givens, netlist));
  const shown = show === undefined ? { ...chosen, rows: chosen.rows.slice(0, MAX_DEFAULT_ROWS) } : chosen;
  if (shown.rows.length === 0)
    return [toned('faint', show === 'diff' ? 'The levels agree on every signal.' : 'No signal to show.'), ''];

  const notes = new Map<string, string>();
  const cellOf = (row: SignalRow): Span => {
    const text = formatRowBriefly(row, netlist, domains);
    if (text.includes('?')) notes.set('?', 'is not known yet');
    if (row.bits.length > 1 && text.includes('*')) notes.set('*', 'is a bit partly known');
    const finder = levels.findIndex((level) => !row.bits.some((bit) => differs(level, strongest, bit)));
    if (finder > 0) {
      notes.set(MARK.repeat(finder), `needs ${levels[finder].level}`);
      return toned('gain', text + MARK.repeat(finder));
    }
    if (row.bits.some(({ signal }) => givens.has(signal))) return toned('given', text);
    return toned(isRowUnknown(row, netlist, domains) ? 'faint' : undefined, text);
  };
  const table = cycleTable(shown, netlist, width, cellOf);
  const legend = [...notes].sort(([a], [b]) => (a < b ? -1 : 1)).map((note) => note.join(' '));
  return [
    ...table,
    toned('faint', `The values are those at ${strongest.level}${legend.length > 0 ? `: ${listed(legend)}` : ''}.`),
    ...(show === undefined ? remainder(shown, netlist) : []),
    '',
  ];
}

function listGiven(givens: ReadonlySet<number>, { base, time }: Unrolled) {
  const signals = new Set(Array.from(givens, (signal) => time.baseSignals[signal]));
  return Array.from(signals, (signal) => ({ name: Names.of(base).address(signal), signal, port: '' }));
}

function differing({ base, time }: Unrolled, isDifferent: (signal: number) => boolean): ShownOverTime {
  const signals = listSignals(base).filter(({ signal }) => time.frames.some((frame) => isDifferent(frame[signal])));
  return { rows: gatherBuses(base, signals), cycles: [...time.frames.keys()] };
}

function remainder({ rows }: ShownOverTime, { base, time }: Unrolled): Line[] {
  const { count } = hiddenSignals(base, [...signalsIn(rows), ...time.clocks]);
  return count > 0 ? [andMore(counted(count, 'more signal'), SHOW_CHOICES)] : [];
}
