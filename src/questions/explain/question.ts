import { type Explanation, explainSignals } from '../../deduction/explain/explain.js';
import { signalsNamedBy } from '../../formats/inputs/signals.js';
import { assumptionsOf } from '../../netlist/black-boxes.js';
import { intersectGivens } from '../../netlist/given.js';
import { READING } from '../../query/options.js';
import type { Body } from '../../render/answer.js';
import { formatGivens } from '../../render/heading.js';
import { domainsOf, literalDomains, stepAnswer } from '../../render/json.js';
import { sourceOf } from '../../source/decode.js';
import { atLevels, NETLIST_HELP, question } from '../question.js';
import { EXPLAIN_OPTIONS, type ExplainAnswer } from './api.js';
import { explainText } from './text.js';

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
    const signals = signal === undefined ? [] : signalsNamedBy(sourceOf('SIGNAL', signal), netlist);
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
