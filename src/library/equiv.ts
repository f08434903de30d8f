import { equiv as compare, type Equivalence } from '../analysis/equiv/equiv.js';
import { both, type Sides } from '../analysis/equiv/pairing.js';
import { readGivensOnEither } from '../formats/inputs/givens.js';
import type { Netlist } from '../netlist/netlist.js';
import type { EquivAnswer } from '../report/json/answers.js';
import { equivAnswer } from '../report/json/equiv.js';
import { type Circuit, netlistIn } from './circuit.js';
import { type Host, LIBRARY } from './host.js';
import type { QueryOptions, TimeOptions } from './options.js';
import { givenLists } from './query.js';
import { viewsOf } from './view.js';

/** Do two circuits agree on every input? Ports are matched by name, unless `byPosition`. */
export async function equiv(
  first: Circuit,
  second: Circuit,
  options: QueryOptions & TimeOptions & { readonly byPosition?: boolean } = {},
): Promise<EquivAnswer> {
  return equivAnswer(await equivalenceOf([netlistIn(first), netlistIn(second)], options, LIBRARY));
}

/** @internal */
export function equivalenceOf(
  netlists: Sides<Netlist>,
  options: Parameters<typeof equiv>[2] = {},
  host: Host,
): Promise<Equivalence> {
  const views = viewsOf(netlists, options, host);
  const givens = readGivensOnEither(givenLists(options, host), views);
  return compare({
    netlists: both((side) => views[side]),
    givens: both((side) => givens[side]),
    byPosition: options.byPosition ?? false,
    deadline: host.deadline(options),
  });
}
