// The options of the library. Each flag of the command is one of these, in camel case.

export interface LoadOptions {
  /** A logic's name, or the path of a `.net` file that defines one. It overrides the file's own logic. */
  readonly logic?: string;
  /** The circuit or relation to analyse. */
  readonly top?: string;
  /** The format, whatever the file's ending. */
  readonly from?: 'net' | 'bench' | 'blif' | 'verilog' | 'aiger' | 'yosys' | 'liberty' | 'genlib';
  /** The paths of files that define cells that the netlist uses. */
  readonly lib?: readonly string[];
  /** The cells to treat as black boxes, by name or by pattern. */
  readonly blackbox?: readonly string[];
  /** Verilog macros, each `NAME` or `NAME=VALUE`. */
  readonly define?: readonly string[];
  /** The folders in which included Verilog files are looked for. */
  readonly include?: readonly string[];
  /** Has your own Yosys turn the file into gates first. */
  readonly yosys?: boolean;
}

export interface ParseOptions extends LoadOptions {
  /** The path that the text stands for: it names errors, and imports are relative to it. */
  readonly file?: string;
}

export interface WorkOptions {
  /** In seconds. An answer that can be partial then says so; any other question throws a `TimeoutError`. */
  readonly timeout?: number;
  /** Ends the work as `timeout` does. */
  readonly signal?: AbortSignal;
}

export interface QueryOptions extends WorkOptions {
  /** What is known: lists as `--inputs` takes them, or values by name, such as `{ a: 13, s: ['0', 'u'] }`. */
  readonly inputs?: string | readonly string[] | Readonly<Record<string, string | number | bigint | readonly string[]>>;
  /** The paths of files with more such lists. */
  readonly inputsFile?: readonly string[];
}

export interface TimeOptions {
  /** Reason over this many clock cycles, and not about one instant. */
  readonly cycles?: number;
  /** The clock inputs, where the netlist leaves a doubt. They tick together. */
  readonly clock?: readonly string[];
  /** How the registers start, whatever the netlist declares. */
  readonly init?: 'free' | 'zero';
}

export interface DumpOptions {
  /** The path of a simulation's dump, which gives the inputs and the registers their values. */
  readonly vcd?: string;
  /** The time in the dump: `'300ns'`, or a number of its ticks. By default its end. */
  readonly at?: string | number;
  /** The design's scope in the dump, where its names leave a doubt. */
  readonly scope?: string;
}

export interface TraceOptions extends Omit<DumpOptions, 'vcd'>, WorkOptions {
  /** Traces every register too. */
  readonly registers?: boolean;
}

export interface RuleOptions extends QueryOptions {
  /** `inclusion` by default. */
  readonly rules?: 'equality' | 'inclusion';
  /** Only rules whose premise names at most this many signals. */
  readonly maxPremise?: number;
  /** How hard `compound` looks for regions: 0 not at all, 12 by default, up to 20. */
  readonly effort?: number;
}
