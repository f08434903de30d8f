import { remember } from '../../../../base/remember.js';
import type { Register } from '../../../../netlist/register.js';
import type { Delays } from '../delays.js';
import { type Rounds, roundOf } from './rounds.js';

/** So many of a register's last changes are asked how its races went. */
const MAX_CHANGES = 16;

/** When flip-flops read their data. */
export class Sampling {
  /** The flip-flops that were asked about, and whose data may come with their clock's edge. */
  readonly racers = new Set<Register>();
  readonly #takesNew = new Map<Register, boolean>();

  constructor(
    readonly rounds: Rounds,
    readonly delays: Delays,
  ) {}

  /**
   * The moment at which an edge reads the data, and when else it may have done so if the two came together. It takes
   * what was there before its timestamp, unless it comes from a divider, and so after the flip-flops before that.
   */
  timesOf(register: Register, edge: number): [number, number] {
    if (this.delays.hasSlowGates) return [edge - 1, edge];
    const depth = register.kind === 'latch' ? 0 : this.#depthOf(register);
    const isLate = depth > 0 && remember(this.#takesNew, register, () => this.#winsRaces(register, depth));
    return isLate ? [roundOf(edge, depth), edge - 1] : [edge - 1, roundOf(edge, depth)];
  }

  /** With no delays to settle it, the order of a simulator's events does. The dump shows which way, if it mattered. */
  #winsRaces(register: Register, depth: number): boolean {
    const { rounds } = this;
    const { history } = rounds;
    const { fabric, dump } = history;
    const sources = [...fabric.behind([register.d], (signal) => fabric.register(signal)?.kind !== 'flip-flop')];
    const launchers = sources.flatMap((signal) => fabric.register(signal) ?? []);
    if (!launchers.some((launcher) => this.#depthOf(launcher) < depth)) return false;
    this.racers.add(register);
    let time = history.since(register.q, dump.end);
    for (let count = 0; count < MAX_CHANGES && time > dump.start; count++) {
      const edge = Math.max(dump.start + 1, time - this.delays.of(register.q));
      const [early, late] = [edge - 1, roundOf(edge, depth)].map((moment) => rounds.valueAt(register.d, moment));
      if (early !== late) return late === history.valueAt(register.q, time);
      time = history.since(register.q, time - 1);
    }
    return true;
  }

  #depthOf({ q }: Register): number {
    const { clockDepths, registerOf } = this.rounds.history.fabric;
    return clockDepths[registerOf[q]];
  }
}
