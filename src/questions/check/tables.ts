// The two tables of `check`. At one instant, there is a column for each level. Over time, there is a column for each
// cycle, with the values of the strongest level.

import { counted, figure, listed } from '../../base/words.js';
import type { CheckResult, LevelResult } from '../../deduction/levels.js';
import { isOpen } from '../../logic/domain.js';
import { parseBit } from '../../netlist/buses.js';
import { type Given, intersectGivens } from '../../netlist/given.js';
import type { Port, Signal } from '../../netlist/module.js';
import type { Netlist } from '../../netlist/netlist.js';
import type { Unrolled } from '../../netlist/timeline.js';
import { cycleTable, type ShownOverTime, shownOverTime } from '../../render/cycle-table.js';
import { alignTable, type Line, type Span, toned } from '../../render/lines.js';
import { andMore } from '../../render/report.js';
import {
  formatRow,
  formatRowBriefly,
  gatherBuses,
  hiddenSignals,
  isRowUnknown,
  type Listed,
  levelThatFinds,
  listPorts,
  listShown,
  listSignals,
  portLabel,
  rowDiffers,
  type SignalRow,
  signalsIn,
  splitRow,
} from '../../render/signal-rows.js';

/** Unless `--show` says otherwise, a circuit with more signals than this shows only its ports. */
const SMALL_CIRCUIT = 48;
const MAX_DEFAULT_ROWS = 150;
/** Enough given bits to fill those rows with 64-bit buses. */
const MAX_DEFAULT_GIVENS = 64 * MAX_DEFAULT_ROWS;
/** A word with open bits is cut into rows of this many. */
const BITS_PER_ROW = 16;

const GAIN_MARK = '◀';
const SHOW_CHOICES = '--show all|ports|diff|GLOB';

/** The levels side by side. `show` is `all`, `ports`, `diff` or a pattern of names. */
export function checkTable(result: CheckResult, show: string | undefined): Line[] {
  const { netlist } = result.model;
  const levels = result.levels.filter(({ status }) => status !== 'conflict');
  if (levels.length === 0) return [];
  const given = levels[0].derivation.engine.network.domains.slice();
  const givens = intersectGivens(result.givens);
  for (const { signal, domain } of givens.values()) given[signal] = domain;

  const columns = [given, ...levels.map(({ domains }) => domains)];
  const all = rowsOf(netlist, choose(netlist, givens, levels, show), show, columns);
  const rows = show === undefined ? all.slice(0, MAX_DEFAULT_ROWS) : all;
  if (rows.length === 0) return emptyTable(show);

  const cells = rows.map((row): Span[] => {
    const isGiven = row.bits.some(({ signal }) => givens.has(signal));
    const gains = levels.map(({ domains }, i) => i > 0 && rowDiffers(row, levels[i - 1].domains, domains));
    const values = levels.map(({ domains }, i) => {
      const tone = gains[i] ? 'gain' : isRowUnknown(row, netlist, domains) ? 'faint' : undefined;
      return toned(tone, formatRow(row, netlist, domains));
    });
    const givenCell = toned('given', isGiven ? formatRow(row, netlist, given) : '');
    return [
      row.name,
      toned('faint', row.port),
      givenCell,
      ...values,
      toned('gain', gains.includes(true) ? GAIN_MARK : ''),
    ];
  });
  const header = ['signal', 'port', 'given', ...levels.map(({ level }) => level)].map((text) => toned('strong', text));
  const hidden = show === undefined ? hiddenAtOnce(rows, netlist, levels) : [];
  return [...alignTable([header, ...cells]), ...legend(rows, netlist, levels), ...hidden, ''];
}

function emptyTable(show: string | undefined): Line[] {
  return [toned('faint', show === 'diff' ? 'The levels agree on every signal.' : 'No signal to show.'), ''];
}

function choose(
  netlist: Netlist,
  givens: ReadonlyMap<Signal, Given>,
  levels: readonly LevelResult[],
  show: string | undefined,
): Listed[] {
  const weakest = levels[0].domains;
  const strongest = levels[levels.length - 1].domains;
  if (show === 'diff') return listSignals(netlist).filter(({ signal }) => weakest[signal] !== strongest[signal]);
  if (show !== undefined || netlist.alphabets.length <= SMALL_CIRCUIT) return listShown(netlist, show ?? 'all');
  const { ports } = netlist.top;
  const boundary = ports.length <= MAX_DEFAULT_ROWS ? listPorts(netlist) : undefined;
  const shown = boundary && boundary.length <= MAX_DEFAULT_ROWS ? boundary : firstPorts(ports);
  const shownSignals = new Set(shown.map(({ signal }) => signal));
  const inner: Listed[] = [];
  for (const { name, signal } of givens.values()) {
    if (inner.length === MAX_DEFAULT_GIVENS) break;
    if (!shownSignals.has(signal)) inner.push({ name, signal, port: '' });
  }
  return [...shown, ...inner];
}

