import yargs, { type Argv } from 'yargs';
import { quoted } from '../base/words.js';
import { refuseValue } from '../query/option.js';
import { InputError } from '../source/diagnostic.js';
import { didYouMean } from '../source/near-names.js';
import { type Command, flagsOf, nameOf, type ParsedLine, readArguments } from './command.js';
import { COMMANDS } from './commands.js';
import { version } from './files.js';

const SUMMARY = 'What follows from the signals that you know, forwards and backwards, and why.';
/** No argument can hold this character. */
const SHIELD = '\0';
const EXIT_CODES = 'Exit codes: 0 done, 1 the answer is no, 2 bad usage or input, 3 out of time.';

/** Any command line at all: one that asks for help, and one with faults. */
export async function parseFully(argv: readonly string[]): Promise<ParsedLine> {
  const words = argv.length > 0 ? shielded(argv) : ['--help'];
  let chosen: Command | undefined;
  let request: ParsedLine | undefined;
  const firstExamples = COMMANDS.slice(0, 5).map(({ examples }) => examples[0]);
  const parser = yargs()
    .scriptName('circuit')
    .locale('en')
    .version(version())
    .alias('help', 'h')
    .wrap(100)
    .parserConfiguration({
      'parse-numbers': false,
      'parse-positional-numbers': false,
      'camel-case-expansion': false,
      'dot-notation': false,
      'boolean-negation': false,
    })
    .usage(preamble('<command> [options]', SUMMARY, firstExamples))
    .epilogue(`Run circuit <command> --help for a command's options.\n${EXIT_CODES}`)
    .strict()
    .exitProcess(false);

  for (const command of COMMANDS) {
    const declare = (builder: Argv): Argv => {
      chosen = command;
      builder.usage(preamble(`${command.usage} [options]`, command.summary, command.examples));
      for (const [name, describe] of Object.entries(command.positionals))
        builder.positional(name, { describe, type: 'string' });
      for (const { long, short, form, help } of flagsOf(command)) {
        // yargs is given strings only, since it would turn `0101` into 101.
        const value = form === 'switch' ? ({ type: 'boolean' } as const) : ({ type: 'string', nargs: 1 } as const);
        builder.option(long, { describe: help, alias: short, ...value });
      }
      return builder.epilogue(EXIT_CODES);
    };
    parser.command(command.usage, command.summary, declare, (parsed) => {
      for (const { key, long } of flagsOf(command).filter(({ form }) => form === 'switch')) {
        // yargs would take any value but `true` for false, even `yes`.
        const values = words.filter((word) => word.startsWith(`--${long}=`)).map((word) => word.slice(long.length + 3));
        const odd = values.find((value) => value !== 'true' && value !== 'false');
        if (odd !== undefined) refuseValue(key, odd, 'give it no value');
      }
      const given = Object.entries(parsed).map(([name, value]) => [
        name,
        Array.isArray(value) ? value.map(unshielded) : unshielded(value),
      ]);
      request = readArguments(command, Object.fromEntries(given));
    });
  }
  parser.fail((message, error) => {
    throw error instanceof InputError
      ? error
      : usageError((message ?? error.message).replaceAll(SHIELD, ''), argv, chosen);
  });

  let text = '';
  await parser.parseAsync(words, {}, (_error, _parsed, output) => {
    text = output;
  });
  if (request) return request;
  if (text) return { text };
  throw usageError('a command is missing', argv, undefined);
}

/** Marks the words that yargs would misread as positionals: `-`, an empty one, `help`, and all after `--`. */
function shielded(argv: readonly string[]): string[] {
  const end = argv.includes('--') ? argv.indexOf('--') : argv.length;
  const isMisread = (word: string): boolean => word === '' || word === '-' || (word === 'help' && argv.length > 2);
  return [
    ...argv.slice(0, end).map((word, i) => (i > 0 && isMisread(word) ? SHIELD + word : word)),
    ...argv.slice(end + 1).map((word) => SHIELD + word),
  ];
}

function unshielded(value: unknown): unknown {
  return typeof value === 'string' ? value.replace(SHIELD, '') : value;
}

function preamble(usage: string, summary: string, examples: Command['examples']): string {
  const lines = examples.map(([line, comment]) => `# ${comment}\n$ circuit ${line}`);
  return `Examples:\n${lines.join('\n')}\n\nUsage: circuit ${usage}\n\n${summary}`;
}

/** yargs's own complaints, reworded, with near names. */
function usageError(complaint: string, argv: readonly string[], command: Command | undefined): InputError {
  const name = command && nameOf(command);
  const help = `circuit ${name ? `${name} ` : ''}--help shows examples and options`;
  const unknown = /^Unknown arguments?: ([^,]*)/.exec(complaint)?.[1];
  const word = argv.find((argument) => !argument.startsWith('-'));
  if (!command && word !== undefined) {
    const names = COMMANDS.map(nameOf);
    const hint = word.includes('.') ? `try: circuit check ${word}` : (didYouMean(word, names) ?? help);
    return new InputError({ message: `unknown command ${quoted(word)}`, hint });
  }
  const flagGiven =
    unknown &&
    argv
      .map((argument) => argument.split('=')[0])
      .find((flag) => /^-./.test(flag) && flag.replace(/^--?/, '') === unknown);
  if (flagGiven) {
    const message = `${name ?? 'circuit'} has no option ${quoted(flagGiven)}`;
    return new InputError({
      message,
      hint: didYouMean(flagGiven, command ? flagsOf(command).map(({ long }) => `--${long}`) : []) ?? help,
    });
  }
  if (unknown !== undefined) {
    const hint = unknown.includes('=') ? 'give values as one word after --inputs, as in --inputs a=1,b=0' : help;
    return new InputError({ message: `unexpected argument ${quoted(unknown)}`, hint });
  }
  const starved = /^Not enough arguments following: (.*)/.exec(complaint)?.[1];
  if (starved)
    return new InputError({ message: `${starved.length > 1 ? '--' : '-'}${starved} needs a value`, hint: help });
  if (complaint.startsWith('Not enough non-option')) {
    return new InputError({ message: `an argument is missing: circuit ${command?.usage}`, hint: help });
  }
  return new InputError({ message: complaint, hint: help });
}
