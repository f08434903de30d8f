import { explainSignals } from '../deduction/explain/explain.js';
import { checkLevels } from '../deduction/levels.js';
import { LEVELS, type Level, type Query, withDistinctSolutions } from '../deduction/query.js';
import { countSolutions, findSolutions as search } from '../deduction/solutions.js';
import { portTable as tabulate } from '../deduction/table.js';
import { oneOf } from '../formats/choices.js';
import { readSignals } from '../formats/inputs/signals.js';
import { Names } from '../netlist/naming/names.js';
import { LIBRARY } from '../query/caller.js';
import { queryWithDump } from '../query/dump.js';
import type { Variant } from '../query/loader.js';
import { queryOn } from '../query/query.js';
import { checkAnswer } from '../questions/check/json.js';
import { explainAnswer } from '../questions/explain/json.js';
import { rulesAnswer } from '../questions/rules/json.js';
import { topRules as listRules } from '../questions/rules/rule-sets.js';
import { assignmentOf, countAnswer } from '../questions/solve/json.js';
import { tableAnswer } from '../questions/table/json.js';
import { xcheckAnswer } from '../questions/x/xcheck/json.js';
import { checkXs as judgeXs } from '../questions/x/xcheck/xcheck.js';
import type {
  Assignment,
  CheckAnswer,
  CountAnswer,
  ExplainAnswer,
  RulesAnswer,
  SolveAnswer,
  TableAnswer,
  XcheckAnswer,
} from '../render/json/answers.js';
import { type Circuit, netlistIn } from './circuit.js';
import type { DumpOptions, QueryOptions, RuleOptions, TimeOptions } from './options.js';

/** What follows from the known values? By default at `basic` and `compound`. */
export async function check(
  circuit: Circuit,
  options: RuleOptions & TimeOptions & DumpOptions & { readonly levels?: readonly Level[] } = {},
): Promise<CheckAnswer> {
  const levels = (options.levels ?? ['basic', 'compound']).map((level) => oneOf(LEVELS)(level, 'levels'));
  return checkAnswer(await checkLevels(await dumpedQuery(circuit, options), levels));
}

/** Why does a signal or a bus have its domain or, if the known values conflict, why do they? By default at `compound`. */
export async function explain(
  circuit: Circuit,
  signal: string | undefined,
  options: RuleOptions & TimeOptions & DumpOptions & { readonly level?: Level } = {},
): Promise<ExplainAnswer> {
  const query = await dumpedQuery(circuit, options);
  const signals = signal === undefined ? [] : readSignals(signal, query.model.netlist);
  return explainAnswer(await explainSignals(query, signals, oneOf(LEVELS)(options.level ?? 'compound', 'level')));
}

/** Which full assignments exist? One by default; a `limit` of `Infinity` asks for all. */
export async function solve(
  circuit: Circuit,
  options: QueryOptions & TimeOptions & { readonly limit?: number } = {},
): Promise<SolveAnswer> {
  const query = withDistinctSolutions(queryOn(netlistIn(circuit), options));
  const { netlist } = query.model;
  const signals = Names.of(netlist).all();
  const solutions: Assignment[] = [];
  const onSolution = (domains: Int32Array): void => void solutions.push(assignmentOf(signals, domains, netlist));
  return { ...countAnswer(await search(query, { limit: options.limit ?? 1, onSolution }), netlist), solutions };
}

/** How many full assignments exist? */
export async function count(circuit: Circuit, options: QueryOptions & TimeOptions = {}): Promise<CountAnswer> {
  const query = withDistinctSolutions(queryOn(netlistIn(circuit), options));
  return countAnswer(await countSolutions(query), query.model.netlist);
}

/** The relation over the ports. */
export async function table(circuit: Circuit, options: QueryOptions = {}): Promise<TableAnswer> {
  return tableAnswer(tabulate(queryOn(netlistIn(circuit), options)));
}

/** The minimal valid rules of the relation over the ports. `irredundant` drops what the other rules derive. */
export async function rules(
  circuit: Circuit,
  options: RuleOptions & { readonly irredundant?: boolean } = {},
): Promise<RulesAnswer> {
  return rulesAnswer(listRules(queryOn(netlistIn(circuit), options), options));
}

/** Which outputs that simulate as X are real, and which are false? Whatever is not given as 0 or 1 is X. */
export async function xcheck(
  circuit: Circuit,
  options: QueryOptions & TimeOptions & DumpOptions = {},
): Promise<XcheckAnswer> {
  return xcheckAnswer(await judgeXs(await dumpedQuery(circuit, options, { needsX: true })));
}

function dumpedQuery(
  circuit: Circuit,
  options: RuleOptions & TimeOptions & DumpOptions,
  variant?: Variant,
): Promise<Query> {
  return queryWithDump({ netlist: (wanted) => netlistIn(circuit, wanted) }, variant, options, LIBRARY);
}
