import { check as checkLevels } from '../analysis/check.js';
import { equiv as compare } from '../analysis/equiv/equiv.js';
import { explain as explainSignals } from '../analysis/explain/explain.js';
import { LEVELS, type Query } from '../analysis/query.js';
import { rules as listRules } from '../analysis/rules.js';
import { countSolutions, solve as search } from '../analysis/solve.js';
import { table as tabulate } from '../analysis/table.js';
import { xcheck as judgeXs } from '../analysis/xcheck/xcheck.js';
import { Deadline } from '../base/deadline.js';
import { remember } from '../base/remember.js';
import { Model } from '../compile/model.js';
import { MAX_EFFORT } from '../compile/regions/discovery.js';
import { oneOf, ruleKind } from '../formats/choices.js';
import { readGivens } from '../formats/inputs/givens.js';
import { readSignals } from '../formats/inputs/signals.js';
import { Names } from '../netlist/names.js';
import type { Netlist } from '../netlist/netlist.js';
import type {
  Assignment,
  CheckAnswer,
  CountAnswer,
  EquivAnswer,
  ExplainAnswer,
  RulesAnswer,
  SolveAnswer,
  TableAnswer,
  XcheckAnswer,
} from '../report/json/answers.js';
import { checkAnswer } from '../report/json/check.js';
import { equivAnswer } from '../report/json/equiv.js';
import { explainAnswer } from '../report/json/explain.js';
import { rulesAnswer } from '../report/json/rules.js';
import { assignmentOf, countAnswer } from '../report/json/solve.js';
import { tableAnswer } from '../report/json/table.js';
import { xcheckAnswer } from '../report/json/xcheck.js';
import { sourceOf } from '../source/decode.js';
import { type Circuit, netlistOf } from './circuit.js';

export type Level = 'basic' | 'compound' | 'exact';

export interface QueryOptions {
  /** What is known: a list as `--inputs` takes it, or values by name, such as `{ a: 13, s: ['0', 'u'] }`. */
  readonly inputs?: string | Readonly<Record<string, string | number | bigint | readonly string[]>>;
  /** In seconds. An answer that can be partial then says so; any other question throws a `TimeoutError`. */
  readonly timeout?: number;
  /** Ends the work as `timeout` does. */
  readonly signal?: AbortSignal;
}

export interface RuleOptions extends QueryOptions {
  /** `inclusion` by default. */
  readonly rules?: 'equality' | 'inclusion';
  /** Only rules whose premise names at most this many signals. */
  readonly maxPremise?: number;
  /** How hard `compound` looks for regions: 0 not at all, 12 by default, up to 20. */
  readonly effort?: number;
}

/** What follows from the known values? By default at `basic` and `compound`. */
export async function check(
  circuit: Circuit,
  options: RuleOptions & { readonly levels?: readonly Level[] } = {},
): Promise<CheckAnswer> {
  const levels = (options.levels ?? ['basic', 'compound']).map((level) => oneOf(LEVELS)(level, 'levels'));
  return checkAnswer(await checkLevels(queryOn(netlistOf(circuit), options), levels));
}

/** Why does a signal or a bus have its domain or, if the known values conflict, why do they? By default at `compound`. */
export async function explain(
  circuit: Circuit,
  signal: string | undefined,
  options: RuleOptions & { readonly level?: Level } = {},
): Promise<ExplainAnswer> {
  const query = queryOn(netlistOf(circuit), options);
  const signals = signal === undefined ? [] : readSignals(signal, query.model.netlist);
  return explainAnswer(await explainSignals(query, signals, oneOf(LEVELS)(options.level ?? 'compound', 'level')));
}

/** Which full assignments exist? One by default; a `limit` of `Infinity` asks for all. */
export async function solve(
  circuit: Circuit,
  options: QueryOptions & { readonly limit?: number } = {},
): Promise<SolveAnswer> {
  const query = queryOn(netlistOf(circuit), options);
  const { netlist } = query.model;
  const signals = Names.of(netlist).all();
  const solutions: Assignment[] = [];
  const onSolution = (domains: Int32Array): void => void solutions.push(assignmentOf(signals, domains, netlist));
  return { ...countAnswer(await search(query, { limit: options.limit ?? 1, onSolution })), solutions };
}

/** How many full assignments exist? */
export async function count(circuit: Circuit, options: QueryOptions = {}): Promise<CountAnswer> {
  return countAnswer(await countSolutions(queryOn(netlistOf(circuit), options)));
}

/** The relation over the ports. */
export async function table(circuit: Circuit, options: QueryOptions = {}): Promise<TableAnswer> {
  return tableAnswer(tabulate(queryOn(netlistOf(circuit), options)));
}

/** The minimal valid rules of the relation over the ports. `irredundant` drops what the other rules derive. */
export async function rules(
  circuit: Circuit,
  options: RuleOptions & { readonly irredundant?: boolean } = {},
): Promise<RulesAnswer> {
  return rulesAnswer(listRules(queryOn(netlistOf(circuit), options), options));
}

/** Which outputs that simulate as X are real, and which are false? Whatever is not given as 0 or 1 is X. */
export async function xcheck(circuit: Circuit, options: QueryOptions = {}): Promise<XcheckAnswer> {
  return xcheckAnswer(await judgeXs(queryOn(netlistOf(circuit, true), options)));
}

/** Do two circuits agree on every input? Ports are matched by name, unless `byPosition`. */
export async function equiv(
  first: Circuit,
  second: Circuit,
  options: QueryOptions & { readonly byPosition?: boolean } = {},
): Promise<EquivAnswer> {
  return equivAnswer(await compare(queryOn(netlistOf(first), options), netlistOf(second), options.byPosition));
}

/** A circuit is compiled once for each choice of rules, however many questions follow. */
const models = new WeakMap<Netlist, Map<string, Model>>();

function queryOn(
  netlist: Netlist,
  { inputs = '', timeout, signal, rules = 'inclusion', maxPremise, effort }: RuleOptions,
): Query {
  const settings = { kind: ruleKind(rules, 'rules'), maxPremise, effort: effort && Math.min(effort, MAX_EFFORT) };
  const known = remember(models, netlist, () => new Map<string, Model>());
  const model = remember(known, JSON.stringify(settings), () => new Model(netlist, settings));
  const items =
    typeof inputs === 'string'
      ? [inputs]
      : Object.entries(inputs).map(([name, values]) => `${JSON.stringify(name)}=${[values].flat().join('/')}`);
  const givens = readGivens(
    items.map((item) => sourceOf('inputs', item)),
    netlist,
  );
  return { model, givens, deadline: new Deadline({ seconds: timeout, signal }) };
}
