import { counted, figure } from '../../base/words.js';
import type { CheckResult, LevelResult } from '../../deduction/levels.js';
import { isOpen } from '../../logic/domain.js';
import { parseBit } from '../../netlist/buses.js';
import { type Given, intersectGivens } from '../../netlist/given.js';
import type { NamedSignal, Port, Signal } from '../../netlist/module.js';
import type { Netlist } from '../../netlist/netlist.js';
import { alignTable, type Line, type Span, toned } from '../../render/lines.js';
import { andMore } from '../../render/report.js';
import {
  formatRow,
  gatherBuses,
  hiddenSignals,
  isRowUnknown,
  type Listed,
  listPorts,
  listShown,
  listSignals,
  portLabel,
  type SignalRow,
  signalsIn,
  splitRow,
} from '../../render/signal-rows.js';

/** Unless `--show` says otherwise, a circuit with more signals than this shows only its ports. */
const SMALL_CIRCUIT = 48;
export const MAX_DEFAULT_ROWS = 150;
/** No more bits than this could fill those rows. */
const MAX_DEFAULT_GIVENS = 64 * MAX_DEFAULT_ROWS;
/** A word with open bits is cut into rows of this many. */
const BITS_PER_ROW = 16;

export const SHOW_CHOICES = '--show all|ports|diff|GLOB';

/** The levels side by side. `show` is `all`, `ports`, `diff` or a pattern of names. */
export function checkTable(result: CheckResult, show: string | undefined): Line[] {
  const { netlist } = result.model;
  const levels = result.levels.filter(({ status }) => status !== 'conflict');
  if (levels.length === 0) return [];
  const given = levels[0].derivation.engine.network.domains.slice();
  const givens = intersectGivens(result.givens);
  for (const { signal, domain } of givens.values()) given[signal] = domain;

  const all = rowsOf(netlist, choose(netlist, givens, levels, show), show, [
    given,
    ...levels.map(({ domains }) => domains),
  ]);
  const rows = show === undefined ? all.slice(0, MAX_DEFAULT_ROWS) : all;
  if (rows.length === 0)
    return [toned('faint', show === 'diff' ? 'The levels agree on every signal.' : 'No signal to show.'), ''];

  const cells = rows.map((row): Span[] => {
    const isGiven = row.bits.some(({ signal }) => givens.has(signal));
    const gains = levels.map((_, i) => i > 0 && row.bits.some((bit) => differs(levels[i - 1], levels[i], bit)));
    const values = levels.map(({ domains }, i) =>
      toned(
        gains[i] ? 'gain' : isRowUnknown(row, netlist, domains) ? 'faint' : undefined,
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
  netlist: Netlist,
  givens: ReadonlyMap<Signal, Given>,
  levels: readonly LevelResult[],
  show: string | undefined,
): Listed[] {
  if (show === 'diff')
    return listSignals(netlist).filter((listed) => differs(levels[0], levels[levels.length - 1], listed));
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
  const [listed, buses] = [[] as Listed[], new Set<string>()];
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
  if (show !== undefined) return [];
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
