import { equivalenceOf } from '../../library/equiv.js';
import { equivAnswer } from '../../questions/equiv/json.js';
import { equivText } from '../../questions/equiv/text.js';
import { InputError } from '../../source/diagnostic.js';
import { type Command, EXIT, EXIT_FOR } from '../command.js';
import { callerOf, readingOf } from '../load.js';
import { GIVING, READING, TIMING } from '../options.js';

export const equivCommand: Command = {
  usage: 'equiv <file> <other>',
  summary: 'Do two circuits agree on every input, in this logic?',
  examples: [
    ['equiv mux.net mux-consensus.net', 'the consensus term changes nothing in Boolean logic'],
    ['equiv mux.net mux-consensus.net --logic kleene', "in Kleene's, the counterexample is the hazard"],
  ],
  positionals: { file: 'A netlist, or - for standard input', other: 'The netlist to compare it with, in any format' },
  options: ['by-position', ...GIVING, ...TIMING, ...READING, 'timeout', 'json'],

  async run(invocation) {
    const { args, out } = invocation;
    const { file, other } = args.positionals as Record<string, string>;
    if (file === '-' && other === '-') {
      throw new InputError({
        message: 'only one of the netlists can come from standard input',
        hint: 'name a file for the other',
      });
    }
    const [first, second] = [file, other].map((path) => readingOf(invocation, path));
    const result = await invocation.interruptibly(() => equivalenceOf([first, second], args, callerOf(invocation)));
    if (args.json) out.json(equivAnswer(result));
    else out.print(equivText(result));
    return result.counterexample ? EXIT.no : EXIT_FOR[result.status];
  },
};
