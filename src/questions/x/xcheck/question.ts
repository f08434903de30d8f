import { READING, SHOW } from '../../../query/options.js';
import { EXIT, NETLIST_HELP, question } from '../../question.js';
import { XCHECK_OPTIONS, xcheckAnswer } from './api.js';
import { xcheckText } from './text.js';
import { checkXs } from './xcheck.js';

export const XCHECK = question({
  usage: 'xcheck <file>',
  summary: 'Which X outputs of a simulation are real, and which are false?',
  examples: [
    ['xcheck mux.net --inputs a=1,b=1', 'a simulator says X, but the output is 1'],
    ['xcheck mux.net --inputs a=1,b=0', 'a real X, with two patterns that show it'],
    ['xcheck sync-reset.net --cycles 3 --inputs rst=1', 'which registers are still X after a reset'],
  ],
  positionals: { file: NETLIST_HELP },
  options: XCHECK_OPTIONS,
  commandOptions: { show: SHOW, ...READING },

  async run({ options, load, caller }) {
    const query = await load().queryWithDump(options, { needsX: true });
    return caller.interruptibly(() => checkXs(query));
  },
  answer: xcheckAnswer,
  text: (report, { show }) => xcheckText(report, show),
  exitCode({ status, verdicts, overTime }) {
    const hasFalseX = [...verdicts, ...(overTime?.registers ?? [])].some(({ x }) => x === 'false');
    return status === 'ok' && hasFalseX ? EXIT.no : undefined;
  },
});
