import { listed } from '../../base/words.js';
import type { Chain } from '../../deduction/explain/chain.js';
import type { Explanation } from '../../deduction/explain/explain.js';
import type { Step } from '../../deduction/explain/step.js';
import type { Domain } from '../../logic/domain.js';
import { intersectGivens } from '../../netlist/given.js';
import type { Signal } from '../../netlist/module.js';
import type { Netlist } from '../../netlist/netlist.js';
import { circuitHeading, describeRules, formatGivenRuns, noSolution } from '../../render/heading.js';
import { alignTable, type Line, type Span, toned } from '../../render/lines.js';
import { authorOf, cyclesCrossed, formatAuthor, formatGates, formatOutcome, formatStep } from '../../render/steps.js';
import { formatCondition } from '../../rules/notation.js';
import { fileAndLine } from '../../source/files.js';

const MAX_GATES_NAMED = 40;

export function explainText(explanation: Explanation): Line[] {
  const { query, level, givens, steps } = explanation;
  const { netlist } = query.model;
  const isClash = explanation.targets.length === 0;
  const items = formatGivenRuns(givens, netlist).join(', ');
  return [
    circuitHeading(netlist, level, describeRules(query.model)),
    '',
    ...(isClash ? [[toned('error', 'Conflict:'), ` ${noSolution(query.givens)}`]] : claims(explanation)),
    ...(givens.length > 0
      ? [[isClash ? (givens.length > 1 ? 'These clash: ' : 'This cannot be: ') : 'Given: ', toned('given', items)]]
      : []),
    ...(steps.length > 0 ? ['', ...stepLines(explanation, netlist)] : []),
    ...closing(explanation).flatMap((line) => ['', line]),
  ];
}

function claims({ targets, query }: Explanation): Line[] {
  return targets.map(({ name, signal, domain }) => {
    const alphabet = query.model.netlist.alphabets[signal];
    const claim = toned('strong', formatCondition({ name, alphabet, domain }));
    return domain === alphabet.full ? [claim, ': it may still have any value.'] : claim;
  });
}

/** What each step of a chain leaves of the signals that it narrows: `o1 = 1`. */
export function outcomes({ givens, steps }: Chain, netlist: Netlist): string[] {
  const domains = new Map<Signal, Domain>([...intersectGivens(givens)].map(([signal, { domain }]) => [signal, domain]));
  const outcome = ({ removals }: Step): string[] =>
    removals.map(({ signal, domain: removed }) => {
      const domain = (domains.get(signal) ?? netlist.alphabets[signal].full) & ~removed;
      domains.set(signal, domain);
      return formatOutcome({ signal, domain }, netlist);
    });
  return steps.map((step) => outcome(step).join(', '));
}

export function stepLines(chain: Chain, netlist: Netlist): Line[] {
  const results = outcomes(chain, netlist);
  const margin = String(chain.steps.length).length;
  const authors = chain.steps.map(({ origin }) => authorOf(origin, netlist));
  const rows = chain.steps.map((step, i): Span[] => [
    toned('faint', `${String(i + 1).padStart(margin + 2)}.`),
    toned(step.origin.kind === 'cell' || authors[i].isLibraryCell ? 'strong' : 'gain', results[i]),
    `by ${formatAuthor(authors[i])}${crossing(step, netlist)}`,
    toned('faint', step.origin.kind === 'search' ? '' : fileAndLine(authors[i].at)),
    formatStep(step, netlist),
  ]);
  return alignTable(rows).flatMap((line, i) => {
    const { gates } = authors[i];
    return gates ? [line, toned('faint', `${' '.repeat(margin + 7)}${formatGates(gates, MAX_GATES_NAMED)}`)] : [line];
  });
}

function crossing(step: Step, netlist: Netlist): string {
  const cycles = cyclesCrossed(step, netlist);
  return cycles ? `, ${cycles[0] > cycles[1] ? 'back ' : ''}from cycle ${cycles[0]} to ${cycles[1]}` : '';
}

function closing({ status, level, targets, steps, givens, isHurried, query }: Explanation): Line[] {
  const { alphabets } = query.model.netlist;
  if (status === 'timeout') {
    const caveats = [
      targets.length === 0 ? 'fewer given values may clash too' : 'all this is proved, but more may follow',
      ...(steps.some(({ origin }) => 'isMinimal' in origin && !origin.isMinimal) ? ['fewer gates may do'] : []),
      ...(isHurried && steps.length === 0 ? ['there was no time to work out the steps'] : []),
    ];
    return [[toned('warning', 'Incomplete:'), ` the work was stopped early; ${caveats.join(', and ')}.`]];
  }
  if (targets.length === 0) {
    if (givens.length === 0) return query.givens.length > 0 ? ['The circuit has no solution whatever is given.'] : [];
    if (givens.length === 1) return [toned('faint', `Without it, ${level} finds no conflict.`)];
    return [toned('faint', `Without any one of them, ${level} finds no conflict among the rest.`)];
  }
  const open = targets.filter(({ signal, domain }) => domain === alphabets[signal].full).map(({ name }) => name);
  if (steps.length > 0 || open.length === 0 || level === 'exact') return [];
  return [toned('faint', `No rule narrows ${listed(open)} at ${level}. --level exact tells whether anything could.`)];
}
