// The shapes that --json prints and the library returns. Each key is a promise: add to them, and never change one.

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

export interface LevelAnswer {
  /** At `basic` and `compound`, `ok` means that no conflict was found, not that a solution exists. */
  status: 'ok' | 'conflict' | 'timeout';
  /** Every named signal. After a conflict, each has no value. */
  signals: Domains;
  /** Where propagation met the conflict. With no steps, the given values for `signal` contradict each other. */
  conflict?: { signal: string; steps: StepAnswer[] };
}

/** What an answer holds under. Each key is there only where it says something. */
export interface SettingAnswer {
  /** With `cycles`, every name ends in its cycle, as `q@3` does. */
  cycles?: number;
  /** The inputs that tick, whether named or inferred. */
  clocks?: readonly string[];
  /** What the answer takes for granted, each worded to follow "assuming that". */
  assumptions?: readonly string[];
}

export interface CheckAnswer extends SettingAnswer {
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

export interface CountAnswer extends SettingAnswer {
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

export interface RuleCounts {
  rules: number;
  /** Each value that a rule removes is one. */
  conclusions: number;
}

export interface RulesAnswer {
  columns: string[];
  kind: 'equality' | 'inclusion';
  /** How many rows the relation has. With none it is a conflict, though it has no rule. */
  rowCount: number;
  maxPremise?: number;
  /** Present when redundant conclusions were dropped. */
  irredundant?: { before: RuleCounts; after: RuleCounts };
  /** Rules with the same premise are one entry, as the paper counts them. */
  rules: { if: Domains; remove: Domains }[];
}

export type XVerdictAnswer =
  | {
      x: 'false';
      value: string;
      /** With `cycles`: from this cycle on, it has one value in each whatever the X sources are. */
      since?: number;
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

export interface XcheckAnswer extends SettingAnswer {
  circuit: string;
  logic: string;
  status: 'ok' | 'conflict' | 'timeout';
  /** The outputs that simulate as X. */
  outputs: Record<string, XVerdictAnswer>;
  /** With `cycles`: the registers' outputs that simulate as X in the last cycle. */
  registers?: Record<string, XVerdictAnswer>;
  /** Outputs and registers that are really X, though they simulate as known: their clock went from one X to another. */
  hidden?: Record<string, XVerdictAnswer>;
  /** What the verdicts take for granted, each worded to follow "assuming that". */
  assumptions: readonly string[];
}

export interface EquivAnswer {
  /** Null if time ran out first, or if the given values contradict each other. */
  equivalent: boolean | null;
  status: 'ok' | 'conflict' | 'timeout';
  /** Under the first circuit's names. */
  counterexample?: Assignment;
  /** The outputs that then differ, with their values in the first circuit and in the second. */
  differences?: Record<string, string[]>;
  /** For circuits that are not functions, the counterexample is a row that only this one has. */
  onlyIn?: 'first' | 'second';
  /** Inputs that only one circuit has, and that no output depends on. */
  ignored: readonly string[];
  /** What the verdict takes for granted, each worded to follow "assuming that". */
  assumptions: readonly string[];
  /** The verdict holds for this many cycles, if it is bounded. */
  cycles?: number;
}

export interface LogicAnswer {
  name: string;
  summary?: string;
  values: readonly string[];
  /** What each value stands for. */
  meanings?: Record<string, string>;
  /** Other accepted spellings, each with the value that it means. */
  aliases: Record<string, string>;
  false: string;
  true: string;
  gates: Record<string, TableAnswer>;
}
