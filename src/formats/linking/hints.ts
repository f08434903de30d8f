import { InputError } from '../../source/diagnostic.js';
import { option, phrase } from '../../source/message.js';
import type { Place } from '../../source/source.js';

export const USE_YOSYS = phrase`add ${option('yosys')}, and your own Yosys will turn it into gates`;

/** Refuses what only synthesis can turn into gates. */
export function needsSynthesis(message: string, at: Place): InputError {
  return new InputError({ message, at, hint: USE_YOSYS });
}
