import type { Alphabet } from '../logic/alphabet.js';
import { type Domain, isOpen } from '../logic/domain.js';
import { widthOf } from '../report/lines.js';

/** A domain within `width` columns if that can be done: `{0,1,u}`, or else `{…}` for all values and `≠U` for most. */
export function briefDomain(domain: Domain, alphabet: Alphabet, width: number): string {
  const plain = alphabet.format(domain);
  if (widthOf(plain) <= width || !isOpen(domain)) return plain;
  if (domain === alphabet.full) return '{…}';
  const excluded = `≠${alphabet.spell(alphabet.full & ~domain).join()}`;
  return widthOf(excluded) < widthOf(plain) ? excluded : plain;
}
