import { formatNumber } from '../signal-rows.js';
import type { WaveValue } from './diagram.js';

/** A simulator's digits, the highest bit first: `1`, `x`, `01z0`. */
export function valueOfDigits(digits: string): WaveValue {
  if (digits === '0' || digits === '1') return { shape: digits === '1' ? 'high' : 'low', text: digits };
  if (/^[01]+$/.test(digits)) return { shape: 'word', text: formatNumber(BigInt(`0b${digits}`), digits.length) };
  if (/^z+$/i.test(digits)) return { shape: 'floating', text: digits[0] };
  return { shape: 'unknown', text: /^(.)\1*$/.test(digits) ? digits[0] : `0b${digits}` };
}

export function isSameValue(a: WaveValue, b: WaveValue): boolean {
  return a.shape === b.shape && a.text === b.text && a.emphasis === b.emphasis;
}
