import { portTable } from '../../deduction/table.js';
import { netlistOf } from '../../netlist/design.js';
import { queryOn } from '../../query/query.js';
import { tableAnswer } from '../../questions/table/json.js';
import { tableText } from '../../questions/table/text.js';
import { type Command, EXIT } from '../command.js';
import { callerOf, loadDesignOrGate } from '../load.js';
import { GIVING, READING } from '../options.js';

export const tableCommand: Command = {
  usage: 'table <file>',
  summary: 'The relation over the ports of a circuit or a gate',
  examples: [
    ['table adder.net', "the full adder's eight rows"],
    ['table and --logic kleene', "a gate's truth table"],
  ],
  positionals: { file: "A netlist, a gate's name, or - for standard input" },
  options: [...GIVING, ...READING, 'timeout', 'json'],

  run(invocation) {
    const { args, out } = invocation;
    const query = queryOn(netlistOf(loadDesignOrGate(invocation)), args, callerOf(invocation));
    const relation = portTable(query);
    if (args.json) out.json(tableAnswer(relation));
    else out.print(tableText(relation, query.model.netlist));
    return relation.rowCount > 0 ? EXIT.done : EXIT.no;
  },
};
