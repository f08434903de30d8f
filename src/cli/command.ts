import type { Caller } from '../query/caller.js';
import { type Option, type OptionTable, type OptionValues, switchOption } from '../query/option.js';
import { type ExitCode, refuseUsage, type Synopsis } from '../questions/question.js';
import { flagName, SHORT_FLAGS } from '../source/message.js';
import type { Terminal } from './terminal.js';

/** One run of a command. */
export interface Invocation<Options = Readonly<Record<string, unknown>>> extends Terminal {
  readonly options: Options;
  /** By the names in the command's usage. */
  readonly positionals: Readonly<Record<string, string | undefined>>;
  readonly caller: Caller;
}

export interface Command<Table extends OptionTable = OptionTable> extends Synopsis {
  readonly options: Table;
  /** Whether `--timeout` is for each of many searches, and not for the run as a whole. */
  readonly isInteractive?: boolean;
  run(invocation: Invocation<OptionValues<Table>>): Promise<ExitCode> | ExitCode;
}

/** A command to run, or text that is the whole answer: the help or the version. */
export type ParsedLine =
  ({ readonly command: Command } & Pick<Invocation, 'options' | 'positionals'>) | { readonly text: string };

export const JSON_OPTION = switchOption('Print one JSON object');

export function nameOf({ usage }: Synopsis): string {
  return usage.split(' ')[0];
}

/** An option as the command line has it. Its value goes under `key`. */
interface Flag extends Option<unknown, never> {
  readonly key: string;
  readonly long: string;
  readonly short?: string;
}

export function flagsOf({ options }: Command): Flag[] {
  return Object.entries(options).map(([key, declared]) => {
    return { ...declared, key, long: flagName(declared.flag ?? key), short: SHORT_FLAGS[key] };
  });
}

/** What both parsers end with. `words` has what was given for each flag, by its long name, and for each positional. */
export function readArguments(command: Command, words: Readonly<Record<string, unknown>>): ParsedLine {
  const values = flagsOf(command).map(({ key, flag = key, long, form, read }) => {
    const all = [words[long] ?? []].flat();
    return [key, read((form === 'list' && all.length > 0 ? all : all.at(-1)) as never, flag)];
  });
  const options = Object.fromEntries(values);
  // An empty argument stands for standard input, as `-` does.
  const positionalAt = (name: string): string | undefined => (words[name] === '' ? '-' : (words[name] as string));
  const positionals = Object.fromEntries(Object.keys(command.positionals).map((name) => [name, positionalAt(name)]));
  const files = [positionals.file, positionals.other, options.inputsFile, options.grade];
  if (files.filter((paths) => [paths].flat().includes('-')).length > 1)
    refuseUsage('only one file can come from standard input', 'name a file for the others');
  return { command, options, positionals };
}
