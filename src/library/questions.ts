// Each question as a function. It takes the command's options, in camel case, and returns what `--json` prints.

import { DEFAULT_LEVELS, type Level } from '../deduction/level.js';
import type { Loader } from '../query/loader.js';
import { readOptions } from '../query/option.js';
import { LEVEL_LIST, type QueryOptions, TIMING, type TimeOptions, type WorkOptions } from '../query/options.js';
import type { AtpgAnswer, AtpgOptions, FaultAnswer, GradeAnswer, PatternSet } from '../questions/atpg/api.js';
import { ATPG, patternText } from '../questions/atpg/question.js';
import type { CheckAnswer, CheckOptions } from '../questions/check/api.js';
import { CHECK } from '../questions/check/question.js';
import type { EquivAnswer, EquivOptions } from '../questions/equiv/api.js';
import { EQUIV } from '../questions/equiv/question.js';
import type { ExplainAnswer, ExplainOptions } from '../questions/explain/api.js';
import { EXPLAIN } from '../questions/explain/question.js';
import type { Question } from '../questions/question.js';
import type { RulesAnswer, RulesOptions } from '../questions/rules/api.js';
import { RULES } from '../questions/rules/question.js';
import type { CountAnswer, SolveAnswer, SolveOptions } from '../questions/solve/api.js';
import { SOLVE } from '../questions/solve/question.js';
import type { TableAnswer } from '../questions/table/api.js';
import { TABLE } from '../questions/table/question.js';
import type { TraceAnswer, TraceOptions } from '../questions/x/trace/api.js';
import { TRACE } from '../questions/x/trace/question.js';
import type { XcheckAnswer, XcheckOptions } from '../questions/x/xcheck/api.js';
import { XCHECK } from '../questions/x/xcheck/question.js';
import { envelopeAnswer } from '../render/report.js';
import { type Circuit, libraryCaller, loaderOf, readProgramOptions, requireText } from './circuit.js';

/** What follows from the known values? By default at `basic` and `compound`. */
export async function check(circuit: Circuit, options: CheckOptions = {}): Promise<CheckAnswer> {
  // `level` is the name in `explain`, and one object may serve both. Here it adds to the levels that programs count on.
  const { level, levels } = options as CheckOptions & { level?: Level };
  const added = levels === undefined && level !== undefined && LEVEL_LIST.read([level].flat(), 'level');
  return answerTo(CHECK, { file: circuit }, options, added ? { levels: [...DEFAULT_LEVELS, ...added] } : {});
}

/** Why does a signal or a bus have its domain or, if the known values conflict, why do they? By default at `compound`. */
export function explain(
  circuit: Circuit,
  signal: string | undefined,
  options: ExplainOptions = {},
): Promise<ExplainAnswer> {
  return answerTo(EXPLAIN, { file: circuit, signal }, options);
}

/** Which full assignments exist? One by default; a `limit` of `Infinity` asks for all. */
export function solve(circuit: Circuit, options: SolveOptions = {}): Promise<SolveAnswer> {
  return answerTo(SOLVE, { file: circuit }, options);
}

/** How many full assignments exist? */
export function count(circuit: Circuit, options: QueryOptions & TimeOptions = {}): Promise<CountAnswer> {
  return answerTo(SOLVE, { file: circuit }, options, { count: true, limit: undefined });
}

/** The relation over the ports. */
export function table(circuit: Circuit, options: QueryOptions = {}): Promise<TableAnswer> {
  return answerTo(overTime(TABLE), { file: circuit }, options);
}

/** The minimal valid rules of the relation over the ports. `irredundant` drops what the other rules derive. */
export function rules(circuit: Circuit, options: RulesOptions = {}): Promise<RulesAnswer> {
  return answerTo(overTime(RULES), { file: circuit }, options);
}

/** Which outputs that simulate as X are real, and which are false? Whatever is not given as 0 or 1 is X. */
export function xcheck(circuit: Circuit, options: XcheckOptions = {}): Promise<XcheckAnswer> {
  return answerTo(XCHECK, { file: circuit }, options);
}

/** Where does each X in a simulation's dump come from, and is it real? By default, those at the output ports. */
export function trace(
  circuit: Circuit,
  dump: string,
  signal?: string,
  options: TraceOptions = {},
): Promise<TraceAnswer> {
  return answerTo(TRACE, { file: circuit, dump, signal }, options);
}

/** Do two circuits agree on every input? Ports are matched by name, unless `byPosition`. */
export function equiv(first: Circuit, second: Circuit, options: EquivOptions = {}): Promise<EquivAnswer> {
  return answerTo(EQUIV, { file: first, other: second }, options);
}

/** A test for every stuck-at fault, or the reason that there is none. */
export function atpg(circuit: Circuit, options: AtpgOptions & { readonly fault: string }): Promise<FaultAnswer>;
export function atpg(
  circuit: Circuit,
  options: AtpgOptions & { readonly grade: string | PatternSet },
): Promise<GradeAnswer>;
export function atpg(circuit: Circuit, options?: QueryOptions): Promise<AtpgAnswer>;
export function atpg(circuit: Circuit, options: AtpgOptions = {}): Promise<AtpgAnswer | GradeAnswer | FaultAnswer> {
  return answerTo(ATPG, { file: circuit }, options);
}

/** Patterns as the text of Atalanta's `.test` file, or of a Verilog testbench, with the outputs of the good circuit. */
export function formatPatterns(circuit: Circuit, patterns: PatternSet, format: 'test' | 'verilog'): string {
  return patternText(loaderOf(circuit), patterns, format);
}

/** From JavaScript, `table` and `rules` have always taken `cycles`, and a program may rest on that. */
function overTime(asked: Question): Question {
  return { ...asked, options: { ...asked.options, ...TIMING } };
}

/**
 * `given` has the positionals by the names in the question's usage, with a circuit for each netlist. Options that are `fixed`
 * replace the program's, and the command's own options otherwise keep their defaults.
 * @internal
 */
export async function answerTo<Answer>(
  asked: Question,
  given: Readonly<Record<string, Circuit | string | undefined>>,
  shared: WorkOptions & object,
  fixed: object = {},
): Promise<Answer> {
  const options = { ...readOptions(asked.commandOptions, fixed), ...readProgramOptions(asked.options, shared, fixed) };
  const caller = libraryCaller({ seconds: options.timeout as number | undefined, signal: shared.signal });
  const { file, other, ...words } = given;
  const texts = Object.entries(words).filter(([name, word]) => word !== undefined || asked.usage.includes(`<${name}>`));
  const positionals = Object.fromEntries(texts.map(([name, word]) => [name, requireText(word, `the ${name}`)]));
  const load = (positional = 'file'): Loader => loaderOf(given[positional] as Circuit).for(caller);
  const result = await asked.run({ options, positionals, caller, load });
  try {
    return { ...asked.answer?.(result), ...envelopeAnswer(result) } as Answer;
  } finally {
    result.close?.();
  }
}
