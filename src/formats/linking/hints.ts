import { InputError } from '../../source/diagnostic.js';
import type { Place } from '../../source/source.js';

export const USE_YOSYS = 'add --yosys, and your own Yosys will turn it into gates';

/** A word as a shell must be given it. */
export function shellWord(word: string): string {
  return /^[\w./:@+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** Refuses what only synthesis can turn into gates. */
export function needsSynthesis(message: string, at: Place): InputError {
  return new InputError({ message, at, hint: USE_YOSYS });
}
