import type { Domain } from '../logic/domain.js';
import type { NamedSignal } from './buses.js';
import type { Signal } from './module.js';

/** What the user knows of one signal, under the name that they used for it. */
export interface Given extends NamedSignal {
  readonly domain: Domain;
}

/** One entry for each signal: two items for the same signal intersect. */
export function intersectGivens(givens: readonly Given[]): Map<Signal, Given> {
  const merged = new Map<Signal, Given>();
  for (const given of givens) {
    const earlier = merged.get(given.signal);
    merged.set(given.signal, earlier ? { ...earlier, domain: earlier.domain & given.domain } : given);
  }
  return merged;
}
