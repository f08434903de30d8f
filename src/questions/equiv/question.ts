import { isUnrolled } from '../../netlist/timeline.js';
import { Loader } from '../../query/loader.js';
import { READING } from '../../query/options.js';
import type { Body } from '../../render/answer.js';
import { EXIT, NETLIST_HELP, question } from '../question.js';
import { EQUIV_OPTIONS, type EquivAnswer } from './api.js';
import { compareCircuits, type Equivalence } from './equiv.js';
import { both } from './matching/pairing.js';
import { equivText } from './text.js';

export const EQUIV = question({
  usage: 'equiv <file> <other>',
  summary: 'Do two circuits agree on every input, in this logic?',
  examples: [
    ['equiv mux.net mux-consensus.net', 'the consensus term changes nothing in Boolean logic'],
    ['equiv mux.net mux-consensus.net --logic kleene', "in Kleene's, the counterexample is the hazard"],
  ],
  positionals: { file: NETLIST_HELP, other: 'The netlist to compare it with, in any format' },
  options: EQUIV_OPTIONS,
  commandOptions: READING,

  run({ options, load, caller }) {
    const sides = Loader.pair([load('file'), load('other')], options);
    const query = {
      netlists: both((side) => sides[side].view),
      givens: both((side) => sides[side].givens),
      byPosition: options.byPosition,
      deadline: caller.deadline,
    };
    return caller.interruptibly(() => compareCircuits(query));
  },
  answer: equivAnswer,
  text: equivText,
  exitCode: ({ counterexample }) => counterexample && EXIT.no,
});

export function equivAnswer({ query, matching, status, counterexample }: Equivalence): Body<EquivAnswer> {
  const [first] = query.netlists;
  const scope = { ignored: matching.ignored, ...(isUnrolled(first) && { cycles: first.time.cycles }) };
  if (!counterexample) return { equivalent: status === 'ok' || null, status, ...scope };
  const { values, differences, onlyIn } = counterexample;
  return {
    equivalent: false,
    status,
    counterexample: Object.fromEntries(values.map(({ name, value }) => [name, value])),
    differences: Object.fromEntries(differences.map(({ name, values: both }) => [name, [...both]])),
    ...(onlyIn !== undefined && { onlyIn: onlyIn === 0 ? 'first' : 'second' }),
    ...scope,
  };
}
