import { checkpoint } from '../../base/deadline.js';
import { withDistinctSolutions } from '../../deduction/query.js';
import { assumptionsOf } from '../../netlist/black-boxes.js';
import type { Netlist } from '../../netlist/netlist.js';
import { choiceOption } from '../../query/option.js';
import { GIVING, OUTPUT, READING, TIMING, WORK } from '../../query/options.js';
import { fileText, printable } from '../../render/lines.js';
import { assumptionRemarks } from '../../render/report.js';
import type { Assumption } from '../../source/assumption.js';
import { NETLIST_HELP, question, refuseUsage } from '../question.js';
import { type Clauses, clausesOf } from './dimacs.js';

export const EXPORT = question({
  usage: 'export <file>',
  summary: 'The query, for an outside SAT solver',
  examples: [
    ['export adder.net --inputs i1=1,o2=0 --to dimacs -o adder.cnf', 'clauses, with a map of names in comments'],
  ],
  positionals: { file: NETLIST_HELP },
  options: { ...GIVING, ...TIMING, ...WORK },
  commandOptions: { to: choiceOption('The format: dimacs', ['dimacs']), output: OUTPUT, ...READING },

  run({ options, load }) {
    if (!options.to) refuseUsage('export needs a format', 'add --to dimacs');
    const query = withDistinctSolutions(load().query(options));
    const { netlist } = query.model;
    const assumptions = assumptionsOf(netlist);
    const dimacs = query.deadline.prepare(() => fileText(dimacsLines(clausesOf(query), netlist, assumptions)));
    return { dimacs, status: 'ok' as const, assumptions };
  },
  output: ({ options }) => ({ path: options.output ?? '-', content: ({ dimacs }) => dimacs }),
});

/** DIMACS CNF, a line at a time. A comment `c -3 o1=0` says that the literal -3 means `o1 = 0`. */
function* dimacsLines(
  { variableCount, clauseCount, literals, meanings }: Clauses,
  { top, logic }: Netlist,
  assumptions: readonly Assumption[],
): Generator<string> {
  yield printable(`c ${top.name} in ${logic.name}. Each comment below gives a literal and what it means.`);
  for (const remark of assumptionRemarks(assumptions)) yield printable(`c ${remark}`);
  for (const { literal, name, value } of meanings()) {
    checkpoint();
    yield printable(`c ${literal} ${name}=${value}`);
  }
  yield `p cnf ${variableCount} ${clauseCount}`;
  for (let start = 0, end = 0; end < literals.length; start = end) {
    checkpoint();
    end = literals.indexOf(0, start) + 1;
    yield literals.slice(start, end).join(' ');
  }
}
