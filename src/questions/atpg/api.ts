import { type OptionsFor, refuseValue, textOption } from '../../query/option.js';
import { GIVING, WORK, type WorkOptions } from '../../query/options.js';
import type { EnvelopeAnswer, StepAnswer } from '../../render/answer.js';

/** Test patterns, as any answer of `atpg` has them. Without names, the columns go by position. */
export interface PatternSet {
  readonly inputs?: readonly string[];
  readonly outputs?: readonly string[];
  readonly patterns: readonly { readonly in: string; readonly out?: string }[];
}

export const ATPG_OPTIONS = {
  /** Generate nothing, but grade these patterns, or those in the file at this path. */
  grade: {
    ...textOption('Generate nothing: find which faults the patterns in this file detect'),
    read: (given: string | PatternSet | undefined, name: string) =>
      ['undefined', 'string', 'object'].includes(typeof given)
        ? given
        : refuseValue(name, given, 'it takes a path, or patterns'),
  },
  fault: textOption('One fault, such as n7/0: its test, or why there is none'),
  ...GIVING,
  inputs: { ...GIVING.inputs, help: 'Input pins or registers to hold at 0 or 1: rst_n=1, mode=2' },
  ...WORK,
};

export type AtpgOptions = OptionsFor<typeof ATPG_OPTIONS> & WorkOptions;

/** A value for each input and each output, in order: `0`, `1`, `x`, and for a port that the tester lets go of, `z`. */
interface TestPattern {
  in: string;
  out: string;
}

interface Patterns<Pattern = TestPattern> extends EnvelopeAnswer {
  circuit: string;
  status: 'ok' | 'timeout';
  /** What `inputs` holds in every pattern, if anything. */
  held?: Record<string, '0' | '1'>;
  /** The ports, and then a column for each register: its output, and its next state. */
  inputs: string[];
  outputs: string[];
  patterns: Pattern[];
  /** Where the command writes a testbench: the detected faults that it cannot see, if there are any. */
  unseenByTestbench?: string[];
}

interface Counts {
  faults: number;
  detected: number;
  /** The nets that carry no faults. */
  leftOut: { clocks: string[]; supplies: string[] };
}

export interface AtpgAnswer extends Patterns, Counts {
  redundant: string[];
  /** The faults that could show only through values that a tester cannot set or see. */
  untestable: string[];
  undecided: string[];
  /** With one fault for each class of equivalent ones. */
  collapsed: { faults: number; detected: number; redundant: number; untestable?: number };
}

interface MismatchAnswer {
  /** An index in `patterns`. */
  pattern: number;
  output: string;
  expected: string;
  actual: string;
  file: string;
  line: number;
}

/** Each pattern has the right outputs, and the faults that it is the first to detect. */
export interface GradeAnswer extends Patterns<TestPattern & { detects: string[] }>, Counts {
  undetected: string[];
  /** The same faults by the path of their instance, which is empty for the top. */
  undetectedByInstance: Record<string, string[]>;
  collapsed: { faults: number; detected: number };
  /** The expected outputs that are wrong, and those that simulate as `x`. */
  mismatches: MismatchAnswer[];
  unconfirmed: MismatchAnswer[];
}

/** `patterns` has the test, if there is one. */
export interface FaultAnswer extends Patterns {
  fault: string;
  verdict: 'detected' | 'redundant' | 'untestable' | 'undecided';
  equivalent: readonly string[];
  /** Detected: the way from the fault to an output, with values in Roth's logic. */
  path?: { signal: string; value: string; by: string; instance?: string; file: string; line: number }[];
  output?: string;
  /** Redundant: what any test would need, and the rules that refute it or else the gates that do. */
  needs?: Record<string, readonly string[]>;
  steps?: StepAnswer[];
  gates?: string[];
  /** Untestable: what is in the way. */
  unknowns?: readonly string[];
  unseen?: readonly string[];
  heldPins?: readonly string[];
}
