import { counted } from '../../base/words.js';
import type { Alphabet } from '../../logic/alphabet.js';
import { type Domain, isOpen } from '../../logic/domain.js';
import type { Netlist } from '../../netlist/netlist.js';
import { widthOf } from '../../render/lines.js';
import { formatRow, type SignalRow } from '../../render/signal-rows.js';

export const MARKS = { cursor: '›', touched: '•', gain: '◀', clash: '✗' } as const;

/** A domain within `width` columns if that can be done: `{0,1,u}`, or else `{…}` for all values and `≠U` for most. */
export function briefDomain(domain: Domain, alphabet: Alphabet, width: number): string {
  const plain = alphabet.format(domain);
  if (widthOf(plain) <= width || !isOpen(domain)) return plain;
  if (domain === alphabet.full) return '{…}';
  const excluded = `≠${alphabet.spell(alphabet.full & ~domain).join()}`;
  return widthOf(excluded) < widthOf(plain) ? excluded : plain;
}

/** A bus's word or, if that is longer than `width`, how many of its bits are narrowed. */
export function briefWord(
  row: SignalRow,
  netlist: Netlist,
  domains: Int32Array,
  width: number,
  hasPrefix: boolean,
): string {
  const full = formatRow(row, netlist, domains);
  const word = hasPrefix ? full : full.replace(/^0b/, '');
  if (widthOf(word) <= width) return word;
  const narrowed = row.bits.filter(({ signal }) => domains[signal] !== netlist.alphabets[signal].full);
  if (narrowed.length === 0) return '?…?';
  const count = counted(narrowed.length, 'bit');
  return count.length <= width ? count : `${narrowed.length} b`;
}
