import { counted, figure, listed, listedBriefly } from '../../base/words.js';
import { COMPOUND_BUDGET } from '../../compile/compounds.js';
import { type Derivation, regionBehind } from '../../deduction/derive.js';
import { Explainer } from '../../deduction/explain/explainer.js';
import type { CheckResult, LevelResult } from '../../deduction/levels.js';
import { sizeOf } from '../../logic/domain.js';
import type { Signal } from '../../netlist/module.js';
import { Names } from '../../netlist/naming/names.js';
import { isUnrolled } from '../../netlist/timeline.js';
import { circuitHeading, describeRules, formatGivenRuns, noSolution, stoppedEarly } from '../../render/heading.js';
import { alignTable, indent, joinSections, type Line, type Span, toned } from '../../render/lines.js';
import { andMore, truncated } from '../../render/report.js';
import { namedSignals } from '../../render/signal-rows.js';
import { authorOf, formatEmptied, formatFiring, formatLiteral } from '../../render/steps.js';
import { fileAndLine } from '../../source/files.js';
import { checkCycles, checkTable } from './tables.js';

const MAX_GAINS_SHOWN = 6;
/** The rule of a region with more gates may take longer to find than the whole check did. */
const MAX_REGION_EXPLAINED = 100;

export function checkText(result: CheckResult, show?: string, width = Infinity): Line[] {
  const { model, levels } = result;
  const named = namedSignals(model.netlist);
  const conflict = levels.find(({ status }) => status === 'conflict');
  const consistent = levels.filter(({ status }) => status !== 'conflict');
  const sections = [
    ...consistent.slice(1).map((stronger, i) => gains(consistent[i], stronger, named)),
    gapClosed(consistent, named),
    untabulated(result),
    conflict ? conflictLines(conflict) : verdict(consistent[consistent.length - 1]),
  ].filter((section) => section.length > 0);
  return [
    circuitHeading(model.netlist, describeRules(model)),
    '',
    ...(isUnrolled(model.netlist) ? checkCycles(result, model.netlist, show, width) : checkTable(result, show)),
    ...joinSections(sections),
  ];
}

function gains(weaker: LevelResult, stronger: LevelResult, named: Uint8Array): Line[] {
  const { derivation, domains, level } = stronger;
  const { netlist } = derivation.model;
  const signals: Signal[] = [];
  for (let signal = 0; signal < named.length; signal++)
    if (named[signal] && weaker.domains[signal] !== domains[signal]) signals.push(signal);
  if (signals.length === 0)
    return stronger.status === 'ok' ? [`${level} narrows nothing that ${weaker.level} leaves open.`] : [];

  const title = `${level} narrows ${counted(signals.length, 'signal')} that ${weaker.level} leaves open:`;
  const explainer = new Explainer(derivation);
  const { history } = explainer;
  // Ports matter most, and the earliest gains are the ones that the rest follow from. Over time, the table has the ports.
  const ports = new Set(isUnrolled(netlist) ? [] : netlist.top.ports.map(({ signal }) => signal));
  signals.sort((a, b) => Number(ports.has(b)) - Number(ports.has(a)) || history.lastChange(a) - history.lastChange(b));
  const rowsOf = (signal: Signal): Span[][] => {
    const fact = toned('gain', formatLiteral({ signal, domain: domains[signal] }, netlist));
    const reasons =
      domains[signal] === derivation.engine.domains[signal] ? lastRules(explainer, signal) : ['by search'];
    return reasons.map((reason, i) => [i === 0 ? fact : '', ` ${reason}`]);
  };
  const rest = (count: number): Line => andMore(`${figure(count)} more`, '--show diff lists them; explain says why');
  return [title, ...indent(truncated(signals, MAX_GAINS_SHOWN, (shown) => alignTable(shown.flatMap(rowsOf)), rest))];
}

function lastRules(explainer: Explainer, signal: Signal): string[] {
  const { derivation, history } = explainer;
  const entry = history.lastChange(signal);
  const size = regionBehind(derivation, derivation.engine.trail.reason(entry))?.size ?? 0;
  if (size > MAX_REGION_EXPLAINED) return [`by region of ${counted(size, 'gate')} (explain gives its rule)`];
  return explainer.stepsAt(entry).map((step) => formatFiring(step, derivation.model.netlist));
}

/** The gap is measured in values: those that `basic` leaves and no solution has. */
function gapClosed(levels: readonly LevelResult[], named: Uint8Array): Line[] {
  if (levels.length < 3 || levels.some(({ status }) => status !== 'ok')) return [];
  const [basic, compound, exact] = levels.map(({ domains }) =>
    domains.reduce((sum, domain, signal) => sum + (named[signal] ? sizeOf(domain) : 0), 0),
  );
  if (basic === exact) return ['There is no gap: basic is already exact.'];
  const share = Math.floor((100 * (basic - compound)) / (basic - exact));
  const closed = `${figure(basic - compound)} of ${counted(basic - exact, 'value')}`;
  return [`compound closes ${share}% of the gap between basic and exact: ${closed}.`];
}

function untabulated(result: CheckResult): Line[] {
  const budgets = {
    rows: `${figure(COMPOUND_BUDGET.rows)} rows`,
    work: `${figure(COMPOUND_BUDGET.work)} steps of work`,
    rules: 'a list of rules, which --max-premise needs',
  };
  return Object.entries(budgets).flatMap(([budget, limit]) => {
    const names = [...result.untabulated].filter(([, exceeded]) => exceeded === budget).map(([{ name }]) => name);
    const subject =
      names.length === 1
        ? `${names[0]} is left to its parts: its table is`
        : `${listedBriefly(names)} are left to their parts: their tables are`;
    return names.length > 0 ? toned('faint', `${subject} past the budget of ${limit}.`) : [];
  });
}

function verdict({ level, status }: LevelResult): Line[] {
  if (status === 'timeout') return [stoppedEarly(level)];
  if (level === 'exact') return ['A solution exists, and every value left at exact is in one.'];
  return [toned('faint', 'No conflict was found. That does not prove that a solution exists; --level exact does.')];
}

function conflictLines({ level, derivation }: LevelResult): Line[] {
  const title = [toned('error', 'Conflict'), ` at ${level}: ${noSolution(derivation.givens)}`];
  if (derivation.status !== 'conflict')
    return [title, '  Propagation alone finds none; circuit explain --level exact names the given values that clash.'];
  return [title, ...indent(whereItArose(derivation))];
}

function whereItArose(derivation: Derivation): Line[] {
  const { netlist } = derivation.model;
  const explainer = new Explainer(derivation);
  const { signal, steps, domain } = explainer.conflict();
  if (steps.length === 0) {
    const items = formatGivenRuns(explainer.chainToConflict().givens, netlist);
    return [`${Names.of(netlist).name(signal)} has no value left after ${listed(items)}.`];
  }
  return [
    formatEmptied({ signal, domain }, netlist),
    ...steps.map((step) => [
      `  ${formatFiring(step, netlist)}`,
      toned('faint', `  ${fileAndLine(authorOf(step.origin, netlist).at)}`),
    ]),
    toned('faint', 'circuit explain gives the whole chain, and any given values that clash.'),
  ];
}
