import type { Query } from '../../deduction/query.js';
import { only, valuesOf } from '../../logic/domain.js';
import { Names } from '../../netlist/naming/names.js';
import { Cnf } from '../../search/cnf.js';

/** A query as clauses. Its models are the query's solutions, one for one. */
export interface Clauses {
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
