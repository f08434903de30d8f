import type { Query } from '../deduction/query.js';
import { formatName, readGivens } from '../formats/inputs/givens.js';
import type { Given } from '../netlist/given.js';
import type { Netlist } from '../netlist/netlist.js';
import { sourceOf } from '../source/decode.js';
import { readingSupplies } from './loader.js';

/**
 * A query in which each supply that is given no value is on. Cells are built on the assumption that all are, so if one
 * is given otherwise, the query is made again of cells that read their supplies.
 */
export function withSuppliesOn(netlist: Netlist, queryOf: (netlist: Netlist) => Query): Query {
  const { top, logic } = netlist;
  const items = top.ports.flatMap(({ name, supply }) =>
    supply === undefined ? [] : `${formatName(name)}=${logic.alphabet.values[supply]}`,
  );
  const suppliesIn = ({ model }: Query): Given[] => readGivens([sourceOf('supplies', items.join())], model.netlist);
  const powered = queryOf(netlist);
  if (items.length === 0) return powered;

  const on = new Map(suppliesIn(powered).map(({ signal, domain }) => [signal, domain]));
  const mayBeOff = powered.givens.some(({ signal, domain }) => domain !== (on.get(signal) ?? domain));
  const query = mayBeOff ? queryOf(readingSupplies(netlist)) : powered;
  const given = new Set(query.givens.map(({ signal }) => signal));
  return { ...query, givens: [...query.givens, ...suppliesIn(query).filter(({ signal }) => !given.has(signal))] };
}
