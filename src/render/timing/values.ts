import { type Domain, firstValue, isOpen, type Value } from '../../logic/domain.js';
import type { Logic } from '../../logic/logic.js';
import { meaningOf } from '../../logic/special-gates.js';
import type { Signal } from '../../netlist/module.js';
import type { Netlist } from '../../netlist/netlist.js';
import { formatNumber, formatRow, type SignalRow } from '../signal-rows.js';
import type { WaveShape, WaveValue } from './diagram.js';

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
  if (row.bits.every(({ signal }) => isOpen(domains[signal]) && domains[signal] === alphabets[signal].full))
    return { shape: 'open', text: '?' };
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
