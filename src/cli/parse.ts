import { parseArgs } from 'node:util';
import type { Options } from 'yargs';
import { nameOf, type ParsedLine } from './command.js';
import { COMMANDS } from './commands/index.js';
import { OPTIONS, readArguments } from './options.js';

/** Loading yargs takes longer than most commands do, so it is kept for the lines that need more than splitting. */
export async function parseCommandLine(argv: readonly string[]): Promise<ParsedLine> {
  return parsePlainly(argv) ?? (await import('./full-parser.js')).parseFully(argv);
}

/** A command's name, then its own arguments and options, all well formed. Nothing for any other line. */
function parsePlainly([name, ...args]: readonly string[]): ParsedLine | undefined {
  const command = COMMANDS.find((candidate) => nameOf(candidate) === name);
  // `circuit check help` asks for the help. Anywhere else, the word may be a signal's name.
  if (!command || `${args}` === 'help') return undefined;
  const options = command.options.map((option) => {
    const { type, alias }: Options = OPTIONS[option].declaration;
    return [option, { type, multiple: true, ...(alias && { short: alias }) }];
  });
  let parsed: { values: Record<string, unknown>; positionals: string[] };
  try {
    parsed = parseArgs({ args, options: Object.fromEntries(options), allowPositionals: true });
  } catch {
    return undefined;
  }
  const { values, positionals } = parsed;
  const names = Object.keys(command.positionals);
  const required = command.usage.split('<').length - 1;
  if (positionals.length < required || positionals.length > names.length) return undefined;
  const named = Object.fromEntries(positionals.map((positional, i) => [names[i], positional]));
  return { command, args: readArguments({ ...values, ...named }, names) };
}
