import { remember } from '../../../base/remember.js';
import { type Domain, firstValue, type Value } from '../../../logic/domain.js';
import type { Signal } from '../../../netlist/module.js';
import type { Goal } from '../../../search/circuit-solver.js';
import type { Supports } from './supports.js';

/** Values for the X sources that an output depends on, and the value that they give it. */
export interface Witness {
  readonly pattern: Uint8Array;
  readonly value: Value;
}

/** What the search has shown of one output: a witness for each value, over the same sources. */
export interface Evidence {
  readonly sources: readonly Signal[];
  readonly witnesses: readonly Witness[];
}

/** Keeps the solutions that show an X to be real, cut down to the sources that each output depends on. */
export class Witnesses {
  readonly #found = new Map<Signal, Witness[]>();

  constructor(readonly supports: Supports) {}

  add({ signal, value }: Goal, sourceValue: (source: Signal) => Domain): void {
    const sources = this.supports.of(signal);
    const pattern = new Uint8Array(sources.length);
    for (let i = 0; i < sources.length; i++) pattern[i] = firstValue(sourceValue(sources[i]));
    remember(this.#found, signal, () => []).push({ pattern, value });
  }

  /** Two witnesses with different values, if so many have been found. */
  pairFor(output: Signal): Evidence | undefined {
    const witnesses = this.#found.get(output) ?? [];
    if (witnesses.length < 2) return undefined;
    return {
      sources: this.supports.of(output),
      witnesses: witnesses.toSorted((a, b) => a.value - b.value).slice(0, 2),
    };
  }
}
