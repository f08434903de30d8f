import { checkpoint } from '../../base/deadline.js';
import { type Query, withDistinctSolutions } from '../../deduction/derive.js';
import { only, valuesOf } from '../../logic/domain.js';
import { assumptionsOf } from '../../netlist/black-boxes.js';
import { Names } from '../../netlist/naming/names.js';
import type { Netlist } from '../../netlist/netlist.js';
import { choiceOption } from '../../query/option.js';
import { GIVING, OUTPUT, READING, TIMING, WORK } from '../../query/options.js';
import { fileText, printable } from '../../render/lines.js';
import { assumptionRemarks } from '../../render/report.js';
import { Cnf } from '../../search/cnf.js';
import type { Assumption } from '../../source/assumption.js';
import { NETLIST_HELP, question, refuseUsage } from '../question.js';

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

/** A query as clauses. Its models are the query's solutions, one for one unless a free passing value tells two apart. */
interface Clauses {
  readonly variableCount: number;
  readonly clauseCount: number;
  /** The clauses one after another, each ended by 0. */
  readonly literals: readonly number[];
  /** For every value of every named signal, the literal that says that the signal has it. */
  meanings(): Iterable<{ readonly literal: number; readonly name: string; readonly value: string }>;
}

export function clausesOf({ model, givens, deadline }: Query): Clauses {
  const network = model.searchNetwork();
  const literals: number[] = [];
  let clauseCount = 0;
  const cnf = new Cnf(network, network.domains, (clause) => {
    literals.push(...clause, 0);
    clauseCount++;
  });
  for (let signal = 0; signal < network.domains.length; signal++) cnf.literal(signal, 0);
  for (let cell = 0; cell < network.basicCount; cell++) cnf.addCell(cell, deadline);
  for (const { signal, domain } of givens) {
    for (const value of valuesOf(network.domains[signal] & ~domain)) cnf.forbid([signal], [only(value)]);
  }

  function* meanings(): ReturnType<Clauses['meanings']> {
    for (const { name, signal } of Names.of(model.netlist).all()) {
      for (const [value, spelling] of model.netlist.alphabets[signal].values.entries()) {
        yield { literal: cnf.literal(signal, value), name, value: spelling };
      }
    }
  }
  return { variableCount: cnf.variableCount, clauseCount, literals, meanings };
}
