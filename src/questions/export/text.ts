import type { Netlist } from '../../netlist/netlist.js';
import { printable } from '../../render/lines.js';
import type { Clauses } from './dimacs.js';

/** DIMACS CNF, a line at a time. A comment `c -3 o1=0` says that the literal -3 means `o1 = 0`. */
export function* dimacsLines(
  { variableCount, clauseCount, literals, meanings }: Clauses,
  { top, logic }: Netlist,
): Generator<string> {
  yield printable(`c ${top.name} in ${logic.name}. Each comment below gives a literal and what it means.`);
  for (const { literal, name, value } of meanings()) yield printable(`c ${literal} ${name}=${value}`);
  yield `p cnf ${variableCount} ${clauseCount}`;
  for (let start = 0, end = 0; end < literals.length; start = end) {
    end = literals.indexOf(0, start) + 1;
    yield literals.slice(start, end).join(' ');
  }
}
