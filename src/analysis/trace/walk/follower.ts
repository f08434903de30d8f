import { Deadline, rethrowUnlessTimeout } from '../../../base/deadline.js';
import type { Signal } from '../../../netlist/module.js';
import type { Delays } from '../history/delays.js';
import type { History } from '../history/history.js';
import type { Reach } from './ground.js';
import type { Wire } from './unknown.js';
import { MAX_STEPS, Walk } from './walk.js';

/** After others have used up a walk's steps, a signal still gets so many, until as many again are gone. */
const SPARE_STEPS = 1000;

export interface Followed {
  readonly wire: Wire;
  readonly reach: Reach;
}

/** Follows each X as fully as its size and the time allow. Its first cause is found whatever happens. */
export class Follower {
  readonly #walks: readonly Walk[];

  constructor(history: History, delays: Delays, time: number, deadline: Deadline) {
    this.#walks = (['all', 'onsets', 'one'] as const).map(
      (reach) => new Walk(history, delays, time, reach, reach === 'one' ? new Deadline() : deadline),
    );
  }

  /** When the circuit was last switched on. */
  get start(): number {
    return this.#walks[0].start;
  }

  follow(signal: Signal): Followed {
    const [all, onsets, one] = this.#walks;
    for (const walk of [all, onsets]) {
      try {
        const wire = walk.from(signal, walk.work > 2 * MAX_STEPS ? 0 : Math.max(SPARE_STEPS, MAX_STEPS - walk.work));
        if (wire !== undefined) return { wire, reach: walk.reach };
      } catch (error) {
        rethrowUnlessTimeout(error);
      }
    }
    return { wire: one.from(signal) as Wire, reach: 'one' };
  }
}
