import { readCycles } from '../formats/inputs/signals.js';
import { statesOf } from '../netlist/boundary.js';
import type { Given } from '../netlist/given.js';
import { Names } from '../netlist/naming/names.js';
import type { Unrolled } from '../netlist/timeline.js';
import { sourceOf } from '../source/files.js';
import { alignRow, COLUMN_GAP, joinSections, type Line, lineWidth, type Span, toned } from './lines.js';
import { gatherBuses, listShown, portLabel, rowInCycle, type SignalRow } from './signal-rows.js';

/** Unless `--show` says otherwise, a circuit's registers are shown only if they and the ports take no more rows. */
const MAX_ROWS_WITH_STATES = 40;
/** One overlong name pushes its own row out of line, and leaves this share of the width to the other rows' values. */
const VALUES_SHARE = 0.4;

/** What a table over time shows: rows of the netlist as it was read, in some cycles. */
export interface ShownOverTime {
  readonly rows: readonly SignalRow[];
  readonly cycles: readonly number[];
}

/**
 * What `--show` asks for; by default, the ports, the registers and the signals of `givens`.
 * Cycles after an item, as in `count@4..` or `all@7`, choose the columns.
 */
export function shownOverTime(
  netlist: Unrolled,
  show: string | undefined,
  givens: readonly Given[] = [],
): ShownOverTime {
  const { base, time } = netlist;
  if (show === undefined) {
    const wanted = new Set(givens.map(({ signal }) => time.baseSignals[signal]));
    const also = [...wanted].map((signal) => ({ name: Names.of(base).address(signal), signal, port: '' }));
    const shown = new Set([...time.clocks, ...base.top.ports.map(({ signal }) => signal)]);
    const states = statesOf(base).map((state) => ({ ...state, port: 'state' }));
    const others = [...states, ...also].filter(({ signal }) => !shown.has(signal) && shown.add(signal));
    const ports = base.top.ports.filter(({ signal, supply }) => supply === undefined && !time.clocks.includes(signal));
    const rows = gatherBuses(base, [...ports.map((port) => ({ ...port, port: portLabel(port.direction) })), ...others]);

    const isKept = ({ port, bits }: SignalRow): boolean =>
      rows.length <= MAX_ROWS_WITH_STATES || port !== 'state' || bits.some(({ signal }) => wanted.has(signal));
    return { rows: rows.filter(isKept), cycles: [...time.frames.keys()] };
  }
  const cycles = new Set<number>();
  const items = show.split(',').map((item) => {
    const [, name, range] = /^(.*)@([\d.]+)$/.exec(item.trim()) ?? [];
    if (range === undefined || (Names.of(base).find(item.trim()) ?? Names.of(base).findBus(item.trim())) !== undefined)
      return item;
    const at = sourceOf('--show', item).at(item.lastIndexOf('@'), range.length + 1);
    for (const cycle of readCycles(range, netlist, at)) cycles.add(cycle);
    return name || 'ports';
  });
  // In one instant, an output that is a register's is listed as a state.
  const ports = new Map(base.top.ports.map(({ name, direction }) => [name, portLabel(direction)]));
  const listed = listShown(base, items.join()).map((item) => ({ ...item, port: ports.get(item.name) ?? item.port }));
  return {
    rows: gatherBuses(base, listed),
    cycles: [...time.frames.keys()].filter((cycle) => cycles.size === 0 || cycles.has(cycle)),
  };
}

/** A row for each signal and a column for each cycle. The cycles that do not fit the width go on in further blocks. */
export function cycleTable(
  { rows, cycles }: ShownOverTime,
  { time }: Unrolled,
  width: number,
  cellOf: (row: SignalRow) => Span,
): Line[] {
  const columnOf = (title: string, cells: Span[], most = Infinity) => {
    const widest = cells.reduce((width, cell) => Math.max(width, lineWidth(cell)), title.length);
    return { cells: [toned('strong', title), ...cells], width: Math.min(most, widest) };
  };
  const names = rows.map(({ name }) => name);
  const ports = rows.map(({ port }) => toned('faint', port));
  const fixed = [columnOf('signal', names, Math.floor(width * (1 - VALUES_SHARE))), columnOf('port', ports)];
  const blocks: (typeof fixed)[] = [];
  let room = 0;
  for (const cycle of cycles) {
    const cells = rows.map((row) => cellOf(rowInCycle(row, cycle, time)));
    const column = columnOf(`@${cycle}`, cells);
    if (blocks.length === 0 || column.width > room) {
      blocks.push([...fixed]);
      room = fixed.reduce((left, { width }) => left - width - COLUMN_GAP, width);
    }
    blocks[blocks.length - 1].push(column);
    room -= column.width + COLUMN_GAP;
  }
  const tables = blocks.map((columns) => {
    const widths = columns.map(({ width }) => width);
    const cellsIn = (row: number): Span[] => columns.map(({ cells }) => cells[row]);
    return fixed[0].cells.map((_, row) => alignRow(cellsIn(row), widths));
  });
  return joinSections(tables);
}
