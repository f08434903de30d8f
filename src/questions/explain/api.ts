import type { OptionsFor } from '../../query/option.js';
import { DUMPED, GIVING, levelOption, REASONING, TIMING, WORK, type WorkOptions } from '../../query/options.js';
import type { Domains, EnvelopeAnswer, StepAnswer } from '../../render/answer.js';

export const EXPLAIN_OPTIONS = {
  ...GIVING,
  ...TIMING,
  ...DUMPED,
  level: levelOption('compound'),
  ...REASONING,
  ...WORK,
};

export type ExplainOptions = OptionsFor<typeof EXPLAIN_OPTIONS> & WorkOptions;

export interface ExplainAnswer extends EnvelopeAnswer {
  status: 'ok' | 'conflict' | 'timeout';
  level: 'basic' | 'compound' | 'exact';
  /** The domains that are explained. Empty when a conflict is. */
  signals: Domains;
  /** The given values that the answer rests on. */
  given: Domains;
  /** In order; each step's premise follows from `given` and the steps before it. */
  steps: StepAnswer[];
  /** A minimal set of the given values that clash, as items of `--inputs`. */
  clash?: string[];
}
