import { memoised } from '../base/caches.js';
import { isGlob, matchesGlob } from '../base/glob.js';
import { quoted } from '../base/words.js';
import { readSignals } from '../formats/inputs/signals.js';
import { firstValue, isOpen } from '../logic/domain.js';
import { boundaryOf } from '../netlist/boundary.js';
import { type BusBit, findBuses, parseBit } from '../netlist/buses.js';
import type { NamedSignal, Port, Signal } from '../netlist/module.js';
import { inCycle, Names } from '../netlist/naming/names.js';
import type { Netlist } from '../netlist/netlist.js';
import { libraryCellOf } from '../netlist/origin.js';
import { isUnrolled, type Timeline, timedName } from '../netlist/timeline.js';
import { InputError } from '../source/diagnostic.js';
import { sourceOf } from '../source/files.js';
import type { Message } from '../source/message.js';

/** A name in a listing. `port` is `in`, `out`, `port` (no direction), `state` or `next` (a register's) or empty. */
export interface Listed extends NamedSignal {
  readonly port: string;
}

/** One row of a listing: a signal, or a bus with its highest bit first. */
export interface SignalRow {
  readonly name: string;
  readonly port: string;
  readonly bits: readonly NamedSignal[];
}

export function portLabel(direction: Port['direction']): string {
  return direction === 'none' ? 'port' : direction;
}

export function listPorts(netlist: Netlist): Listed[] {
  return boundaryOf(netlist).map(({ name, signal, direction, isFlipFlop }) => ({
    name,
    signal,
    port: isFlipFlop ? (direction === 'in' ? 'state' : 'next') : portLabel(direction),
  }));
}

/**
 * The ports, then every other name. An instance's ports only repeat signals, and what lies in a library cell is not
 * the user's, so those are left out unless `inFull`.
 */
export function listSignals(netlist: Netlist, inFull = false): Listed[] {
  const names = Names.of(netlist);
  const listed = listPorts(netlist);
  const ports = new Set(listed.map(({ name }) => name));
  names.visit((name, signal, scope) => {
    if (!ports.has(name) && (inFull || !scope.parent || (!libraryCellOf(scope) && names.given(signal) === name)))
      listed.push({ name, signal, port: '' });
  });
  return listed;
}

/** The signals that `--show` asks for: `all`, `ports`, or some patterns and slices, each of which must match. */
export function listShown(netlist: Netlist, show: string): Listed[] {
  if (show === 'all') return listSignals(netlist);
  if (show === 'ports') return listPorts(netlist);
  const all = listSignals(netlist, true);
  const wanted = show.split(',').flatMap((item): readonly NamedSignal[] => {
    if (isGlob(item)) return signalsMatching(item, all, '--show all lists them');
    const matches = globMatcher(item);
    const named = all.filter(({ name }) => matches(name));
    return named.length > 0 ? named : readSignals(item.trim(), netlist, sourceOf('--show', item).at(0, item.length));
  });
  const names = new Set(wanted.map(({ name }) => name));
  return all.filter(({ name }) => names.has(name));
}

/** The signals that a pattern matches. Throws an `InputError` if there are none. */
export function signalsMatching<T extends NamedSignal>(pattern: string, signals: readonly T[], hint: Message): T[] {
  const matches = globMatcher(pattern);
  const matching = signals.filter(({ name }) => matches(name));
  if (matching.length > 0) return matching;
  throw new InputError({ message: `no signal matches ${quoted(pattern)}`, hint });
}

/** Whether a pattern, with `*`, `?` and commas, matches a name or its bus. Brackets are literal. */
export function globMatcher(patterns: string): (name: string) => boolean {
  const each = patterns.split(',').map((pattern) => pattern.trim());
  return (name) =>
    each.some((pattern) => matchesGlob(pattern, name) || matchesGlob(pattern, parseBit(name)?.bus ?? name));
}

/** Synthesis leaves only some bits of a bus as registers. A bus takes the first of these labels that any bit has. */
const PORT_LABELS = ['in', 'out', 'port', 'state', 'next'];

/** Rows for some names, with each bus whose values are single characters gathered into one. */
export function gatherBuses(netlist: Netlist, listed: readonly Listed[]): SignalRow[] {
  const names = Names.of(netlist);
  const buses = findBuses(listed, () => false);
  const ports = new Map(listed.map(({ name, port }) => [name, port]));
  const isSpellable = ({ signal }: NamedSignal): boolean =>
    netlist.alphabets[signal].values.every((value) => value.length === 1);
  const gathered = new Map<string, readonly BusBit[] | undefined>();
  for (const [bus, bits] of buses) {
    const whole = names.find(bus) === undefined ? names.findBus(bus) : undefined;
    const labels = new Set(bits.map(({ name }) => ports.get(name)));
    const isUniform = bits.every(isSpellable) && !(labels.has('in') && labels.has('out'));
    if (bits.length < 2 || whole?.length !== bits.length || !isUniform) continue;
    gathered.set(bus, whole);
    ports.set(bus, PORT_LABELS.find((label) => labels.has(label)) ?? '');
  }
  return listed.flatMap(({ name, signal, port }): SignalRow | [] => {
    const bus = parseBit(name)?.bus ?? name;
    if (bus === name || !gathered.has(bus)) return { name, port, bits: [{ name, signal }] };
    const bits = gathered.get(bus);
    gathered.set(bus, undefined);
    return bits ? sliceRow(bus, ports.get(bus) as string, bits) : [];
  });
}

