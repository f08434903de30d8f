import { xcheckAnswer } from '../../questions/x/xcheck/json.js';
import { xcheckText } from '../../questions/x/xcheck/text.js';
import { checkXs } from '../../questions/x/xcheck/xcheck.js';
import { type Command, EXIT, EXIT_FOR } from '../command.js';
import { loadDumpedQuery } from '../load-dumped.js';
import { DUMPED, GIVING, READING, TIMING } from '../options.js';

export const xcheckCommand: Command = {
  usage: 'xcheck <file>',
  summary: 'Which X outputs of a simulation are real, and which are false?',
  examples: [
    ['xcheck mux.net --inputs a=1,b=1', 'a simulator says X, but the output is 1'],
    ['xcheck mux.net --inputs a=1,b=0', 'a real X, with two patterns that show it'],
    ['xcheck sync-reset.net --cycles 3 --inputs rst=1', 'which registers are still X after a reset'],
  ],
  positionals: { file: 'A netlist, or - for standard input' },
  options: [...GIVING, ...TIMING, ...DUMPED, 'show', ...READING, 'timeout', 'json'],

  async run(invocation) {
    const { args, out } = invocation;
    const query = await loadDumpedQuery(invocation, { needsX: true });
    const report = await invocation.interruptibly(() => checkXs(query));
    if (args.json) out.json(xcheckAnswer(report));
    else out.print(xcheckText(report, args.show));
    const verdicts = [...report.verdicts, ...(report.overTime?.registers ?? [])];
    return report.status === 'ok' && verdicts.some(({ x }) => x === 'false') ? EXIT.no : EXIT_FOR[report.status];
  },
};
