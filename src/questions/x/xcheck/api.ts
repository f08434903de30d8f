import type { OptionsFor } from '../../../query/option.js';
import { DUMPED, GIVING, TIMING, WORK, type WorkOptions } from '../../../query/options.js';
import type { Assignment, EnvelopeAnswer, TimeAnswer } from '../../../render/answer.js';

export const XCHECK_OPTIONS = { ...GIVING, ...TIMING, ...DUMPED, ...WORK };

export type XcheckOptions = OptionsFor<typeof XCHECK_OPTIONS> & WorkOptions;

export type XVerdictAnswer =
  | {
      x: 'false';
      value: string;
      /** With `cycles`: from this cycle on, it has one value in each whatever the X sources are. */
      since?: number;
      /** In `hidden`: the other value, which a simulator shows. */
      simulated?: string;
      /** The X sources that reconverge, and the gates where they do, each by the signal that it drives. */
      sources: string[];
      gates: { signal: string; gate: string; instance?: string; file: string; line: number; sources: string[] }[];
    }
  | {
      x: 'real';
      /** Two patterns of the X sources that the output depends on. None if it is X whatever they are. */
      witnesses: Assignment[];
      /** The output's value under each. */
      values: string[];
    }
  | { x: 'undecided' };

export interface XcheckAnswer extends TimeAnswer, EnvelopeAnswer {
  status: 'ok' | 'conflict' | 'timeout';
  circuit: string;
  logic: string;
  /** The outputs that simulate as X. */
  outputs: Record<string, XVerdictAnswer>;
  /** With `cycles`: the registers' outputs that simulate as X in the last cycle. */
  registers?: Record<string, XVerdictAnswer>;
  /** Outputs and registers that simulate as known, but may or must really have another value. */
  hidden?: Record<string, XVerdictAnswer>;
}
