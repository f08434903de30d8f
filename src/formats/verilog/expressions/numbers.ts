import { quoted } from '../../../base/words.js';
import type { Digit } from '../../../logic/special-gates.js';
import { InputError } from '../../../source/diagnostic.js';
import type { NumberLiteral } from '../syntax.js';
import { checkedWidth, resized } from './bits.js';

export interface NumberBits {
  /** Lowest first. */
  readonly bits: Digit[];
  readonly isSigned: boolean;
  /** The number extends to any width by repeating its highest bit, as `'bz` and `'1` do. */
  readonly fills: boolean;
}

const UNSIZED_WIDTH = 32;
const BITS_PER_DIGIT: Readonly<Record<string, number>> = { b: 1, o: 3, h: 4 };

export function readNumber({ size, digits: at }: NumberLiteral): NumberBits {
  const text = at.text.toLowerCase().replace(/[\s_]/g, '').replaceAll('?', 'z');
  if (/^'[01xz]$/.test(text)) return { bits: [text[1] as Digit], isSigned: false, fills: true };
  const [, sign = 's', base = 'd', body = text] = /^'(s?)([bodh])(.*)$/.exec(text) ?? [];
  checkedWidth(body.length, at);
  const spelled = base === 'd' ? decimal(body) : powerOfTwo(body, BITS_PER_DIGIT[base]);
  const width = size ? Number(size.text.replaceAll('_', '')) : undefined;
  if (!spelled || width === 0) {
    const hint = "write a size, a base and that base's digits, such as 4'b10x1 or 8'hff";
    throw new InputError({ message: `${quoted((size?.text ?? '') + at.text)} is not a number`, at, hint });
  }
  const bits = [...spelled].reverse() as Digit[];
  const isUndefined = /^[xz]/.test(spelled);
  // A plain decimal number is signed, and needs room for a 0 in front.
  const least = Math.max(UNSIZED_WIDTH, bits.length + Number(at.type === 'number'));
  return {
    bits: resized(bits, checkedWidth(width ?? least, size ?? at), isUndefined),
    isSigned: sign === 's',
    fills: isUndefined && !size,
  };
}

function decimal(body: string): string | undefined {
  if (/^[xz]$/.test(body)) return body;
  return /^\d+$/.test(body) ? BigInt(body).toString(2) : undefined;
}

function powerOfTwo(body: string, width: number): string | undefined {
  let spelled = '';
  for (const digit of body) {
    const value = Number.parseInt(digit, 2 ** width);
    if (digit === 'x' || digit === 'z') spelled += digit.repeat(width);
    else if (Number.isNaN(value)) return undefined;
    else spelled += value.toString(2).padStart(width, '0');
  }
  return spelled;
}
