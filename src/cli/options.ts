import type { Options } from 'yargs';
import { quoted } from '../base/words.js';
import { MAX_EFFORT } from '../compile/regions/discovery.js';
import { DEFAULT_EFFORT } from '../compile/regions/site.js';
import { LEVELS, type Level } from '../deduction/query.js';
import { oneOf, ruleKind } from '../formats/choices.js';
import { FORMATS } from '../formats/reader.js';
import { LOGIC_NAMES } from '../logic/built-in.js';
import { InputError } from '../source/diagnostic.js';

/** An option's help, and how its text becomes a value. yargs hands over strings only: it would turn `0101` into 101. */
interface Option<T> {
  readonly declaration: Options;
  /** What the shell offers for its value. With none, it offers files. */
  readonly suggestions?: readonly string[];
  read(raw: readonly string[], flag: string): T;
}

function flag(describe: string): Option<boolean> {
  return { declaration: { describe, type: 'boolean' }, read: (raw) => raw.at(-1) === 'true' };
}

function repeatable(describe: string, alias?: string): Option<readonly string[]> {
  return { declaration: { describe, type: 'string', nargs: 1, alias }, read: (raw) => raw };
}

/** If it is repeated, the last one counts. */
function single<T>(describe: string, parse: (text: string, flag: string) => T, alias?: string): Option<T | undefined> {
  return {
    declaration: { describe, type: 'string', nargs: 1, alias },
    read: (raw, name) => (raw.length > 0 ? parse(raw[raw.length - 1], name) : undefined),
  };
}

function choice<T extends string>(describe: string, words: readonly T[], parse = oneOf(words)): Option<T | undefined> {
  return { ...single(describe, parse), suggestions: words };
}

function wholeNumber(least: number, most = Infinity): (text: string, name: string) => number {
  return (text, name) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InputError({
      message: `${name} does not take ${quoted(text)}`,
      hint: `it takes a whole number, ${most < Infinity ? `from ${least} to ${most}` : `${least} or more`}`,
    });
  };
}

function countOrAll(text: string, name: string): number {
  if (/^(?:\d+|all)$/.test(text)) return text === 'all' ? Infinity : Number(text);
  throw new InputError({ message: `${name} does not take ${quoted(text)}`, hint: 'it takes a whole number, or all' });
}

function seconds(text: string, name: string): number {
  if (/^(?:\d+\.?\d*|\.\d+)$/.test(text) && Number(text) > 0) return Number(text);
  throw new InputError({
    message: `${name} does not take ${quoted(text)}`,
    hint: 'it takes seconds, above 0, such as 10 or 0.5',
  });
}

const text = (value: string): string => value;

/** Every option of every command. */
export const OPTIONS = {
  inputs: repeatable('Known values of any signals: a=1, a=0/1, a!=u, bus=13, bus=0b1?0u'),
  'inputs-file': repeatable('A file of the same items, split by commas or line ends'),
  level: {
    declaration: { describe: 'basic, compound or exact', type: 'string', nargs: 1 },
    suggestions: [...LEVELS, LEVELS.join()],
    read: (raw, name): readonly Level[] =>
      raw.flatMap((list) => list.split(',')).map((level) => oneOf(LEVELS)(level, name)),
  } satisfies Option<readonly Level[]>,
  show: {
    ...single('Which signals or faults to print: all, ports, diff, or a pattern such as "low.*"', text),
    suggestions: ['all', 'ports', 'diff'],
  },
  logic: {
    ...single("A logic's name, or a .net file that defines one; overrides the netlist's", text),
    suggestions: LOGIC_NAMES,
  },
  top: single('The circuit or relation to analyse', text),
  from: choice(`The netlist's format, whatever its ending: ${FORMATS.join(', ')}`, FORMATS),
  lib: repeatable('A file that defines cells that the netlist uses: Liberty, genlib, Verilog, BLIF or JSON'),
  blackbox: repeatable('Cells to treat as black boxes: names or patterns, split by commas'),
  define: repeatable('A Verilog macro, NAME or NAME=VALUE, for the netlist and every library', 'D'),
  include: repeatable('A folder in which included Verilog files are looked for', 'I'),
  yosys: flag('Have your own Yosys turn the file into gates first, for RTL'),
  cycles: single('Reason over this many clock cycles; q@3 is q in cycle 3', wholeNumber(1)),
  clock: repeatable('A clock input, where the netlist leaves a doubt; several tick together'),
  init: choice('How registers start, whatever they declare: free or zero', ['free', 'zero']),
  vcd: single("A simulation's dump, which gives the inputs and registers their values", text),
  at: single("The time in the dump: 300ns, or a number of ticks; by default the dump's end", text),
  scope: single("The design's scope in the dump, such as tb.dut, where names leave a doubt", text),
  registers: flag('Trace every register too'),
  grade: single('Generate nothing: find which faults the patterns in this file detect', text),
  fault: single('One fault, such as n7/0: its test, or why there is none', text),
  rules: choice('The kind of rule: inclusion (the default) or equality', ['equality', 'inclusion'], ruleKind),
  'max-premise': single('Only rules whose premise names at most this many signals', wholeNumber(0)),
  irredundant: flag('Drop each conclusion that the remaining rules derive'),
  format: choice("text (the default), chr for an SWI-Prolog module, or eclipse for the paper's notation", [
    'text',
    'chr',
    'eclipse',
  ]),
  effort: single(
    `How hard compound looks for regions: 0 not at all, ${DEFAULT_EFFORT} by default, up to ${MAX_EFFORT}`,
    wholeNumber(0, MAX_EFFORT),
  ),
  'by-position': flag('Match the ports by their order, not their names'),
  to: choice('The format: dimacs', ['dimacs']),
  all: flag('List every solution, as it is found'),
  limit: single('List up to this many solutions', wholeNumber(1)),
  count: flag('Count the solutions, and list none'),
  output: single('The file to write, or - for standard output', text, 'o'),
  cone: repeatable('Draw only what drives these signals or buses'),
  why: single("Draw only the gates that force this signal's or bus's value", text),
  depth: single('Draw only this many gates back from --cone, or from the outputs', wholeNumber(1)),
  expand: single('Open this many levels of instances, or all; the rest are boxes', countOrAll),
  timeout: single('Stop after this many seconds, with exit code 3', seconds),
  json: flag('Print one JSON object'),
};

