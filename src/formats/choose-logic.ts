import { listed, quoted } from '../base/words.js';
import { builtInLogic, LOGIC_NAMES } from '../logic/built-in.js';
import type { Logic } from '../logic/logic.js';
import { InputError } from '../source/diagnostic.js';
import { didYouMean } from '../source/near-names.js';
import type { Place } from '../source/source.js';
import type { ReadOptions } from './reader.js';

export const DEFAULT_LOGIC = 'boolean';

/** The logic to read in: the one that the options ask for, or else the file's `own` choice. */
export function logicFor({ logic, needsX }: ReadOptions, own?: Logic, defined?: readonly Logic[]): Logic {
  const chosen = chooseLogic(logic ?? own, defined);
  return needsX && chosen === builtInLogic('boolean') ? chooseLogic('kleene') : chosen;
}

/** The logic of this name, in any letter case. One of the user's `own` hides a built-in one. */
export function chooseLogic(choice: string | Logic = DEFAULT_LOGIC, own: readonly Logic[] = [], at?: Place): Logic {
  if (typeof choice !== 'string') return choice;
  const logic = own.find(({ name }) => name.toLowerCase() === choice.toLowerCase()) ?? builtInLogic(choice);
  if (logic) return logic;
  const names = [...own.map(({ name }) => name), ...LOGIC_NAMES];
  const hint = didYouMean(choice, names) ?? `the logics are ${listed(names, 'and', 20)}`;
  throw new InputError({ message: `unknown logic ${quoted(choice)}`, at, hint });
}
