import type { Status } from '../../deduction/level.js';
import { type CheckResult, checkLevels } from '../../deduction/levels.js';
import { assumptionsOf } from '../../netlist/black-boxes.js';
import { READING, SHOW } from '../../query/options.js';
import { atLevels, NETLIST_HELP, question } from '../question.js';
import { CHECK_OPTIONS } from './api.js';
import { checkAnswer, writeCheckJson } from './json.js';
import { checkText } from './text.js';

export const CHECK = question({
  usage: 'check <file>',
  summary: 'What follows from these values? The levels side by side',
  examples: [
    ['check adder.net --inputs i1=1,o2=0', 'compound finds the carry; basic does not'],
    ['check mux.net --logic kleene --inputs s=u,a=1,b=1', 'an undefined select'],
    ['check ripple.net --inputs a=200,s=44 --level basic,compound,exact', 'backwards, with words'],
    ['check counter.net --cycles 8 --inputs count@0=0,count@7=7', 'backwards through time'],
  ],
  positionals: { file: NETLIST_HELP },
  options: CHECK_OPTIONS,
  commandOptions: { show: SHOW, ...READING },

  async run({ options, load, caller }) {
    const query = await load().queryWithDump(options);
    const result = await atLevels(options.levels, caller, () => checkLevels(query, options.levels));
    return { ...result, status: worstStatus(result), assumptions: assumptionsOf(query.model.netlist) };
  },
  answer: (result) => checkAnswer(result),
  writeJson: (result, envelope, write) => writeCheckJson(result, envelope, write),
  text: (result, { show }, width) => ({ lines: checkText(result, show, width) }),
});

function worstStatus({ levels }: CheckResult): Status {
  const occurs = (wanted: Status): boolean => levels.some(({ status }) => status === wanted);
  return (['conflict', 'timeout'] as const).find(occurs) ?? 'ok';
}