export function isBus({ bits }: SignalRow): boolean {
  return bits.length > 1;
}

/** `a`, for the row `a[7:0]`. */
export function busName({ name, bits }: SignalRow): string {
  return parseBit(bits[0].name)?.bus ?? name;
}

/** A bus's row cut into rows of at most `width` bits, counted from the low end. */
export function splitRow(row: SignalRow, width: number): SignalRow[] {
  const rows: SignalRow[] = [];
  for (let end = row.bits.length; end > 0; end -= width)
    rows.push(sliceRow(busName(row), row.port, row.bits.slice(Math.max(0, end - width), end)));
  return rows.reverse();
}

/** A row of the netlist as it was read, in one cycle. */
export function rowInCycle(row: SignalRow, cycle: number, time: Timeline): SignalRow {
  return { ...row, name: timedName(row.name, cycle), bits: row.bits.map((bit) => inCycle(bit, cycle, time)) };
}

function sliceRow(bus: string, port: string, bits: readonly NamedSignal[]): SignalRow {
  const [high, low] = [bits[0], bits[bits.length - 1]].map(({ name }) => parseBit(name)?.index);
  return { name: bits.length > 1 ? `${bus}[${high}:${low}]` : bits[0].name, port, bits };
}

/** Past this width a number is easier to read in hexadecimal. */
const MAX_DECIMAL_BITS = 32;

/** A row's domains: a bus as a number if it is one, or else as `0b1u?*`, with `?` open and `*` partly known. */
export function formatRow({ bits }: SignalRow, netlist: Netlist, domains: ArrayLike<number>): string {
  if (bits.length === 1) return netlist.alphabets[bits[0].signal].format(domains[bits[0].signal]);
  const digitOf = (signal: Signal): string => {
    const { full, values } = netlist.alphabets[signal];
    if (domains[signal] === full) return '?';
    return isOpen(domains[signal]) || domains[signal] === 0 ? '*' : values[firstValue(domains[signal])];
  };
  const word = `0b${bits.map(({ signal }) => digitOf(signal)).join('')}`;
  const isBinary = /^0b[01]+$/.test(word) && netlist.alphabets[bits[0].signal].values.includes('1');
  if (!isBinary) return /^0b\?{17,}$/.test(word) ? '0b?…?' : word;
  return formatNumber(BigInt(word), bits.length);
}

export function formatNumber(number: bigint, width: number): string {
  return width > MAX_DECIMAL_BITS ? `0x${number.toString(16)}` : String(number);
}

/** Like `formatRow`, but narrower, for tables over time: `?` where nothing is known, and `0bu…u` for a long run. */
export function formatRowBriefly(row: SignalRow, netlist: Netlist, domains: ArrayLike<number>): string {
  if (isRowUnknown(row, netlist, domains)) return '?';
  return formatRow(row, netlist, domains).replace(/^0b(.)\1{8,}$/, '0b$1…$1');
}

export function isRowUnknown({ bits }: SignalRow, { alphabets }: Netlist, domains: ArrayLike<number>): boolean {
  return bits.every(({ signal }) => isOpen(domains[signal]) && domains[signal] === alphabets[signal].full);
}

/** Whether any bit has lost a value. */
export function isRowNarrowed({ bits }: SignalRow, { alphabets }: Netlist, domains: ArrayLike<number>): boolean {
  return bits.some(({ signal }) => domains[signal] !== alphabets[signal].full);
}

export function rowDiffers({ bits }: SignalRow, a: ArrayLike<number>, b: ArrayLike<number>): boolean {
  return bits.some(({ signal }) => a[signal] !== b[signal]);
}

/** The index of the weakest level that narrows a row to its `final` domains, or `NONE`. */
export function levelThatFinds(row: SignalRow, levels: readonly { domains?: Int32Array }[], final: Int32Array): number {
  return levels.findIndex(({ domains }) => domains && !rowDiffers(row, domains, final));
}

/** 1 for each signal that has a name outside library cells. The array is shared, so change only a copy. */
export const namedSignals = memoised((netlist: Netlist): Uint8Array => {
  const named = new Uint8Array(netlist.alphabets.length);
  if (isUnrolled(netlist)) {
    const inBase = namedSignals(netlist.base);
    for (const frame of netlist.time.frames)
      for (let signal = 0; signal < frame.length; signal++) named[frame[signal]] = inBase[signal];
    return named;
  }
  for (const scope of netlist.scopes) {
    if (libraryCellOf(scope)) continue;
    const signals = scope.module.names.values();
    for (let entry = 0; entry < signals.length; entry++) named[scope.signals[signals[entry]]] = 1;
  }
  return named;
});

/** The named signals that some rows do not show, as a flag for each signal, and their count. */
export function hiddenSignals(netlist: Netlist, shown: readonly Signal[]): { isHidden: Uint8Array; count: number } {
  const isHidden = namedSignals(netlist).slice();
  for (const signal of shown) isHidden[signal] = 0;
  let count = 0;
  for (let signal = 0; signal < isHidden.length; signal++) count += isHidden[signal];
  return { isHidden, count };
}

export function signalsIn(rows: readonly SignalRow[]): Signal[] {
  return rows.flatMap(({ bits }) => bits.map(({ signal }) => signal));
}
