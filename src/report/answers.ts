// The shapes that --json prints and the library returns. Each key is a promise: add to them, and never change one.

/** Values by signal name, each list in its canonical spelling and print order. */
export type Domains = Record<string, readonly string[]>;

/** One value for each signal. */
export type Assignment = Record<string, string>;

/** One firing of a rule: since the signals in `if` lie within those values, the values in `remove` are impossible. */
export interface StepAnswer {
  /** The gate, the relation or the circuit whose rule it is, or `region` or `constant`. */
  by: string;
  kind: 'gate' | 'compound' | 'region';
  instance?: string;
  /** A region's gates, each by the signal that it drives. */
  gates?: readonly string[];
  file: string;
  line: number;
  if: Domains;
  remove: Domains;
}

export interface LevelAnswer {
  /** At `basic` and `compound`, `ok` means that no conflict was found, not that a solution exists. */
  status: 'ok' | 'conflict' | 'timeout';
  /** Every named signal. After a conflict, each has no value. */
  signals: Domains;
  /** Where propagation met the conflict. With no steps, the given values for `signal` contradict each other. */
  conflict?: { signal: string; steps: StepAnswer[] };
}

export interface CheckAnswer {
  circuit: string;
  logic: string;
  rules: 'equality' | 'inclusion';
  levels: { basic?: LevelAnswer; compound?: LevelAnswer; exact?: LevelAnswer };
  /** The circuits that were too large to tabulate, and so were left to their parts. */
  untabulated: string[];
  flipFlopsCut: number;
}

export interface ExplainAnswer {
  level: 'basic' | 'compound' | 'exact';
  status: 'ok' | 'conflict' | 'timeout';
  /** The domains that are explained. Empty when a conflict is. */
  signals: Domains;
  /** The given values that the answer rests on. */
  given: Domains;
  /** In order; each step's premise follows from `given` and the steps before it. */
  steps: StepAnswer[];
  /** A minimal set of the given values that clash, as items of `--inputs`. */
  clash?: string[];
}

export interface CountAnswer {
  /** A decimal string past 2^53. */
  count: number | string;
  /** Whether `count` is all the solutions that there are. */
  complete: boolean;
  timedOut: boolean;
}

export interface SolveAnswer extends CountAnswer {
  solutions: Assignment[];
}

export interface TableAnswer {
  columns: string[];
  rows: string[][];
}

export interface RulesAnswer {
  columns: string[];
  kind: 'equality' | 'inclusion';
  /** Rules with the same premise are one entry, as the paper counts them. */
  rules: { if: Domains; remove: Domains }[];
}

export interface LogicAnswer {
  name: string;
  values: readonly string[];
  false: string;
  true: string;
  gates: Record<string, TableAnswer>;
}
