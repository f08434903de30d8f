import { checkLevels } from '../analysis/check.js';
import { explainSignals } from '../analysis/explain/explain.js';
import { LEVELS, type Level, type Query, withDistinctSolutions } from '../analysis/query.js';
import { topRules as listRules } from '../analysis/rules.js';
import { countSolutions, findSolutions as search } from '../analysis/solve.js';
import { portTable as tabulate } from '../analysis/table.js';
import { checkXs as judgeXs } from '../analysis/xcheck/xcheck.js';
import { oneOf } from '../formats/choices.js';
import { readSignals } from '../formats/inputs/signals.js';
import { Names } from '../netlist/naming/names.js';
import type {
  Assignment,
  CheckAnswer,
  CountAnswer,
  ExplainAnswer,
  RulesAnswer,
  SolveAnswer,
  TableAnswer,
  XcheckAnswer,
} from '../report/json/answers.js';
import { checkAnswer } from '../report/json/check.js';
import { explainAnswer } from '../report/json/explain.js';
import { rulesAnswer } from '../report/json/rules.js';
import { assignmentOf, countAnswer } from '../report/json/solve.js';
import { tableAnswer } from '../report/json/table.js';
import { xcheckAnswer } from '../report/json/xcheck.js';
import { type Circuit, netlistIn } from './circuit.js';
import { queryWithDump } from './dump.js';
import { LIBRARY } from './host.js';
import type { DumpOptions, QueryOptions, RuleOptions, TimeOptions } from './options.js';
import { queryOn } from './query.js';
import type { Variant } from './reading.js';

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
