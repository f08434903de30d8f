import type { Dialog, State } from '../../explorer/state/state.js';

export const GROUPS = ['Values', 'Time', 'Moving', 'Looking', 'Stepping', 'Leaving'] as const;

/** The dialog that is open, if any. */
export type Mode = 'main' | Dialog['kind'];

export interface KeyBinding {
  /** A character, or a name such as `enter`, `up` or `ctrl+z`. The help bar shows the first. */
  readonly keys: readonly string[];
  /** For keys that cannot be listed: whether it takes this one, and what the help calls them. */
  readonly takes?: (key: string, state: State) => boolean;
  readonly label?: (state: State) => string;
  /** `main` unless it is said. */
  readonly modes?: readonly Mode[];
  /** Where this is false the key does not exist: the help leaves it out, and a value may have it. */
  readonly needs?: (state: State) => boolean;
  readonly when?: (state: State) => boolean;
  /** Its word in the help bar. */
  readonly hint?: string;
  /** Its place and its line on the `?` screen. */
  readonly help?: readonly [(typeof GROUPS)[number], string];
  run(state: State, key: string): State;
}
