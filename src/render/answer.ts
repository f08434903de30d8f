// The parts that the questions' JSON has in common. Each key is a promise: add to them, and never change one.

/** Every answer has this. */
export interface EnvelopeAnswer {
  /** What the answer takes for granted, each worded to follow "assuming that". */
  assumptions: readonly string[];
}

/** An answer as a question builds it. The adapters add the envelope. */
export type Body<Answer> = Answer extends unknown ? Omit<Answer, keyof EnvelopeAnswer> : never;

/** An answer over time has these. */
export interface TimeAnswer {
  /** With `cycles`, every name ends in its cycle, as `q@3` does. */
  cycles?: number;
  /** The inputs that tick, whether named or inferred. */
  clocks?: readonly string[];
}

/** Values by signal name, each list in its canonical spelling and print order. */
export type Domains = Record<string, readonly string[]>;

/** One value for each signal. */
export type Assignment = Record<string, string>;

/** One firing of a rule: since the signals in `if` lie within those values, the values in `remove` are impossible. */
export interface StepAnswer {
  /** The gate, the relation or the circuit whose rule it is, or else `constant`, `region` or `search`. */
  by: string;
  kind: 'gate' | 'compound' | 'region' | 'search';
  instance?: string;
  /** The gates of a region or a search: each by the signal that it drives, or as `_37_ (nand2_1)` or `ne(a,b)`. */
  gates?: readonly string[];
  /** False, rarely, where the rule may have a needless condition or gate. */
  minimal?: false;
  /** For a step through a register, the cycle that it goes from and the one that it goes to. */
  cycles?: [number, number];
  file: string;
  line: number;
  if: Domains;
  remove: Domains;
}
