import { compareCircuits as compare, type Equivalence, type EquivQuery } from '../analysis/equiv/equiv.js';
import { both, SIDES, type Sides } from '../analysis/equiv/pairing.js';
import { readGivensOnEither } from '../formats/inputs/givens.js';
import { only } from '../logic/domain.js';
import type { EquivAnswer } from '../report/json/answers.js';
import { equivAnswer } from '../report/json/equiv.js';
import { type Circuit, readingBehind } from './circuit.js';
import { type Host, LIBRARY } from './host.js';
import type { QueryOptions, TimeOptions } from './options.js';
import { givenLists } from './query.js';
import type { Reading, Variant } from './reading.js';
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
  const lists = givenLists(options, host);
  const read = (variant: Variant): Pick<EquivQuery, 'netlists' | 'givens'> => {
    const follows = (reading: Reading): boolean => needsZ && reading.netlist().logic.name === 'boolean';
    const netlists = readings.map((reading) => reading.netlist({ ...variant, ...(follows(reading) && { needsZ }) }));
    const views = viewsOf(netlists, options, host);
    const givens = readGivensOnEither(lists, views);
    return { netlists: both((side) => views[side]), givens: both((side) => givens[side]) };
  };
  const powered = read({});
  const mayBeOff = SIDES.some((side) =>
    powered.netlists[side].top.ports.some(
      ({ signal, supply }) =>
        supply !== undefined &&
        powered.givens[side].some((given) => given.signal === signal && given.domain !== only(supply)),
    ),
  );
  return compare({
    ...(mayBeOff ? read({ readsSupplies: true }) : powered),
    byPosition: options.byPosition ?? false,
    deadline: host.deadline(options),
  });
}
