import { type OptionsFor, switchOption } from '../../query/option.js';
import { GIVING, TIMING, WORK, type WorkOptions } from '../../query/options.js';
import type { Assignment, EnvelopeAnswer } from '../../render/answer.js';

export const EQUIV_OPTIONS = {
  byPosition: switchOption('Match the ports by their order, not their names'),
  ...GIVING,
  ...TIMING,
  ...WORK,
};

export type EquivOptions = OptionsFor<typeof EQUIV_OPTIONS> & WorkOptions;

export interface EquivAnswer extends EnvelopeAnswer {
  status: 'ok' | 'conflict' | 'timeout';
  /** Null if time ran out first, or if the given values contradict each other. */
  equivalent: boolean | null;
  /** Under the first circuit's names. */
  counterexample?: Assignment;
  /** The outputs that then differ, with their values in the first circuit and in the second. */
  differences?: Record<string, string[]>;
  /** For circuits that are not functions, the counterexample is a row that only this one has. */
  onlyIn?: 'first' | 'second';
  /** Inputs that only one circuit has, and that no output depends on. */
  ignored: readonly string[];
  /** The verdict holds for this many cycles, if it is bounded. */
  cycles?: number;
}
