import type { OptionsFor } from '../../query/option.js';
import { DUMPED, GIVING, LEVEL_LIST, REASONING, TIMING, WORK, type WorkOptions } from '../../query/options.js';
import type { Domains, EnvelopeAnswer, StepAnswer, TimeAnswer } from '../../render/answer.js';

export const CHECK_OPTIONS = { ...GIVING, ...TIMING, ...DUMPED, levels: LEVEL_LIST, ...REASONING, ...WORK };

export type CheckOptions = OptionsFor<typeof CHECK_OPTIONS> & WorkOptions;

export interface LevelAnswer {
  /** At `basic` and `compound`, `ok` means that no conflict was found, not that a solution exists. */
  status: 'ok' | 'conflict' | 'timeout';
  /** Every named signal. After a conflict, each has no value. */
  signals: Domains;
  /** Where propagation met the conflict. With no steps, the given values for `signal` contradict each other. */
  conflict?: { signal: string; steps: StepAnswer[] };
}

export interface CheckAnswer extends TimeAnswer, EnvelopeAnswer {
  circuit: string;
  logic: string;
  rules: 'equality' | 'inclusion';
  levels: { basic?: LevelAnswer; compound?: LevelAnswer; exact?: LevelAnswer };
  /** The circuits that were too large to tabulate, and so were left to their parts. */
  untabulated: string[];
  flipFlopsCut: number;
}
