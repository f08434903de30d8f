import { rules } from '../../analysis/rules.js';
import { rulesAnswer } from '../../report/json.js';
import { rulesText } from '../../report/rules-text.js';
import { type Command, EXIT } from '../command.js';
import { loadDesignOrGate, queryOn } from '../load.js';
import { GIVING, READING } from '../options.js';

export const rulesCommand: Command = {
  usage: 'rules <file>',
  summary: 'The minimal valid rules of a circuit, a relation or a gate',
  examples: [
    ['rules and', "the six rules of Boolean 'and'"],
    ['rules adder.net --rules equality', "the full adder's 52"],
  ],
  positionals: { file: "A netlist, a gate's name, or - for standard input" },
  options: ['rules', 'max-premise', ...READING, ...GIVING, 'timeout', 'json'],

  run(invocation) {
    const { args, out } = invocation;
    const query = queryOn(loadDesignOrGate(args.positionals.file as string, invocation), invocation);
    const ruleSet = rules(query);
    if (args.json) out.json(rulesAnswer(ruleSet));
    else out.print(rulesText(ruleSet, query.model.netlist));
    return ruleSet.relation.rowCount > 0 ? EXIT.done : EXIT.no;
  },
};