export type OptionName = keyof typeof OPTIONS;

/** The options that say how a netlist is read, and those that say what is known of it. */
export const READING = [
  'logic',
  'top',
  'from',
  'lib',
  'blackbox',
  'define',
  'include',
  'yosys',
] as const satisfies OptionName[];
/** The options that say which rules propagate. */
export const REASONING = ['rules', 'max-premise', 'effort'] as const satisfies OptionName[];
export const GIVING = ['inputs', 'inputs-file'] as const satisfies OptionName[];

/** The options that unroll a circuit, and those that take its values from a dump. */
export const TIMING = ['cycles', 'clock', 'init'] as const satisfies OptionName[];
export const DUMPED = ['vcd', 'at', 'scope'] as const satisfies OptionName[];

type CamelCase<Flag> = Flag extends `${infer Head}-${infer Tail}` ? `${Head}${Capitalize<CamelCase<Tail>>}` : Flag;

/** Each option under the library's name for it, so that the library takes these as they are. */
export type Arguments = {
  readonly [Name in OptionName as CamelCase<Name>]: ReturnType<(typeof OPTIONS)[Name]['read']>;
} & {
  /** By the names in the command's usage. */
  readonly positionals: Readonly<Record<string, string | undefined>>;
};

export function readArguments(
  parsed: Readonly<Record<string, unknown>>,
  positionalNames: readonly string[],
): Arguments {
  const strings = (name: string): string[] => [parsed[name] ?? []].flat().map(String);
  const options = Object.entries(OPTIONS).map(([name, option]) => [
    keyOf(name as OptionName),
    option.read(strings(name), `--${name}`),
  ]);
  // yargs hands over a lone `-` as an empty string.
  const positionals = positionalNames.map((name) => [name, parsed[name] === '' ? '-' : strings(name)[0]]);
  const args: Arguments = { ...Object.fromEntries(options), positionals: Object.fromEntries(positionals) };
  if (args.inputsFile.includes('-') && Object.values(args.positionals).includes('-')) {
    throw new InputError({
      message: 'the netlist and the inputs cannot both come from standard input',
      hint: 'name a file for one of them',
    });
  }
  return args;
}

export function keyOf<Name extends OptionName>(option: Name): CamelCase<Name> {
  return option.replace(/-(.)/g, (_, letter) => letter.toUpperCase()) as CamelCase<Name>;
}

export function flagOf(key: string): string {
  return `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** For a command that works at one level. */
export function singleLevel<T extends Level>({ level }: Arguments, allowed: readonly T[]): T | undefined {
  if (level.length > 1)
    throw new InputError({ message: 'this command takes a single --level', hint: 'check compares several' });
  return level.length > 0 ? oneOf(allowed)(level[0], '--level here') : undefined;
}
