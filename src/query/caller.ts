import { Deadline } from '../base/deadline.js';
import type { WorkOptions } from '../library/options.js';
import type { Note } from '../source/diagnostic.js';
import { type FileContent, readFile } from '../source/files.js';

/** All in which the command and the library differ, on the way from options to a query. */
export interface Caller {
  /** Reads a netlist, a cell library or a logic. */
  open(path: string): FileContent;
  /** The path of a file that is too long to read whole. */
  locate(path: string): string;
  report(notes: readonly Note[]): void;
  /** What messages call an option: `inputs` to a program, and `--inputs` at the command line. */
  spell(option: string): string;
  deadline(options: WorkOptions): Deadline;
}

export const LIBRARY: Caller = {
  open: (path) => readFile(path),
  locate: (path) => path,
  report: () => {},
  spell: (option) => option,
  deadline: ({ timeout, signal }) => new Deadline({ seconds: timeout, signal }),
};
