import { netlistOf } from '../../netlist/design.js';
import { queryOn } from '../../query/query.js';
import { rulesJson } from '../../questions/rules/json.js';
import { chrModule } from '../../questions/rules/prolog/chr-module.js';
import { eclipseText } from '../../questions/rules/prolog/eclipse-text.js';
import { allRules, type RuleSet, topRules } from '../../questions/rules/rule-sets.js';
import { rulesText } from '../../questions/rules/text.js';
import { InputError } from '../../source/diagnostic.js';
import { type Command, EXIT, type ExitCode } from '../command.js';
import { callerOf, loadDesignOrGate } from '../load.js';
import { GIVING, READING } from '../options.js';

export const rulesCommand: Command = {
  usage: 'rules <file>',
  summary: 'The minimal valid rules of a circuit, a relation or a gate',
  examples: [
    ['rules and', "the six rules of Boolean 'and'"],
    ['rules adder.net --rules equality', "the full adder's 52"],
    ['rules adder.net --irredundant', 'only as many as it takes to derive the rest'],
    ['rules waltz.net --format chr > waltz.pl', "a solver for SWI-Prolog, with all the file's relations"],
  ],
  positionals: { file: "A netlist, a gate's name, or - for standard input" },
  options: ['rules', 'max-premise', 'irredundant', 'format', ...READING, ...GIVING, 'timeout', 'json'],

  run(invocation) {
    const { args, out } = invocation;
    const { format = 'text', irredundant } = args;
    if (args.json && format !== 'text') {
      throw new InputError({ message: `--json and --format ${format} exclude each other`, hint: 'keep one of them' });
    }
    const design = loadDesignOrGate(invocation);
    const caller = callerOf(invocation);
    const query = queryOn(netlistOf(design), args, caller);

    if (format === 'text') {
      const ruleSet = topRules(query, { irredundant });
      if (args.json) for (const piece of rulesJson(ruleSet)) out.write(piece);
      else out.print(rulesText(ruleSet, query.model.netlist));
      return exitFor([ruleSet]);
    }
    const { ruleSets, notes } = allRules(query, args.top === undefined ? design.relations : [], { irredundant });
    caller.report(notes);
    out.print(format === 'chr' ? chrModule(design.top.name, ruleSets) : eclipseText(ruleSets));
    return exitFor(ruleSets);
  },
};

function exitFor(ruleSets: readonly RuleSet[]): ExitCode {
  return ruleSets.some(({ relation }) => relation.rowCount > 0) ? EXIT.done : EXIT.no;
}
