import { figure, quoted } from '../base/words.js';
import { tabulate } from '../compile/tabulate.js';
import { sizeOf } from '../logic/domain.js';
import type { Relation } from '../logic/relation.js';
import { boundaryOf } from '../netlist/boundary.js';
import { intersectGivens } from '../netlist/given.js';
import type { Port } from '../netlist/module.js';
import type { Netlist } from '../netlist/netlist.js';
import { InputError } from '../source/diagnostic.js';
import { option, phrase } from '../source/message.js';
import type { Query } from './derive.js';

const MAX_ROWS = 2 ** 20;
/** Rows times columns. */
const MAX_ENTRIES = 2 ** 25;
const MAX_WORK = 200_000_000;

/** The relation over the ports, cut flip-flops included, as far as it agrees with the given values. */
export function portTable(query: Query): Relation {
  return ownTable(query) ?? tableOver(query.model.netlist, boundaryOf(query.model.netlist), query);
}

/** The tuples that the solutions have on some ports. A table past the stated limits is refused. */
export function tableOver(netlist: Netlist, ports: readonly Port[], query: Omit<Query, 'model'>): Relation {
  const { givens, deadline } = query;
  const budget = { rows: Math.min(MAX_ROWS, Math.floor(MAX_ENTRIES / ports.length)), work: MAX_WORK };
  const known = intersectGivens(givens);
  const inputs = ports.filter(({ direction }) => direction === 'in');
  // Values given elsewhere may rule out any number of rows, so the size is known only if all givens are inputs.
  const isSizeKnown = inputs.filter(({ signal }) => known.has(signal)).length === known.size;
  const rows = inputs.reduce(
    (product, { signal }) => product * sizeOf(known.get(signal)?.domain ?? netlist.alphabets[signal].full),
    1,
  );
  const result = isSizeKnown && rows > budget.rows ? undefined : tabulate(netlist, ports, { budget, givens, deadline });
  if (result?.table) return result.table;
  const width = budget.rows < MAX_ROWS ? ` for ${figure(ports.length)} columns` : '';
  const limit =
    result?.exceeded === 'work' ? `${figure(budget.work)} steps of work` : `${figure(budget.rows)} rows${width}`;
  const hint = phrase`fix some inputs with ${option('inputs')}, or name a smaller circuit with ${option('top')}`;
  throw new InputError({ message: `the table of ${quoted(netlist.top.name)} is past the limit of ${limit}`, hint });
}

/** A top that is a relation or a gate already has its table, unless given values cut it down. */
function ownTable({ model: { netlist }, givens }: Query): Relation | undefined {
  const { cells, top } = netlist;
  if (givens.length > 0 || cells.count !== 1 || netlist.registers.length > 0) return undefined;
  const relation = cells.relation(0);
  const pins = netlist.pins.at(0);
  const isOverPorts =
    top.ports.length === relation.arity &&
    top.ports.every(({ name, signal }, i) => name === relation.columns[i].name && signal === pins[i]);
  return isOverPorts && relation.name === top.name ? relation : undefined;
}
