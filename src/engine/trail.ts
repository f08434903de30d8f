import type { Domain } from '../logic/domain.js';
import type { Signal } from '../netlist/module.js';

/** The reason for a change that was assumed, not deduced. Any other reason is the index of a constraint. */
export const ASSUMED = -1;

const FIELDS = 3;

/** Every narrowing in order, with its reason. Undoing pops it; explaining walks back along it. */
export class Trail {
  length = 0;
  #entries = new Int32Array(FIELDS * 64);

  push(signal: Signal, before: Domain, reason: number): void {
    const start = FIELDS * this.length++;
    if (start === this.#entries.length) {
      const grown = new Int32Array(2 * start);
      grown.set(this.#entries);
      this.#entries = grown;
    }
    this.#entries[start] = signal;
    this.#entries[start + 1] = before;
    this.#entries[start + 2] = reason;
  }

  signal(entry: number): Signal {
    return this.#entries[FIELDS * entry];
  }

  before(entry: number): Domain {
    return this.#entries[FIELDS * entry + 1];
  }

  reason(entry: number): number {
    return this.#entries[FIELDS * entry + 2];
  }
}
