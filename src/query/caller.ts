import type { Deadline } from '../base/deadline.js';
import type { Note } from '../source/diagnostic.js';
import { type FileContent, sourceOf } from '../source/files.js';
import { type Audience, flagName } from '../source/message.js';
import type { Source } from '../source/source.js';

/** Whoever asks a question: the command or a program. This is all in which the two differ. */
export interface Caller {
  readonly audience: Audience;
  /** One for the whole question, from reading to the answer. */
  readonly deadline: Deadline;
  /** Reads a netlist, a cell library, a logic or some patterns. */
  open(path: string): FileContent;
  /** The path of a file that is too long to read whole. */
  locate(path: string): string;
  report(notes: readonly Note[]): void;
  /** Runs work that can report a partial result, so that Ctrl-C ends it as a timeout would. */
  interruptibly<T>(work: () => Promise<T>): Promise<T>;
}

/** An option's value as a text that faults can point into, called `--inputs` or `inputs`. */
export function optionSource(name: string, text: string, { audience }: Caller): Source {
  return sourceOf(audience === 'command' ? `--${flagName(name)}` : name, text);
}
