import { printable } from '../render/lines.js';

/** A command line that a POSIX shell splits into exactly these words, and that is safe to print. */
export function shellLine(words: readonly string[]): string {
  return words.map(quote).join(' ');
}

function quote(word: string): string {
  if (/^[\w%+,./:@-][\w%+,./:=@-]*$/.test(word)) return word;
  if (printable(word) === word) return `'${word.replaceAll("'", "'\\''")}'`;
  const inOctal = (character: string): string =>
    [...Buffer.from(character)].map((byte) => `\\${byte.toString(8).padStart(3, '0')}`).join('');
  const escaped = [...word].map((character) =>
    /['\\]/.test(character) || printable(character) !== character ? inOctal(character) : character,
  );
  return `$'${escaped.join('')}'`;
}
