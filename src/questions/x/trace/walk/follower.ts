import { Deadline, rethrowUnlessTimeout } from '../../../../base/deadline.js';
import type { Signal } from '../../../../netlist/module.js';
import type { DumpHistory } from '../../../../simulation/dump/history.js';
import type { Delays } from '../delays.js';
import type { Reach } from './ground.js';
import type { Carried } from './unknown.js';
import { Walk } from './walk.js';

export interface StepLimits {
  /** The steps of one walk, for all signals together. More take too much memory, and too long to judge. */
  readonly total: number;
  /** Steps allowed for each signal once `total` is spent, and none after twice `total`. */
  readonly spare: number;
}

export const STEP_LIMITS: StepLimits = { total: 100_000, spare: 1000 };

export interface Followed {
  readonly wire: Carried;
  readonly reach: Reach;
}

/** Follows each X as fully as its size and the time allow. Its first cause is found whatever happens. */
export class Follower {
  readonly #walks: readonly Walk[];

  constructor(
    history: DumpHistory,
    delays: Delays,
    time: number,
    deadline: Deadline,
    readonly limits = STEP_LIMITS,
  ) {
    this.#walks = (['all', 'onsets', 'one'] as const).map(
      (reach) => new Walk(history, delays, time, reach, reach === 'one' ? new Deadline() : deadline),
    );
  }

  /** When the circuit was last switched on. */
  get start(): number {
    return this.#walks[0].start;
  }

  /** The flip-flops on the way whose data may come with their clock's edge. */
  get racers(): Signal[] {
    return [...this.#walks[0].sampling.racers].map(({ q }) => q);
  }

  follow(signal: Signal): Followed {
    const [all, onsets, one] = this.#walks;
    const { total, spare } = this.limits;
    for (const walk of [all, onsets]) {
      try {
        const wire = walk.from(signal, walk.work > 2 * total ? 0 : Math.max(spare, total - walk.work));
        if (wire !== undefined) return { wire, reach: walk.reach };
      } catch (error) {
        rethrowUnlessTimeout(error);
      }
    }
    return { wire: one.from(signal) as Carried, reach: 'one' };
  }
}
