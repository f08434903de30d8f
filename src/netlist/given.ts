import { type Domain, only } from '../logic/domain.js';
import { type NamedSignal, type Signal, suppliesOf } from './module.js';
import { Names } from './naming/names.js';
import type { Netlist } from './netlist.js';
import { cycleOf, isUnrolled } from './timeline.js';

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

/** Some givens, and after them the `defaults` for the signals that they say nothing of. */
export function withDefaults(givens: readonly Given[], defaults: readonly Given[]): readonly Given[] {
  if (defaults.length === 0) return givens;
  const given = new Set(givens.map(({ signal }) => signal));
  return [...givens, ...defaults.filter(({ signal }) => !given.has(signal))];
}

/** A restless signal that is given a value for a cycle has it throughout that cycle, as an input does. */
export function throughoutCycles(givens: readonly Given[], view: Netlist): readonly Given[] {
  if (!isUnrolled(view) || view.time.samples.length === 0) return givens;
  const { frames, samples } = view.time;
  const known = intersectGivens(givens);
  const passing = samples.flatMap(({ source, signal, moment }) => {
    const domain = known.get(frames[cycleOf(moment)][source])?.domain;
    return domain === undefined || known.has(signal) ? [] : { name: Names.of(view).address(signal), signal, domain };
  });
  return [...givens, ...passing];
}

/** That each supply of a view is on, in every cycle. */
export function suppliesOn(view: Netlist): Given[] {
  return suppliesOf(view.top).map(({ direction, supply, ...named }) => ({ ...named, domain: only(supply) }));
}

/** The givens that say anything else of a supply than that it is on. */
export function switchedSupplies(givens: readonly Given[], view: Netlist): Given[] {
  const on = new Map(suppliesOn(view).map(({ signal, domain }) => [signal, domain]));
  return on.size === 0 ? [] : givens.filter(({ signal, domain }) => on.has(signal) && on.get(signal) !== domain);
}