/** As many ports as can fill the rows, inputs first. */
function firstPorts(ports: readonly Port[]): Listed[] {
  const listed: Listed[] = [];
  const buses = new Set<string>();
  for (const areOutputs of [false, true]) {
    for (const { name, signal, direction } of ports) {
      if ((direction === 'out') !== areOutputs) continue;
      if (buses.add(parseBit(name)?.bus ?? name).size > MAX_DEFAULT_ROWS) return listed;
      listed.push({ name, signal, port: portLabel(direction) });
    }
  }
  return listed;
}

function rowsOf(
  netlist: Netlist,
  listed: readonly Listed[],
  show: string | undefined,
  columns: readonly Int32Array[],
): SignalRow[] {
  const isSmall = netlist.alphabets.length <= SMALL_CIRCUIT / 2;
  if (show === 'all' || show === 'diff' || (show === undefined && isSmall)) {
    return listed.map(({ name, signal, port }) => ({ name, port, bits: [{ name, signal }] }));
  }
  // A word that is neither a number nor wholly unknown is printed bit by bit.
  const isLong = (row: SignalRow): boolean =>
    row.bits.length > BITS_PER_ROW &&
    columns.some((domains) => /^0b.*[^?\u2026]/.test(formatRow(row, netlist, domains)));
  return gatherBuses(netlist, listed).flatMap((row) => (isLong(row) ? splitRow(row, BITS_PER_ROW) : row));
}

function legend(rows: readonly SignalRow[], netlist: Netlist, levels: readonly LevelResult[]): Line[] {
  const words = rows
    .filter(({ bits }) => bits.length > 1)
    .flatMap((row) => levels.map(({ domains }) => formatRow(row, netlist, domains)));
  const marks = Object.entries({ '?': 'not known yet', '*': 'partly known' }).filter(([mark]) =>
    words.some((word) => word.includes(mark)),
  );
  const meanings = marks.map(([mark, meaning]) => `${mark} is a bit ${meaning}`);
  return marks.length > 0 ? [toned('faint', `In a word, ${meanings.join(' and ')}.`)] : [];
}

function hiddenAtOnce(rows: readonly SignalRow[], netlist: Netlist, levels: readonly LevelResult[]): Line[] {
  const { isHidden, count } = hiddenSignals(netlist, signalsIn(rows));
  if (count === 0) return [];
  const fixed = levels.map(({ level, domains }) => {
    let fixedCount = 0;
    for (let signal = 0; signal < isHidden.length; signal++)
      if (isHidden[signal] && !isOpen(domains[signal])) fixedCount++;
    return `${level} fixes ${figure(fixedCount)}`;
  });
  return [andMore(`${counted(count, 'more signal')}, of which ${fixed.join(', ')}`, SHOW_CHOICES)];
}

/** What the strongest level knows, cycle by cycle. A value has a mark for each level that did not find all of it. */
export function checkCycles(result: CheckResult, netlist: Unrolled, show: string | undefined, width: number): Line[] {
  const levels = result.levels.filter(({ status }) => status !== 'conflict');
  if (levels.length === 0) return [];
  const strongest = levels[levels.length - 1];
  const { domains } = strongest;
  const givens = new Set(result.givens.map(({ signal }) => signal));
  const chosen =
    show === 'diff' ? differing(netlist, levels[0].domains, domains) : shownOverTime(netlist, show, result.givens);
  const shown = show === undefined ? { ...chosen, rows: chosen.rows.slice(0, MAX_DEFAULT_ROWS) } : chosen;
  if (shown.rows.length === 0) return emptyTable(show);

  const notes = new Map<string, string>();
  const cellOf = (row: SignalRow): Span => {
    const text = formatRowBriefly(row, netlist, domains);
    if (text.includes('?')) notes.set('?', 'is not known yet');
    if (row.bits.length > 1 && text.includes('*')) notes.set('*', 'is a bit partly known');
    const finder = levelThatFinds(row, levels, domains);
    if (finder > 0) {
      notes.set(GAIN_MARK.repeat(finder), `needs ${levels[finder].level}`);
      return toned('gain', text + GAIN_MARK.repeat(finder));
    }
    if (row.bits.some(({ signal }) => givens.has(signal))) return toned('given', text);
    return toned(isRowUnknown(row, netlist, domains) ? 'faint' : undefined, text);
  };
  const table = cycleTable(shown, netlist, width, cellOf);
  const legend = [...notes].sort(([a], [b]) => (a < b ? -1 : 1)).map((note) => note.join(' '));
  return [
    ...table,
    toned('faint', `The values are those at ${strongest.level}${legend.length > 0 ? `: ${listed(legend)}` : ''}.`),
    ...(show === undefined ? hiddenOverTime(shown, netlist) : []),
    '',
  ];
}

function hiddenOverTime({ rows }: ShownOverTime, { base, time }: Unrolled): Line[] {
  const { count } = hiddenSignals(base, [...signalsIn(rows), ...time.clocks]);
  return count > 0 ? [andMore(counted(count, 'more signal'), SHOW_CHOICES)] : [];
}

function differing({ base, time }: Unrolled, weakest: Int32Array, strongest: Int32Array): ShownOverTime {
  const differs = (signal: Signal): boolean => weakest[signal] !== strongest[signal];
  const signals = listSignals(base).filter(({ signal }) => time.frames.some((frame) => differs(frame[signal])));
  return { rows: gatherBuses(base, signals), cycles: [...time.frames.keys()] };
}
