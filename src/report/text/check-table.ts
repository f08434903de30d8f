import type { CheckResult, LevelResult } from '../../analysis/check.js';
import { counted, figure } from '../../base/words.js';
import { isOpen } from '../../logic/domain.js';
import type { NamedSignal } from '../../netlist/buses.js';
import { intersectGivens } from '../../netlist/given.js';
import type { Netlist } from '../../netlist/netlist.js';
import { libraryCellOf } from '../../netlist/origin.js';
import { inEveryCycle } from '../../netlist/timeline.js';
import { alignTable, type Line, type Span, toned } from '../lines.js';
import {
  formatRow,
  gatherBuses,
  isUnknown,
  type Listed,
  listPorts,
  listShown,
  listSignals,
  type SignalRow,
  splitRow,
} from '../signal-rows.js';

/** Unless `--show` says otherwise, a circuit with more signals than this shows only its ports. */
const SMALL_CIRCUIT = 48;
const MAX_DEFAULT_ROWS = 150;
/** A word with open bits is cut into rows of this many. */
const BITS_PER_ROW = 16;

/** The levels side by side. `show` is `all`, `ports`, `diff` or a pattern of names. */
export function checkTable(result: CheckResult, show: string | undefined): Line[] {
  const { netlist } = result.model;
  const levels = result.levels.filter(({ status }) => status !== 'conflict');
  if (levels.length === 0) return [];
  const given = Int32Array.from(levels[0].derivation.engine.network.domains);
  const givens = intersectGivens(result.givens);
  for (const { signal, domain } of givens.values()) given[signal] = domain;

  const all = rowsOf(netlist, choose(result, levels, show), show, [given, ...levels.map(({ domains }) => domains)]);
  const rows = show === undefined ? all.slice(0, MAX_DEFAULT_ROWS) : all;
  if (rows.length === 0)
    return [toned('faint', show === 'diff' ? 'The levels agree on every signal.' : 'No signal to show.'), ''];

  const cells = rows.map((row): Span[] => {
    const isGiven = row.bits.some(({ signal }) => givens.has(signal));
    const gains = levels.map((_, i) => i > 0 && row.bits.some((bit) => differs(levels[i - 1], levels[i], bit)));
    const values = levels.map(({ domains }, i) =>
      toned(
        gains[i] ? 'gain' : isUnknown(row, netlist, domains) ? 'faint' : undefined,
        formatRow(row, netlist, domains),
      ),
    );
    const givenCell = toned('given', isGiven ? formatRow(row, netlist, given) : '');
    return [row.name, toned('faint', row.port), givenCell, ...values, toned('gain', gains.includes(true) ? '◀' : '')];
  });
  const header = ['signal', 'port', 'given', ...levels.map(({ level }) => level)].map((text) => toned('strong', text));
  return [
    ...alignTable([header, ...cells]),
    ...legend(rows, netlist, levels),
    ...remainder(rows, netlist, levels, show),
    '',
  ];
}

export function differs(weaker: LevelResult, stronger: LevelResult, { signal }: Pick<NamedSignal, 'signal'>): boolean {
  return weaker.domains[signal] !== stronger.domains[signal];
}

function choose(
  { model: { netlist }, givens }: CheckResult,
  levels: readonly LevelResult[],
  show: string | undefined,
): Listed[] {
  if (show === 'diff')
    return listSignals(netlist).filter((listed) => differs(levels[0], levels[levels.length - 1], listed));
  if (show !== undefined || netlist.alphabets.length <= SMALL_CIRCUIT) return listShown(netlist, show ?? 'all');
  const ports = listPorts(netlist);
  const portSignals = new Set(ports.map(({ signal }) => signal));
  const inner = [...intersectGivens(givens).values()].filter(({ signal }) => !portSignals.has(signal));
  const shown =
    ports.length <= MAX_DEFAULT_ROWS ? ports : ports.filter(({ port }) => port !== 'state' && port !== 'next');
  return [...shown, ...inner.map(({ name, signal }) => ({ name, signal, port: '' }))];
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
  return marks.length > 0
    ? [toned('faint', `In a word, ${marks.map(([mark, meaning]) => `${mark} is a bit ${meaning}`).join(' and ')}.`)]
    : [];
}

function remainder(
  rows: readonly SignalRow[],
  netlist: Netlist,
  levels: readonly LevelResult[],
  show: string | undefined,
): Line[] {
  const hidden = namedSignals(netlist);
  for (const { bits } of rows) for (const { signal } of bits) hidden[signal] = 0;
  const countWhere = (holds: (signal: number) => boolean): number =>
    hidden.reduce((sum, isHidden, signal) => sum + (isHidden && holds(signal) ? 1 : 0), 0);
  const count = countWhere(() => true);
  if (count === 0 || show !== undefined) return [];
  const fixed = levels.map(
    ({ level, domains }) => `${level} fixes ${figure(countWhere((signal) => !isOpen(domains[signal])))}`,
  );
  return [
    toned('faint', `… and ${counted(count, 'more signal')}, of which ${fixed.join(', ')} (--show all|ports|diff|GLOB)`),
  ];
}

/** 1 for each signal that has a name outside library cells. */
export function namedSignals(netlist: Netlist): Uint8Array {
  const named = new Uint8Array(netlist.alphabets.length);
  for (const scope of netlist.scopes) {
    if (libraryCellOf(scope)) continue;
    const signals = Array.from(scope.module.names.values(), (signal) => scope.signals[signal]);
    for (const frame of inEveryCycle(netlist, signals)) for (const signal of frame) named[signal] = 1;
  }
  return named;
}
