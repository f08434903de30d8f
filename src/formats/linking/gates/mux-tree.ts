import { remember } from '../../../base/caches.js';
import type { Signal } from '../../../netlist/module.js';
import { InputError } from '../../../source/diagnostic.js';
import type { Place } from '../../../source/source.js';
import type { Gates } from './gates.js';

/** A table of 65,536 entries. */
const MAX_SELECTS = 16;

/**
 * The `entry` that some `selects` number, lowest bit first: a look-up table, or a wide multiplexer. Equal subtrees
 * are shared, but a `mux` of two equal signals stays, since in some logics an undefined select spoils even that.
 */
export function addMuxTree(
  gates: Gates,
  selects: readonly Signal[],
  entry: (index: number) => Signal,
  at: Place,
): Signal {
  if (selects.length > MAX_SELECTS) {
    throw new InputError({
      message: `a look-up table has ${selects.length} inputs, more than the limit of ${MAX_SELECTS}`,
      at,
      hint: 'map the design to smaller tables, or to gates',
    });
  }
  let level = Array.from({ length: 2 ** selects.length }, (_, index) => entry(index));
  for (const select of selects) {
    const below = level;
    const made = new Map<string, Signal>();
    level = Array.from({ length: below.length / 2 }, (_, index) => {
      const [low, high] = [below[2 * index], below[2 * index + 1]];
      return remember(made, `${low} ${high}`, () => gates.mux(select, low, high, at));
    });
  }
  return level[0];
}
