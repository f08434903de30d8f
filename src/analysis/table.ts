import { figure, quoted } from '../base/words.js';
import { type Budget, tabulate } from '../compile/tabulate.js';
import { sizeOf } from '../logic/domain.js';
import type { Relation } from '../logic/relation.js';
import { boundaryOf } from '../netlist/boundary.js';
import { intersectGivens } from '../netlist/given.js';
import { InputError } from '../source/diagnostic.js';
import type { Query } from './query.js';

export const TABLE_BUDGET: Budget = { rows: 2 ** 20, work: 200_000_000 };

/** The relation over the ports, cut flip-flops included, as far as it agrees with the given values. */
export function table({ model: { netlist }, givens, deadline }: Query): Relation {
  const ports = boundaryOf(netlist);
  const known = intersectGivens(givens);
  const inputs = ports.filter(({ direction }) => direction === 'in');
  // Values given elsewhere may rule out any number of rows, so only without those can the size be foretold.
  const isForetold = inputs.filter(({ signal }) => known.has(signal)).length === known.size;
  const rows = inputs.reduce(
    (product, { signal }) => product * sizeOf(known.get(signal)?.domain ?? netlist.alphabets[signal].full),
    1,
  );
  const result =
    isForetold && rows > TABLE_BUDGET.rows
      ? undefined
      : tabulate(netlist, ports, { budget: TABLE_BUDGET, givens, deadline });
  if (result?.table) return result.table;
  const limit =
    result?.exceeded === 'work' ? `${figure(TABLE_BUDGET.work)} steps of work` : `${figure(TABLE_BUDGET.rows)} rows`;
  throw new InputError({
    message: `the table of ${quoted(netlist.top.name)} is past the limit of ${limit}`,
    hint: 'fix some inputs with --inputs, or name a smaller circuit with --top',
  });
}
