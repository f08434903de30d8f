import { countOption, type OptionsFor } from '../../query/option.js';
import { GIVING, TIMING, WORK, type WorkOptions } from '../../query/options.js';
import type { Assignment, EnvelopeAnswer, TimeAnswer } from '../../render/answer.js';

export const SOLVE_OPTIONS = {
  ...GIVING,
  ...TIMING,
  /** One by default. `Infinity` asks for all. */
  limit: countOption('List up to this many solutions', { least: 1, most: Infinity }),
  ...WORK,
};

export type SolveOptions = OptionsFor<typeof SOLVE_OPTIONS> & WorkOptions;

export interface CountAnswer extends TimeAnswer, EnvelopeAnswer {
  /** A decimal string past 2^53. */
  count: number | string;
  /** Whether `count` is all the solutions that there are. */
  complete: boolean;
  timedOut: boolean;
}

export interface SolveAnswer extends CountAnswer {
  solutions: Assignment[];
}
