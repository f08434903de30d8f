import { checkLevels } from '../../deduction/levels.js';
import { writeCheckJson } from '../../questions/check/json.js';
import { checkText } from '../../questions/check/text.js';
import { columnsOf } from '../columns.js';
import { type Command, EXIT, EXIT_FOR } from '../command.js';
import { loadDumpedQuery } from '../load-dumped.js';
import { DUMPED, GIVING, READING, REASONING, TIMING } from '../options.js';

export const checkCommand: Command = {
  usage: 'check <file>',
  summary: 'What follows from these values? The levels side by side',
  examples: [
    ['check adder.net --inputs i1=1,o2=0', 'compound finds the carry; basic does not'],
    ['check mux.net --logic kleene --inputs s=u,a=1,b=1', 'an undefined select'],
    ['check ripple.net --inputs a=200,s=44 --level basic,compound,exact', 'backwards, with words'],
    ['check counter.net --cycles 8 --inputs count@0=0,count@7=7', 'backwards through time'],
  ],
  positionals: { file: 'A netlist, or - for standard input' },
  options: [...GIVING, ...TIMING, ...DUMPED, 'level', 'show', ...READING, ...REASONING, 'timeout', 'json'],

  async run(invocation) {
    const { args, out } = invocation;
    const query = await loadDumpedQuery(invocation);
    const work = () => checkLevels(query, args.level.length > 0 ? args.level : ['basic', 'compound']);
    const result = await (args.level.includes('exact') ? invocation.interruptibly(work) : work());
    if (args.json) writeCheckJson(result, (text) => out.write(text));
    else out.print(checkText(result, args.show, columnsOf(out)));
    const statuses = result.levels.map(({ status }) => status);
    return statuses.includes('conflict') ? EXIT.no : EXIT_FOR[statuses.includes('timeout') ? 'timeout' : 'ok'];
  },
};
