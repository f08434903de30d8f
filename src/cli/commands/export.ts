import { withDistinctSolutions } from '../../deduction/query.js';
import { clausesOf } from '../../questions/export/dimacs.js';
import { dimacsLines } from '../../questions/export/text.js';
import { InputError } from '../../source/diagnostic.js';
import { type Command, EXIT } from '../command.js';
import { destinationAt, filesRead } from '../destination.js';
import { loadQuery } from '../load.js';
import { GIVING, READING, TIMING } from '../options.js';

export const exportCommand: Command = {
  usage: 'export <file>',
  summary: 'The query, for an outside SAT solver',
  examples: [
    ['export adder.net --inputs i1=1,o2=0 --to dimacs -o adder.cnf', 'clauses, with a map of names in comments'],
  ],
  positionals: { file: 'A netlist, or - for standard input' },
  options: ['to', 'output', ...GIVING, ...TIMING, ...READING, 'timeout'],

  run(invocation) {
    const { args } = invocation;
    if (!args.to) throw new InputError({ message: 'export needs a format', hint: 'add --to dimacs' });
    const query = withDistinctSolutions(loadQuery(invocation));
    const { netlist } = query.model;
    const write = destinationAt(args.output ?? '-', filesRead(args), invocation);
    write(`${Array.from(dimacsLines(clausesOf(query), netlist)).join('\n')}\n`);
    return EXIT.done;
  },
};
