// An option is declared once, with its type, its range, its default and its help. The command line's two parsers, its
// completion and the library all work from that declaration, so they accept the same values and refuse the same ones.

import { listed, quoted } from '../base/words.js';
import { InputError } from '../source/diagnostic.js';
import { type Message, option, phrase } from '../source/message.js';
import { didYouMean } from '../source/near-names.js';

/** `Given` is what a program passes, and `Value` what a question gets, with the default filled in. */
export interface Option<Value, Given> {
  readonly help: string;
  /** At the command line: a flag alone, a flag with a value of which the last counts, or one that may be repeated. */
  readonly form: 'switch' | 'single' | 'list';
  /** Its name at the command line, where that is not the library's. */
  readonly flag?: string;
  /** What the shell offers for its value. With none, it offers files. */
  readonly suggestions?: readonly string[];
  /** Trusts nothing: the command line passes text for a number, and JavaScript may pass anything. */
  read(given: Given | undefined, name: string): Value;
}

export type OptionTable = Readonly<Record<string, Option<unknown, never>>>;

/** What a program may pass for a table of options. */
export type OptionsFor<Table extends OptionTable> = {
  readonly [Name in keyof Table]?: Exclude<Parameters<Table[Name]['read']>[0], undefined>;
};

/** What a question gets. */
export type OptionValues<Table extends OptionTable> = {
  readonly [Name in keyof Table]: ReturnType<Table[Name]['read']>;
};

/** Checks the options that a table declares, and fills in the defaults. Others are left out. */
export function readOptions<Table extends OptionTable>(table: Table, given: object): OptionValues<Table> {
  const values = given as Readonly<Record<string, never>>;
  const entries = Object.entries(table).map(([name, { read }]) => [name, read(values[name] ?? undefined, name)]);
  return Object.fromEntries(entries);
}

export function refuseValue(name: string, given: unknown, hint: Message): never {
  const shown = typeof given === 'object' ? `this ${Array.isArray(given) ? 'list' : 'object'}` : quoted(String(given));
  throw new InputError({ message: phrase`${option(name)} does not take ${shown}`, hint });
}

export function switchOption(help: string): Option<boolean, boolean> {
  const read = (given = false, name: string): boolean =>
    typeof given === 'boolean' ? given : refuseValue(name, given, 'it takes true or false');
  return { help, form: 'switch', read };
}

export function textOption(help: string, suggestions?: readonly string[]): Option<string | undefined, string> {
  const read = (given: string | undefined, name: string): string | undefined =>
    given === undefined || typeof given === 'string' ? given : refuseValue(name, given, 'it takes a string');
  return { help, form: 'single', suggestions, read };
}

export function listOption(help: string): Option<readonly string[], readonly string[]> {
  return { help, form: 'list', read: readList };
}

export function readList(given: readonly string[] | undefined, name: string): readonly string[] {
  if (given === undefined) return [];
  if (Array.isArray(given) && given.every((item) => typeof item === 'string')) return given;
  return refuseValue(name, given, `it takes a list of strings${typeof given === 'string' ? `: ['${given}']` : ''}`);
}

/** One of some words, in any letter case. */
export function choiceOption<const Word extends string>(
  help: string,
  words: readonly Word[],
  synonyms?: Readonly<Record<string, NoInfer<Word>>>,
): Option<Word | undefined, Word> {
  const read = (given: Word | undefined, name: string): Word | undefined =>
    given === undefined ? undefined : readChoice(given, name, words, synonyms);
  return { help, form: 'single', suggestions: words, read };
}

export function readChoice<Word extends string>(
  given: unknown,
  name: string,
  words: readonly Word[],
  synonyms: Readonly<Record<string, Word>> = {},
): Word {
  const text = typeof given === 'string' ? given.trim().toLowerCase() : '';
  const word = Object.hasOwn(synonyms, text) ? synonyms[text] : words.find((candidate) => candidate === text);
  return word ?? refuseValue(name, given, didYouMean(String(given), words) ?? `it takes ${listed(words, 'or')}`);
}

interface Range {
  readonly least: number;
  /** If it is `Infinity`, a program may pass that too. */
  readonly most?: number;
}

export function countOption(help: string, { least, most }: Range): Option<number | undefined, number> {
  const range = most === undefined || most === Infinity ? `${least} or more` : `from ${least} to ${most}`;
  const read = (given: number | undefined, name: string): number | undefined => {
    if (given === undefined) return undefined;
    const count = numberIn(given, /^\d+$/);
    const isWhole = Number.isInteger(count) || count === most;
    if (isWhole && count >= least && count <= (most ?? Infinity)) return count;
    return refuseValue(name, given, `it takes a whole number, ${range}`);
  };
  return { help, form: 'single', read };
}

/** A number, or text that spells one in a certain way. Anything else is `NaN`. */
export function numberIn(given: unknown, spelling: RegExp): number {
  return typeof given === 'number' || (typeof given === 'string' && spelling.test(given)) ? Number(given) : Number.NaN;
}

export function withDefault<Value, Given>(
  { read, ...rest }: Option<Value | undefined, Given>,
  fallback: NoInfer<Value>,
): Option<Value, Given> {
  return { ...rest, read: (given, name) => read(given, name) ?? fallback };
}
