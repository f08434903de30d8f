import type { Deadline } from '../base/deadline.js';
import type { Status } from '../deduction/derive.js';
import type { Arguments, OptionName } from './options.js';
import type { Terminal } from './terminal.js';

export const EXIT = { done: 0, no: 1, badInput: 2, timeout: 3, bug: 70 } as const;
export type ExitCode = (typeof EXIT)[keyof typeof EXIT];

export const EXIT_FOR: Readonly<Record<Status, ExitCode>> = { ok: EXIT.done, conflict: EXIT.no, timeout: EXIT.timeout };

/** One run of a command. */
export interface Invocation extends Terminal {
  readonly args: Arguments;
  readonly deadline: Deadline;
  /** Runs work that can report a partial result, so that Ctrl-C ends it as `--timeout` would. */
  interruptibly<T>(work: () => Promise<T>): Promise<T>;
}

export interface Command {
  /** As yargs writes it: `check <file>`. */
  readonly usage: string;
  readonly summary: string;
  /** Each a command line and what it shows. Help leads with them. */
  readonly examples: readonly (readonly [string, string])[];
  readonly positionals: Readonly<Record<string, string>>;
  readonly options: readonly OptionName[];
  run(invocation: Invocation): Promise<ExitCode> | ExitCode;
}

/** A command to run, or text that is the whole answer: the help, the version or completions. */
export type ParsedLine = { readonly command: Command; readonly args: Arguments } | { readonly text: string };

export function nameOf({ usage }: Command): string {
  return usage.split(' ')[0];
}
