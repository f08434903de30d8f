import { type Domain, firstValue, isOpen, type Value } from '../../logic/domain.js';
import type { Logic } from '../../logic/logic.js';
import { meaningOf } from '../../logic/special-gates.js';
import type { Signal } from '../../netlist/module.js';
import type { Netlist } from '../../netlist/netlist.js';
import type { Caption } from '../picture/page.js';
import { formatNumber, formatRow, isRowUnknown, type SignalRow } from '../signal-rows.js';

/**
 * How a value is drawn. `unknown` is known to be undefined, as a simulator's X is, and `open` is not known yet. A
 * `word` is a bus, or a value that is neither false nor true.
 */
export type WaveShape = 'low' | 'high' | 'word' | 'unknown' | 'floating' | 'open' | 'conflict';

export interface WaveValue {
  readonly shape: WaveShape;
  readonly text: string;
  /** Whether the user gave it, or only a stronger level found it. */
  readonly emphasis?: 'given' | 'gain';
}

/** A value from its time until the next change. */
export interface WaveChange extends WaveValue {
  readonly time: number;
}

export interface Wave {
  readonly name: string;
  /** Written small under the name: a port's direction, or the cell that drives it. */
  readonly note?: string;
  /** In order of time. Any may lie outside the axis, and any may repeat the value before it. */
  readonly changes: readonly WaveChange[];
}

/** Cycle `n` lasts from `n` to `n + 1`. A span of real time includes its end. */
type Axis =
  | { readonly cycles: number; readonly first?: number }
  | { readonly from: number; readonly to: number; readonly format: (time: number) => string };

export interface Marker {
  readonly time: number;
  readonly label: string;
}

/** A moment on one of the waves, by its index. */
interface Stop {
  readonly wave: number;
  readonly time: number;
}

/** A timing diagram as plain data. */
export interface TimingDiagram extends Caption {
  readonly axis: Axis;
  readonly waves: readonly Wave[];
  readonly markers?: readonly Marker[];
  /** Causes before their effects. An arrow joins each stop to the next. */
  readonly path?: readonly Stop[];
  /** What a gain is, for the legend. */
  readonly gainMeaning?: string;
  /** Lines under the legend. */
  readonly glossary?: readonly string[];
}

/** A simulator's digits, the highest bit first: `1`, `x`, `01z0`. */
export function valueOfDigits(digits: string): WaveValue {
  if (digits === '0' || digits === '1') return { shape: digits === '1' ? 'high' : 'low', text: digits };
  if (/^[01]+$/.test(digits)) return { shape: 'word', text: formatNumber(BigInt(`0b${digits}`), digits.length) };
  if (/^z+$/i.test(digits)) return { shape: 'floating', text: digits[0] };
  return { shape: 'unknown', text: /^(.)\1*$/.test(digits) ? digits[0] : `0b${digits}` };
}

/** What is known of a signal or a bus. */
export function valueOfRow(row: SignalRow, netlist: Netlist, domainOf: (signal: Signal) => Domain): WaveValue {
  const { alphabets, logic } = netlist;
  const domains: Domain[] = [];
  for (const { signal } of row.bits) domains[signal] = domainOf(signal);
  const shapes = row.bits.map(({ signal }): WaveShape => {
    const domain = domains[signal];
    if (domain === 0 || isOpen(domain)) return domain === 0 ? 'conflict' : 'open';
    return alphabets[signal] === logic.alphabet ? shapeOf(firstValue(domain), logic) : 'word';
  });
  if (shapes.includes('conflict')) return { shape: 'conflict', text: '{}' };
  if (isRowUnknown(row, netlist, domains)) return { shape: 'open', text: '?' };
  const text = formatRow(row, netlist, domains);
  if (shapes.every((shape) => shape === shapes[0]) && !['low', 'high', 'word'].includes(shapes[0]))
    return { shape: shapes[0], text: text.replace(/^0b([^?*])\1+$/, '$1') };
  if (shapes.length === 1) return { shape: shapes[0], text };
  const hasUndefined = shapes.includes('unknown') || shapes.includes('floating');
  return { shape: shapes.includes('open') ? 'open' : hasUndefined ? 'unknown' : 'word', text };
}

/** A value is undefined if it is its own negation, as Kleene's `u` and Verilog's `x` are, and Roth's `d` is not. */
function shapeOf(value: Value, logic: Logic): WaveShape {
  if (value === logic.falseValue || value === logic.trueValue) return value === logic.trueValue ? 'high' : 'low';
  if (value === meaningOf(logic, 'z')) return 'floating';
  return logic.gate('not')?.evaluate([value]) === value ? 'unknown' : 'word';
}

export function isUndefined({ shape }: WaveValue): boolean {
  return shape === 'unknown' || shape === 'floating';
}

export function isSameValue(a: WaveValue, b: WaveValue): boolean {
  return a.shape === b.shape && a.text === b.text && a.emphasis === b.emphasis;
}
