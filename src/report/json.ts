import type { CheckResult, LevelResult } from '../analysis/check.js';
import type { Equivalence } from '../analysis/equiv/equiv.js';
import type { Pair } from '../analysis/equiv/match-ports.js';
import type { Explanation } from '../analysis/explain.js';
import { Explainer } from '../analysis/explainer.js';
import type { Tally } from '../analysis/solve.js';
import type { Literal, Step } from '../analysis/step.js';
import type { Verdict, XReport } from '../analysis/xcheck/xcheck.js';
import { remember } from '../base/remember.js';
import type { Alphabet } from '../logic/alphabet.js';
import { type Domain, firstValue, type Value } from '../logic/domain.js';
import type { Logic } from '../logic/logic.js';
import type { Relation } from '../logic/relation.js';
import type { NamedSignal } from '../netlist/buses.js';
import { intersectGivens } from '../netlist/given.js';
import type { Signal } from '../netlist/module.js';
import { Names } from '../netlist/names.js';
import type { Netlist } from '../netlist/netlist.js';
import type { Term } from '../rules/notation.js';
import type { Place } from '../source/source.js';
import type {
  Assignment,
  CheckAnswer,
  CountAnswer,
  Domains,
  EquivAnswer,
  ExplainAnswer,
  LevelAnswer,
  LogicAnswer,
  StepAnswer,
  TableAnswer,
  XcheckAnswer,
  XVerdictAnswer,
} from './answers.js';
import { formatGivens } from './facts.js';
import { authorOf, termOf } from './steps.js';

export function checkAnswer({ model, levels, untabulated }: CheckResult): CheckAnswer {
  const { netlist, choice } = model;
  return {
    circuit: netlist.top.name,
    logic: netlist.logic.name,
    rules: choice.kind,
    levels: Object.fromEntries(levels.map((result) => [result.level, levelAnswer(result, netlist)])),
    untabulated: [...untabulated.keys()].map(({ name }) => name),
    flipFlopsCut: netlist.flipFlops.length,
  };
}

function levelAnswer({ status, domains, derivation }: LevelResult, netlist: Netlist): LevelAnswer {
  const names = Names.of(netlist);
  const signals: Domains = {};
  names.visit((name, signal) =>
    put(signals, name, spell(netlist.alphabets[signal], status === 'conflict' ? 0 : domains[signal])),
  );
  if (derivation.status !== 'conflict') return { status, signals };
  const { signal, steps } = new Explainer(derivation).conflict();
  return {
    status,
    signals,
    conflict: { signal: names.name(signal), steps: steps.map((step) => stepAnswer(step, netlist)) },
  };
}

export function explainAnswer({ query, level, status, targets, givens, steps }: Explanation): ExplainAnswer {
  const { netlist } = query.model;
  return {
    level,
    status,
    signals: domainsOf(
      targets.map(({ name, signal, domain }) => ({ name, domain, alphabet: netlist.alphabets[signal] })),
    ),
    given: literalDomains([...intersectGivens(givens).values()], netlist),
    steps: steps.map((step) => stepAnswer(step, netlist)),
    ...(targets.length === 0 && { clash: formatGivens(givens, netlist) }),
  };
}

export function stepAnswer({ origin, premise, removals }: Step, netlist: Netlist): StepAnswer {
  const { by, instance, gates, at } = authorOf(origin, netlist);
  return {
    by,
    kind: origin.kind === 'cell' ? 'gate' : origin.kind,
    ...(instance && { instance }),
    ...(gates && { gates }),
    ...(origin.kind === 'region' && !origin.isMinimal && { minimal: false }),
    ...lineOf(at),
    if: literalDomains(premise, netlist),
    remove: literalDomains(removals, netlist),
  };
}

export function countAnswer({ count, complete, timedOut }: Tally): CountAnswer {
  return { count: count > 2n ** 53n ? String(count) : Number(count), complete, timedOut };
}

/** The values of some signals in a solution. */
export function assignmentOf(
  signals: readonly NamedSignal[],
  domains: ArrayLike<Domain>,
  { alphabets }: Netlist,
): Assignment {
  const assignment: Assignment = {};
  for (const { name, signal } of signals) put(assignment, name, alphabets[signal].values[firstValue(domains[signal])]);
  return assignment;
}

