import { type Diagnostic, InputError } from '../../source/diagnostic.js';
import type { Place } from '../../source/source.js';

/** How Yosys is told a file's format. */
export type FrontEnd = 'verilog -sv' | 'verilog -icells' | 'json' | 'blif -wideports';

/** A word as a shell must be given it. */
export function shellWord(word: string): string {
  return /^[\w./:@+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

interface SynthesisFault extends Diagnostic {
  readonly frontEnd: FrontEnd;
}

/** Refuses what only synthesis can turn into gates, with the command that does so. */
export function needsSynthesis(message: string, at: Place, frontEnd: FrontEnd = 'verilog -sv'): InputError {
  const fault: SynthesisFault = { message, at, frontEnd };
  return new InputError(withCommandOn([at.source.name], fault));
}

/** A fault as it is, unless it needs synthesis: then its command reads these files. */
export function withCommandOn(files: readonly string[], fault: Diagnostic | SynthesisFault): Diagnostic {
  if (!('frontEnd' in fault)) return fault;
  // Without `tribuf`, Yosys takes a `z` for a value that does not matter.
  const script = 'proc; tribuf; synth -auto-top; write_json gates.json';
  const command = ['yosys', '-f', fault.frontEnd, '-p', script, ...files].map(shellWord).join(' ');
  return { ...fault, hint: `turn it into gates, and read gates.json: ${command}` };
}
