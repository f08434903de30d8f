import { explainSignals } from '../../deduction/explain/explain.js';
import { LEVELS } from '../../deduction/query.js';
import { readSignals } from '../../formats/inputs/signals.js';
import { explainAnswer } from '../../questions/explain/json.js';
import { explainText } from '../../questions/explain/text.js';
import { sourceOf } from '../../source/decode.js';
import { type Command, EXIT_FOR } from '../command.js';
import { loadDumpedQuery } from '../load-dumped.js';
import { DUMPED, GIVING, READING, REASONING, singleLevel, TIMING } from '../options.js';

export const explainCommand: Command = {
  usage: 'explain <file> [signal]',
  summary: "Why? The chain of rules behind a signal's domain, or behind a conflict",
  examples: [
    ['explain adder.net o1 --inputs i1=1,o2=0', 'why the carry is 1'],
    ['explain adder.net --inputs i1=1,i2=1,i3=0,o1=0', 'which given values clash'],
  ],
  positionals: { file: 'A netlist, or - for standard input', signal: 'A signal or a bus; a conflict needs none' },
  options: [...GIVING, ...TIMING, ...DUMPED, 'level', ...READING, ...REASONING, 'timeout', 'json'],

  async run(invocation) {
    const { args, out } = invocation;
    const level = singleLevel(args, LEVELS) ?? 'compound';
    const query = await loadDumpedQuery(invocation);
    const { signal } = args.positionals;
    const signals = signal
      ? readSignals(signal, query.model.netlist, sourceOf('SIGNAL', signal).at(0, signal.length))
      : [];
    const work = () => explainSignals(query, signals, level);
    const explanation = await (level === 'exact' ? invocation.interruptibly(work) : work());
    if (args.json) out.json(explainAnswer(explanation));
    else out.print(explainText(explanation));
    return EXIT_FOR[explanation.status];
  },
};
