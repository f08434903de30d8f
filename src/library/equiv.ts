import { equiv as compare, type Equivalence } from '../analysis/equiv/equiv.js';
import { both, type Sides } from '../analysis/equiv/pairing.js';
import { readGivensOnEither } from '../formats/inputs/givens.js';
import type { EquivAnswer } from '../report/json/answers.js';
import { equivAnswer } from '../report/json/equiv.js';
import { type Circuit, readingBehind } from './circuit.js';
import { type Host, LIBRARY } from './host.js';
import type { QueryOptions, TimeOptions } from './options.js';
import { givenLists } from './query.js';
import type { Reading } from './reading.js';
import { viewsOf } from './view.js';

/** Do two circuits agree on every input? Ports are matched by name, unless `byPosition`. */
export async function equiv(
  first: Circuit,
  second: Circuit,
  options: QueryOptions & TimeOptions & { readonly byPosition?: boolean } = {},
): Promise<EquivAnswer> {
  return equivAnswer(await equivalenceOf([readingBehind(first), readingBehind(second)], options, LIBRARY));
}

/** @internal */
export function equivalenceOf(
  readings: Sides<Reading>,
  options: Parameters<typeof equiv>[2] = {},
  host: Host,
): Promise<Equivalence> {
  // If tri-state cells have put one circuit in Verilog's logic, the other follows.
  const needsZ = readings.some((reading) => reading.netlist().logic.name === 'verilog');
  const netlists = readings.map((reading) =>
    reading.netlist(needsZ && reading.netlist().logic.name === 'boolean' ? { needsZ } : {}),
  );
  const views = viewsOf(netlists, options, host);
  const givens = readGivensOnEither(givenLists(options, host), views);
  return compare({
    netlists: both((side) => views[side]),
    givens: both((side) => givens[side]),
    byPosition: options.byPosition ?? false,
    deadline: host.deadline(options),
  });
}
