import { xcheck } from '../../analysis/xcheck/xcheck.js';
import { xcheckAnswer } from '../../report/json/xcheck.js';
import { xcheckText } from '../../report/text/xcheck.js';
import { type Command, EXIT, EXIT_FOR } from '../command.js';
import { loadQuery } from '../load.js';
import { GIVING, READING } from '../options.js';

export const xcheckCommand: Command = {
  usage: 'xcheck <file>',
  summary: 'Which X outputs of a simulation are real, and which are false?',
  examples: [
    ['xcheck mux.net --inputs a=1,b=1', 'a simulator says X, but the output is 1'],
    ['xcheck mux.net --inputs a=1,b=0', 'a real X, with two patterns that show it'],
  ],
  positionals: { file: 'A netlist, or - for standard input' },
  options: [...GIVING, 'show', ...READING, 'timeout', 'json'],

  async run(invocation) {
    const { args, out } = invocation;
    const query = loadQuery(invocation, { needsX: true });
    const report = await invocation.interruptibly(() => xcheck(query));
    if (args.json) out.json(xcheckAnswer(report));
    else out.print(xcheckText(report, args.show));
    return report.status === 'ok' && report.verdicts.some(({ x }) => x === 'false') ? EXIT.no : EXIT_FOR[report.status];
  },
};
