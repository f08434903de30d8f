import type { StepAnswer } from '../../render/json/answers.js';

/** A value for each input and each output, in order: `0`, `1`, `x`, and for a port that the tester lets go of, `z`. */
export interface TestPattern {
  in: string;
  out: string;
}

interface Patterns<Pattern = TestPattern> {
  circuit: string;
  status: 'ok' | 'timeout';
  /** The ports, and then a column for each register: its output, and its next state. */
  inputs: string[];
  outputs: string[];
  patterns: Pattern[];
  /** What the answer takes for granted, each worded to follow "assuming that". */
  assumptions: readonly string[];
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
}
