import { remember } from '../base/caches.js';
import { checkpoint, type Deadline } from '../base/deadline.js';
import { Lists } from '../base/lists.js';
import { Network } from '../engine/network.js';
import type { Propagator } from '../engine/propagator.js';
import type { Relation } from '../logic/relation.js';
import type { Signal } from '../netlist/module.js';
import type { Netlist } from '../netlist/netlist.js';
import type { RuleChoice } from '../rules/rule.js';
import { propagatorFor } from './propagators.js';

/** A constraint that the cells already imply, such as a compound's table. */
interface Implied {
  readonly relation: Relation;
  readonly signals: readonly Signal[];
}

/** A network with a constraint for each cell, under the cell's own index, and then one for each of `implied`. */
export function networkOf(
  netlist: Netlist,
  choice: RuleChoice,
  implied: readonly Implied[] = [],
  deadline?: Deadline,
): Network {
  const { alphabets, cells, pins } = netlist;
  const propagators: Propagator[] = [];
  const starts = new Int32Array(cells.count + implied.length + 1);
  const items = new Int32Array(implied.reduce((total, { signals }) => total + signals.length, pins.items.length));
  // Where each signal was last put in `items`, which tells in constant time whether a constraint repeats it.
  const positions = new Int32Array(alphabets.length).fill(-1);
  const known = new Map<Relation, Propagator>();
  const make = (relation: Relation): Propagator => propagatorFor(relation, choice, deadline);

  const add = (relation: Relation, signals: ArrayLike<Signal>, from: number): void => {
    checkpoint();
    const start = starts[propagators.length];
    let end = start;
    for (let pin = from; pin < from + relation.arity; pin++) {
      if (positions[signals[pin]] >= start) continue;
      positions[signals[pin]] = end;
      items[end++] = signals[pin];
    }
    const repeats = end - start < relation.arity;
    const columns = repeats && relation.columns.map((_, pin) => positions[signals[from + pin]] - start);
    starts[propagators.push(remember(known, columns ? merged(relation, columns) : relation, make))] = end;
  };

  for (let cell = 0; cell < cells.count; cell++) add(cells.relation(cell), pins.items, pins.starts[cell]);
  for (const { relation, signals } of implied) add(relation, signals, 0);
  const domains = new Int32Array(alphabets.length);
  for (let signal = 0; signal < domains.length; signal++) domains[signal] = alphabets[signal].full;
  const signals = new Lists(starts, items.subarray(0, starts[propagators.length]));
  return new Network(domains, propagators, signals, cells.count);
}

const mergers = new WeakMap<Relation, Map<string, Relation>>();

/** A signal on two pins is one column. */
function merged(relation: Relation, columns: readonly number[]): Relation {
  const known = remember(mergers, relation, () => new Map<string, Relation>());
  return remember(known, columns.join(), () => relation.merged(columns));
}
