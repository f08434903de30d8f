import { counted, figure, listed, quoted } from '../../base/words.js';
import type { Alphabet } from '../../logic/alphabet.js';
import { builtInLogic, LOGIC_NAMES } from '../../logic/built-in.js';
import { type Domain, only, type Value } from '../../logic/domain.js';
import type { Logic } from '../../logic/logic.js';
import { InputError } from '../../source/diagnostic.js';
import { option, phrase } from '../../source/message.js';
import { didYouMean } from '../../source/near-names.js';
import type { Place } from '../../source/source.js';

/** The value of an alphabet that a user's word spells. */
export function readValue(text: string, alphabet: Alphabet, at: Place): Value {
  const value = alphabet.parse(text);
  if (value !== undefined) return value;
  const near = didYouMean(text, alphabet.values);
  const other = LOGIC_NAMES.find((name) => builtInLogic(name)?.alphabet.parse(text) !== undefined);
  const hint = [
    `${near ? `${near} ` : ''}its values are ${listed(alphabet.values, 'and', 32)}`,
    other && LOGIC_NAMES.includes(alphabet.name) ? phrase`; ${option('logic', other)} has ${quoted(text)}` : '',
  ];
  throw new InputError({ message: `${quoted(text)} is not a value of ${alphabet.name}`, at, hint });
}

/** Whether a text has the form of a bus's word: `13`, `0xd` or `0b1u01`. */
export function isWord(text: string): boolean {
  return /^(?:\d[\d_]*|0x[\da-f][\da-f_]*|0b.+)$/i.test(text);
}

/** A domain for each bit of a word, highest first, as are the bits' `alphabets`. A `?` leaves its bit open. */
export function readWord(text: string, alphabets: readonly Alphabet[], logic: Logic, at: Place): Domain[] {
  const plain = text.replaceAll('_', '');
  const isSpelled = /^0b/i.test(plain);
  const digits = [...(isSpelled ? plain.slice(2) : BigInt(plain).toString(2))];
  const width = alphabets.length;
  const excess = digits.splice(0, Math.max(0, digits.length - width));
  if (excess.some((digit) => digit !== '0') || digits.length === 0) {
    const greatest = width <= 64 ? figure(2n ** BigInt(width) - 1n) : `2^${width} - 1`;
    const isBinary = /^[01]+$/.test(plain) && plain.length <= width;
    const hint = isBinary ? `for binary, write 0b${plain}` : `the greatest number that fits is ${greatest}`;
    throw new InputError({ message: `${quoted(text)} does not fit in ${counted(width, 'bit')}`, at, hint });
  }
  return alphabets.map((alphabet, bit) => {
    const digit = digits[bit - (width - digits.length)] ?? '0';
    if (digit === '?') return alphabet.full;
    if (!isSpelled && alphabet === logic.alphabet && !hasBits(alphabet)) return only(truthOf(digit, logic, at));
    if (alphabet.parse(digit) === undefined && alphabet.values.some(({ length }) => length > 1)) {
      const message = `${quoted(digit)} is not a value of ${alphabet.name}`;
      const hint = 'a word has one character for each bit; give a longer value to its bit alone';
      throw new InputError({ message, at, hint });
    }
    return only(readValue(digit, alphabet, at));
  });
}

function hasBits({ values }: Alphabet): boolean {
  return values.includes('0') && values.includes('1');
}

/** In a logic that lacks 0 or 1, a number's bits mean false and true, unless it has a 0 that is not false. */
function truthOf(bit: string, { name, alphabet, falseValue, trueValue }: Logic, at: Place): Value {
  if ((alphabet.parse('0') ?? falseValue) === falseValue) return bit === '1' ? trueValue : falseValue;
  const hint = `spell its values, highest first, as in 0b${alphabet.values.join('')}`;
  throw new InputError({ message: `a binary number would be misread in ${name}, where 0 is not false`, at, hint });
}
