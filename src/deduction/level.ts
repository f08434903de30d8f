/** How much of the circuit is reasoned about at once. Each level's domains lie within those of the one before. */
export const LEVELS = ['basic', 'compound', 'exact'] as const;

export type Level = (typeof LEVELS)[number];

/** What is compared unless others are asked for. `exact` is left out, since its search may be long. */
export const DEFAULT_LEVELS: readonly Level[] = ['basic', 'compound'];

/** At `basic` and `compound`, `ok` means that no conflict was found, not that a solution exists. */
export type Status = 'ok' | 'conflict' | 'timeout';
