import { listed } from '../../base/words.js';
import { type Explanation, explainSignals } from '../../deduction/explain/explain.js';
import { signalsNamedBy } from '../../formats/inputs/signals.js';
import { assumptionsOf } from '../../netlist/black-boxes.js';
import { intersectGivens } from '../../netlist/given.js';
import { READING } from '../../query/options.js';
import type { Body } from '../../render/answer.js';
import { circuitHeading, describeRules, formatGivenRuns, formatGivens, noSolution } from '../../render/heading.js';
import { domainsOf, literalDomains, stepAnswer } from '../../render/json.js';
import { type Line, toned } from '../../render/lines.js';
import { incomplete } from '../../render/report.js';
import { stepLines } from '../../render/steps.js';
import { formatCondition } from '../../rules/notation.js';
import { sourceOf } from '../../source/files.js';
import { atLevels, NETLIST_HELP, question } from '../question.js';
import { EXPLAIN_OPTIONS, type ExplainAnswer } from './api.js';

export const EXPLAIN = question({
  usage: 'explain <file> [signal]',
  summary: "Why? The chain of rules behind a signal's domain, or behind a conflict",
  examples: [
    ['explain adder.net o1 --inputs i1=1,o2=0', 'why the carry is 1'],
    ['explain adder.net --inputs i1=1,i2=1,i3=0,o1=0', 'which given values clash'],
  ],
  positionals: { file: NETLIST_HELP, signal: 'A signal or a bus; a conflict needs none' },
  options: EXPLAIN_OPTIONS,
  commandOptions: READING,

  async run({ options, positionals: { signal }, load, caller }) {
    const { level } = options;
    const query = await load().queryWithDump(options);
    const { netlist } = query.model;
    const label = caller.audience === 'command' ? 'SIGNAL' : 'signal';
    const signals = signal === undefined ? [] : signalsNamedBy(sourceOf(label, signal), netlist);
    const explanation = await atLevels([level], caller, () => explainSignals(query, signals, level));
    return { ...explanation, assumptions: assumptionsOf(netlist) };
  },
  answer: (explanation) => explainAnswer(explanation),
  text: (explanation) => ({ lines: explainText(explanation), needsGap: true }),
});

export function explainAnswer({ query, level, status, targets, givens, steps }: Explanation): Body<ExplainAnswer> {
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

export function explainText(explanation: Explanation): Line[] {
  const { query, level, givens, steps } = explanation;
  const { netlist } = query.model;
  const isClash = explanation.targets.length === 0;
  const items = formatGivenRuns(givens, netlist).join(', ');
  const clashLabel = givens.length > 1 ? 'These clash: ' : 'This cannot be: ';
  return [
    circuitHeading(netlist, level, describeRules(query.model)),
    '',
    ...(isClash ? [[toned('error', 'Conflict:'), ` ${noSolution(query.givens)}`]] : claims(explanation)),
    ...(givens.length > 0 ? [[isClash ? clashLabel : 'Given: ', toned('given', items)]] : []),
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

function closing({ status, level, targets, steps, givens, isCutShort, query }: Explanation): Line[] {
  const { alphabets } = query.model.netlist;
  if (status === 'timeout') {
    const caveats = [
      targets.length === 0 ? 'fewer given values may clash too' : 'all this is proved, but more may follow',
      ...(steps.some(({ origin }) => 'isMinimal' in origin && !origin.isMinimal) ? ['fewer gates may do'] : []),
      ...(isCutShort && steps.length === 0 ? ['there was no time to work out the steps'] : []),
    ];
    return [incomplete(`the work was stopped early; ${caveats.join(', and ')}.`)];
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
