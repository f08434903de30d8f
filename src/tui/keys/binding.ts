import type { Dialog, State } from '../../explorer/state/state.js';
import type { Alphabet } from '../../logic/alphabet.js';

export const GROUPS = ['Values', 'Time', 'Moving', 'Looking', 'Stepping', 'Leaving'] as const;

/** The dialog that is open, if any. */
export type Mode = 'main' | Dialog['kind'];

export interface KeyBinding {
  /** A character, or a name such as `enter`, `up` or `ctrl+z`. The help bar shows the first. */
  readonly keys: readonly string[];
  /** For keys that cannot be listed: whether the binding takes a key, and what the help calls them. */
  readonly takes?: (key: string, state: State) => boolean;
  readonly label?: (state: State) => string;
  /** By default, only `main`. */
  readonly modes?: readonly Mode[];
  /** Where this is false the key does not exist: the help leaves it out, and it is free to set a value. */
  readonly needs?: (state: State) => boolean;
  readonly when?: (state: State) => boolean;
  /** Its word in the help bar. */
  readonly hint?: string;
  /** Its place and its line on the `?` screen. */
  readonly help?: readonly [(typeof GROUPS)[number], string];
  run(state: State, key: string): State;
}

/** The key that sets each value: its spelling or an alias of one character, or else a digit, while digits last. */
export function valueKeys(alphabet: Alphabet, taken: ReadonlySet<string>): (string | undefined)[] {
  const spare = [...'1234567890'].filter((digit) => alphabet.parse(digit) === undefined);
  return alphabet.values.map((value) => {
    const aliases = [...alphabet.aliases].flatMap(([alias, meant]) => (meant === value ? alias : []));
    const spellings = [value, ...aliases].flatMap((name) => [name, name.toLowerCase(), name.toUpperCase()]);
    return spellings.find((key) => [...key].length === 1 && !taken.has(key)) ?? spare.shift();
  });
}
