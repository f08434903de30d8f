// The options that questions share, in groups, and under the library's names: `maxPremise` is `--max-premise`. An option
// that only one question has is declared in the same way, in that question's folder.

import { MAX_EFFORT } from '../compile/regions/discovery.js';
import { DEFAULT_EFFORT } from '../compile/regions/pass.js';
import { DEFAULT_LEVELS, LEVELS, type Level } from '../deduction/level.js';
import { FORMATS } from '../formats/read-options.js';
import { LOGIC_NAMES } from '../logic/built-in.js';
import { InputError } from '../source/diagnostic.js';
import { option, phrase } from '../source/message.js';
import {
  choiceOption,
  countOption,
  listOption,
  numberIn,
  type Option,
  type OptionsFor,
  readChoice,
  readList,
  refuseValue,
  switchOption,
  textOption,
  withDefault,
} from './option.js';

/** How a netlist is read. The library takes these when it loads a circuit. */
export const READING = {
  logic: textOption("A logic's name, or a .net file that defines one; overrides the netlist's", LOGIC_NAMES),
  top: textOption('The circuit or relation to analyse'),
  from: choiceOption(`The netlist's format, whatever its ending: ${FORMATS.join(', ')}`, FORMATS),
  lib: listOption('A file that defines cells that the netlist uses: Liberty, genlib, Verilog, BLIF or JSON'),
  blackbox: listOption('Cells to treat as black boxes: names or patterns, split by commas'),
  define: listOption('A Verilog macro, NAME or NAME=VALUE, for the netlist and every library'),
  include: listOption('A folder in which included Verilog files are looked for'),
  yosys: switchOption('Have your own Yosys turn the file into gates first, for RTL'),
};

type Inputs = string | readonly string[] | Readonly<Record<string, string | number | bigint | readonly string[]>>;

/** What is known. */
export const GIVING = {
  /** Lists as `--inputs` takes them, or values by name, such as `{ a: 13, s: ['0', 'u'] }`. */
  inputs: {
    help: 'Known values of any signals: a=1, a=0/1, a!=u, bus=13, bus=0b1?0u',
    form: 'list',
    read(given: Inputs | undefined, name: string): readonly string[] {
      if (typeof given !== 'object' || Array.isArray(given)) return readOneOrMore(given as string, name);
      return Object.entries(given).map(([signal, values]) => `${JSON.stringify(signal)}=${[values].flat().join('/')}`);
    },
  } as const,
  inputsFile: listOption('A file of the same items, split by commas or line ends'),
};

/** How a circuit is unrolled. */
export const TIMING = {
  cycles: countOption('Reason over this many clock cycles; q@3 is q in cycle 3', { least: 1 }),
  clock: {
    ...listOption('A clock input, where the netlist leaves a doubt; several tick together'),
    read: (given: readonly string[] | undefined, name: string) => readOneOrMore(given, name),
  },
  init: choiceOption('How registers start, whatever they declare: free or zero', ['free', 'zero']),
};

/** Where and when a design is in a dump. */
export const PLACING = {
  /** `'300ns'`, or a number of the dump's ticks. By default its end. */
  at: {
    ...textOption("The time in the dump: 300ns, or a number of ticks; by default the dump's end"),
    read: (given: string | number | undefined) => (given === undefined ? undefined : String(given)),
  },
  scope: textOption("The design's scope in the dump, such as tb.dut, where names leave a doubt"),
};

/** The values that a dump gives. */
export const DUMPED = {
  vcd: textOption("A simulation's dump, which gives the inputs and registers their values"),
  ...PLACING,
};

const EFFORT_HELP = `How hard compound looks for regions: 0 not at all, ${DEFAULT_EFFORT} by default, up to ${MAX_EFFORT}`;

/** Which rules propagate. */
export const REASONING = {
  rules: withDefault(
    choiceOption('The kind of rule: inclusion (the default) or equality', ['equality', 'inclusion'], {
      membership: 'inclusion',
    }),
    'inclusion',
  ),
  maxPremise: countOption('Only rules whose premise names at most this many signals', { least: 0, most: Infinity }),
  effort: withDefault(countOption(EFFORT_HELP, { least: 0, most: MAX_EFFORT }), DEFAULT_EFFORT),
};

/** Every question about a netlist has this. */
export const WORK = {
  /** In seconds. An answer that can be partial then says so; any other question throws a `TimeoutError`. */
  timeout: {
    help: 'Stop after this many seconds, with exit code 3',
    form: 'single',
    read(given: number | undefined, name: string): number | undefined {
      const seconds = numberIn(given, /^(?:\d+\.?\d*|\.\d+)$/);
      if (given === undefined || seconds > 0) return given && seconds;
      return refuseValue(name, given, 'it takes seconds, above 0, such as 10 or 0.5');
    },
  } as const,
};

/** Several levels, to be compared. */
export const LEVEL_LIST = {
  help: 'basic, compound or exact',
  form: 'list',
  flag: 'level',
  suggestions: [...LEVELS, LEVELS.join()] as readonly string[],
  read(given: readonly Level[] | undefined, name: string): readonly Level[] {
    const words = readList(given ?? DEFAULT_LEVELS, name).flatMap((list) => list.split(','));
    return words.map((word) => readChoice(word, name, LEVELS));
  },
} as const;

/** The level of a question that works at one. */
export function levelOption(fallback: Level): Option<Level, Level> {
  const read = (given: Level | undefined, name: string): Level => {
    const [level = fallback, other] = LEVEL_LIST.read([given ?? fallback].flat(), name);
    if (!other) return level;
    const hint = 'check compares several';
    throw new InputError({ message: phrase`this question takes a single ${option(name)}`, hint });
  };
  return { help: LEVEL_LIST.help, form: 'list', suggestions: LEVEL_LIST.suggestions, read };
}

export const SHOW = textOption('Which signals or faults to print: all, ports, diff, or a pattern such as "low.*"', [
  'all',
  'ports',
  'diff',
]);
export const OUTPUT = textOption('The file to write, or - for standard output');

export type LoadOptions = OptionsFor<typeof READING>;
export type TimeOptions = OptionsFor<typeof TIMING>;
export type DumpOptions = OptionsFor<typeof DUMPED>;
export type WorkOptions = OptionsFor<typeof WORK> & {
  /** Ends the work as `timeout` does. */
  readonly signal?: AbortSignal;
};
export type QueryOptions = OptionsFor<typeof GIVING> & WorkOptions;
export type RuleOptions = OptionsFor<typeof REASONING> & QueryOptions;

function readOneOrMore(given: string | readonly string[] | undefined, name: string): readonly string[] {
  return readList(typeof given === 'string' ? [given] : given, name);
}
