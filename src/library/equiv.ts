import { readGivensOnEither } from '../formats/inputs/givens.js';
import { only } from '../logic/domain.js';
import { type Caller, LIBRARY } from '../query/caller.js';
import type { Reading, Variant } from '../query/loader.js';
import { givenLists } from '../query/query.js';
import { viewsOf } from '../query/view.js';
import { compareCircuits as compare, type Equivalence, type EquivQuery } from '../questions/equiv/equiv.js';
import { equivAnswer } from '../questions/equiv/json.js';
import { both, SIDES, type Sides } from '../questions/equiv/matching/pairing.js';
import type { EquivAnswer } from '../render/json/answers.js';
import { type Circuit, readingBehind } from './circuit.js';
import type { QueryOptions, TimeOptions } from './options.js';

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
  caller: Caller,
): Promise<Equivalence> {
  // If tri-state cells have put one circuit in Verilog's logic, the other follows.
  const needsZ = readings.some((reading) => reading.netlist().logic.name === 'verilog');
  const lists = givenLists(options, caller);
  const read = (variant: Variant): Pick<EquivQuery, 'netlists' | 'givens'> => {
    const follows = (reading: Reading): boolean => needsZ && reading.netlist().logic.name === 'boolean';
    const netlists = readings.map((reading) => reading.netlist({ ...variant, ...(follows(reading) && { needsZ }) }));
    const views = viewsOf(netlists, options, caller);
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
    deadline: caller.deadline(options),
  });
}
