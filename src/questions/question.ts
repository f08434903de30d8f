// A question is one record: its options, how it is answered, and how its result becomes JSON, text and files. The command
// line (`cli/ask.ts`) and the library (`library/questions.ts`) are adapters that work from such records alone.

import type { Level } from '../deduction/level.js';
import type { Caller } from '../query/caller.js';
import type { Loader } from '../query/loader.js';
import type { OptionTable, OptionValues } from '../query/option.js';
import type { EnvelopeAnswer } from '../render/answer.js';
import type { Line } from '../render/lines.js';
import type { Envelope, Report } from '../render/report.js';
import { InputError, type Note } from '../source/diagnostic.js';
import type { Message } from '../source/message.js';

export const EXIT = { done: 0, no: 1, badInput: 2, timeout: 3, bug: 70 } as const;
export type ExitCode = (typeof EXIT)[keyof typeof EXIT];

/** How a command introduces itself. */
export interface Synopsis {
  /** As yargs writes it: `explain <file> [signal]`. */
  readonly usage: string;
  readonly summary: string;
  /** Each a command line and what it shows. Help leads with them. */
  readonly examples: readonly (readonly [string, string])[];
  /** The help for each name in `usage`. */
  readonly positionals: Readonly<Record<string, string>>;
}

export const NETLIST_HELP = 'A netlist, or - for standard input';
export const NETLIST_OR_GATE_HELP = "A netlist, a gate's name, or - for standard input";

/** One asking of a question. */
export interface Request<Options> {
  readonly options: Options;
  readonly positionals: Readonly<Record<string, string | undefined>>;
  readonly caller: Caller;
  /** The netlist that a positional names, by default `file`. It is opened only now, so options can be refused first. */
  load(positional?: string): Loader;
  /** The command's standard output, for results that are printed as they are found. A program has none. */
  readonly stdout?: LiveOutput;
}

export interface LiveOutput {
  readonly isTerminal: boolean;
  readonly isJson: boolean;
  readonly width: number;
  print(lines: Iterable<Line>): void;
  write(text: string): void;
}

export interface Result extends Envelope {
  /** For a result that holds a file open. The adapter calls it once the answer is out. */
  close?(): void;
}

/** What `-o` writes. */
export interface OutputFile<R> {
  /** `-` is standard output, and the text then goes to standard error. */
  readonly path: string;
  /** Nothing if this result has nothing to write. Then the user is told `ifNothing`. */
  content(result: R): string | undefined | Promise<string | undefined>;
  readonly ifNothing?: Note;
}

export interface Question<
  Shared extends OptionTable = OptionTable,
  Own extends OptionTable = OptionTable,
  R extends Result = Result,
  Body extends object = object,
> extends Synopsis {
  /** The options of both the command and the library. */
  readonly options: Shared;
  /** Those of the command alone: how files are read, and what is printed or written. */
  readonly commandOptions: Own;
  /** Whether `file` may also be the name of a gate. */
  readonly takesGate?: boolean;
  run(request: Request<OptionValues<Shared & Own>>): R | Promise<R>;
  /** What `--json` prints and the library returns, less the envelope. A question without it has no `--json`. */
  answer?(result: R): Body;
  /** For JSON that is too long to hold: writes the text of `answer` and the `envelope` piece by piece. */
  writeJson?(result: R, envelope: EnvelopeAnswer, write: (text: string) => void): void;
  text?(result: R, options: OptionValues<Shared & Own>, width: number): Report;
  /** Lines for standard error, after the answer. */
  remarks?(result: R): Line[];
  /** It is asked before any work, and refuses a path that it cannot write in. */
  output?(request: Request<OptionValues<Shared & Own>>): OutputFile<R> | undefined;
  /** Where the status does not decide it. By default `ok` is done, and a conflict is a no. */
  exitCode?(result: R): ExitCode | undefined;
}

/** Does nothing but let the compiler infer the types of a record's methods from its options and its `run`. */
export function question<Shared extends OptionTable, Own extends OptionTable, R extends Result, Body extends object>(
  record: Question<Shared, Own, R, Body>,
): Question<Shared, Own, R, Body> {
  return record;
}

/** Propagation takes no time to speak of, so Ctrl-C is caught only if `exact` will search. */
export function atLevels<T>(levels: readonly Level[], caller: Caller, work: () => Promise<T>): Promise<T> {
  return levels.includes('exact') ? caller.interruptibly(work) : work();
}

/** For options that do not go together, and other faults that have no place in a file. */
export function refuseUsage(message: Message, hint: Message): never {
  throw new InputError({ message, hint });
}
