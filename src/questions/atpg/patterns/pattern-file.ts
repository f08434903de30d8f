import { quoted } from '../../../base/words.js';
import { InputError } from '../../../source/diagnostic.js';
import type { Place } from '../../../source/source.js';

/** A name, or a row of values, as a file has it. */
export interface Word {
  readonly text: string;
  readonly at: Place;
}

/** Test patterns as they were read, before they meet a circuit. Without names, columns go by position. */
export interface PatternFile {
  readonly inputs?: readonly Word[];
  readonly outputs?: readonly Word[];
  /** Each value is `0`, `1`, `x` or `z`. */
  readonly patterns: readonly { readonly in: Word; readonly out?: Word }[];
}

/** A row of values in their plain spelling. */
export function valuesIn({ text, at }: Word): Word {
  const stray = /[^01xz-]/iu.exec(text);
  if (!stray) return { text: text.toLowerCase().replaceAll('-', 'x'), at };
  throw new InputError({
    message: `${quoted(stray[0])} is not a value of a pattern`,
    at: at.source.at(at.offset + stray.index),
    hint: 'write 0, 1, or x for one that is left open',
  });
}
