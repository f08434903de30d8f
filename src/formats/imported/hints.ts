import { InputError } from '../../source/diagnostic.js';
import type { Place } from '../../source/source.js';

/** How Yosys is told a file's format. */
export type FrontEnd = 'verilog -sv' | 'verilog -icells' | 'json' | 'blif -wideports';

/** A word as a shell must be given it. */
export function shellWord(word: string): string {
  return /^[\w./:@+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** Refuses what only synthesis can turn into gates, with the command that does so. */
export function needsSynthesis(message: string, at: Place, frontEnd: FrontEnd): InputError {
  const command = `yosys -f ${shellWord(frontEnd)} -p 'synth -auto-top; write_json gates.json' ${shellWord(at.source.name)}`;
  return new InputError({ message, at, hint: `turn it into gates, and read gates.json: ${command}` });
}