export function tableAnswer(relation: Relation): TableAnswer {
  const { columns } = relation;
  const rows = Array.from(relation.rows(), (row) =>
    columns.map(({ alphabet }, column) => alphabet.values[row[column]]),
  );
  return { columns: columns.map(({ name }) => name), rows };
}

export function xcheckAnswer({ query, status, verdicts }: XReport): XcheckAnswer {
  const { netlist } = query.model;
  const outputs = Object.fromEntries(verdicts.map((verdict) => [verdict.name, verdictAnswer(verdict, netlist)]));
  return { circuit: netlist.top.name, logic: netlist.logic.name, status, outputs };
}

function verdictAnswer(verdict: Verdict, netlist: Netlist): XVerdictAnswer {
  const { alphabets, logic } = netlist;
  const nameOf = (signal: Signal): string => Names.of(netlist).name(signal);
  if (verdict.x === 'undecided') return { x: 'undecided' };
  if (verdict.x === 'false') {
    const gates = verdict.origins.map(({ signal, gate, at, sources }) => ({
      signal: nameOf(signal),
      gate,
      ...lineOf(at),
      sources: sources.map(nameOf),
    }));
    return {
      x: 'false',
      value: logic.alphabet.values[verdict.value],
      sources: [...new Set(gates.flatMap(({ sources }) => sources))],
      gates,
    };
  }
  const { sources, witnesses } = verdict;
  return {
    x: 'real',
    witnesses: witnesses.map(({ pattern }) =>
      Object.fromEntries(sources.map((source, i) => [nameOf(source), alphabets[source].values[pattern[i]]])),
    ),
    values: witnesses.map(({ value }) => logic.alphabet.values[value]),
  };
}

export function equivAnswer({
  netlists: [{ alphabets }],
  matching: { ignored },
  status,
  counterexample,
}: Equivalence): EquivAnswer {
  if (!counterexample) return { equivalent: status === 'ok' || null, status, ignored };
  const { values, differences, onlyIn } = counterexample;
  const spelled = ({ signals }: Pair, value: Value): string => alphabets[signals[0]].values[value];
  return {
    equivalent: false,
    status,
    counterexample: Object.fromEntries(values.map(({ pair, value }) => [pair.name, spelled(pair, value)])),
    differences: Object.fromEntries(
      differences.map(({ pair, values: both }) => [pair.name, both.map((value) => spelled(pair, value))]),
    ),
    ...(onlyIn !== undefined && { onlyIn: onlyIn === 0 ? 'first' : 'second' }),
    ignored,
  };
}

function lineOf({ source, offset }: Place): { file: string; line: number } {
  return { file: source.name, line: source.position(offset).line };
}

export function logicAnswer({ name, summary, meanings, alphabet, falseValue, trueValue, gates }: Logic): LogicAnswer {
  const { values, aliases } = alphabet;
  return {
    name,
    summary,
    values,
    meanings: meanings && Object.fromEntries(values.map((value, i) => [value, meanings[i]])),
    aliases: Object.fromEntries(aliases),
    false: values[falseValue],
    true: values[trueValue],
    gates: Object.fromEntries(gates.map((gate) => [gate.name, tableAnswer(gate)])),
  };
}

function literalDomains(literals: readonly Literal[], netlist: Netlist): Domains {
  return domainsOf(literals.map((literal) => termOf(literal, netlist)));
}

export function domainsOf(terms: readonly Term[]): Domains {
  const domains: Domains = {};
  for (const { name, alphabet, domain } of terms) put(domains, name, spell(alphabet, domain));
  return domains;
}

const spellings = new WeakMap<Alphabet, Map<Domain, readonly string[]>>();

/** A million signals share a handful of frozen lists. */
function spell(alphabet: Alphabet, domain: Domain): readonly string[] {
  const known = remember(spellings, alphabet, () => new Map<Domain, readonly string[]>());
  return remember(known, domain, () => Object.freeze(alphabet.spell(domain)));
}

/** Plain assignment would lose a signal called `__proto__`. */
export function put<T>(record: Record<string, T>, key: string, value: T): void {
  if (key !== '__proto__') record[key] = value;
  else Object.defineProperty(record, key, { value, enumerable: true, writable: true, configurable: true });
}
