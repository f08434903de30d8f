// The backward walk: a memoised depth-first search over (signal, time), from an X to the roots that it comes from.
//
// A step goes through one gate (through-gate.ts) or one register (through-register.ts). It fills in the inputs that the
// dump knows, and requests only the X inputs that can still change the output. Its result is an `Unknown`, a node in a
// graph of functions whose leaves are roots.
//
// Each result holds for an interval of time, which the step extends back as far as nothing relevant changed. So a
// register that holds an X for a million cycles gives one unknown. The intervals of one signal are sorted and disjoint.

import { remember } from '../../../../base/caches.js';
import { Deadline, rethrowUnlessTimeout } from '../../../../base/deadline.js';
import { partitionPoint } from '../../../../base/lists.js';
import { counted } from '../../../../base/words.js';
import type { Signal } from '../../../../netlist/module.js';
import type { DumpHistory } from '../../../../simulation/dump/history.js';
import { isXOrZ } from '../../../../simulation/four-values.js';
import type { Delays } from '../audit.js';
import { DeltaCycles, Sampling } from './delta-cycles.js';
import type { Reach, WalkContext, WalkRequest, WalkStep } from './step.js';
import { throughGate } from './through-gate.js';
import { throughRegister } from './through-register.js';
import { type Carried, type Interval, UnknownBuilder } from './unknown.js';

interface Frame extends WalkRequest {
  readonly step: WalkStep<Interval>;
  /** How many register events lie between this request and the first. A signal met twice in one era is in a loop. */
  readonly era: number;
  readonly outerEra: number;
}

export class Walk implements WalkContext {
  readonly deltas: DeltaCycles;
  readonly sampling: Sampling;
  readonly unknowns: UnknownBuilder;
  readonly start: number;
  /** How many steps it has taken. */
  work = 0;
  /** What each signal has been found to carry, in order of time. */
  readonly #intervals = new Map<Signal, (Interval & { until: number })[]>();
  readonly #eras: Int32Array;
  readonly #suppliesOff: readonly Signal[];

  constructor(
    readonly history: DumpHistory,
    readonly delays: Delays,
    readonly time: number,
    readonly reach: Reach,
    readonly deadline: Deadline,
  ) {
    const { dump, graph } = history;
    const { supplies } = graph;
    this.#suppliesOff = supplies.flatMap(({ signal, supply }) =>
      history.valueAt(signal, time) === supply ? [] : signal,
    );
    this.start = Math.max(dump.start, ...supplies.map(({ signal }) => history.onset(signal, time)));
    this.deltas = new DeltaCycles(history);
    this.sampling = new Sampling(this.deltas, delays);
    this.unknowns = new UnknownBuilder(history, this.start);
    this.#eras = new Int32Array(graph.size);
  }

  /** What a signal's X stands for. Nothing if that takes more than `steps`. */
  from(signal: Signal, steps = Infinity): Carried | undefined {
    const limit = this.work + steps;
    const stack: Frame[] = [];
    let interval = this.#enter({ signal, time: this.time }, stack);
    try {
      while (stack.length > 0) {
        if (this.work > limit) return undefined;
        const frame = stack[stack.length - 1];
        const next = frame.step.next(interval as Interval);
        if (next.done) {
          this.#eras[frame.signal] = (stack.pop() as Frame).outerEra;
          interval = this.#keep(frame, next.value);
        } else interval = this.#enter(next.value, stack);
      }
    } finally {
      if (stack.length > 0) this.#eras.fill(0);
    }
    return this.unknowns.read(signal, this.time, interval as Interval).wire;
  }

  /** Answers a request at once, or else puts its step on the stack. */
  #enter({ signal, time, isEarlier }: WalkRequest, stack: Frame[]): Interval | undefined {
    const { history, deltas, unknowns } = this;
    const { graph } = history;
    const value = deltas.valueAt(signal, time);
    if (!isXOrZ(value)) return { wire: value, since: deltas.since(signal, time) };
    if (graph.isSource(signal)) return unknowns.source(signal, time);
    if (this.#suppliesOff.length > 0) return unknowns.unpowered(signal, time, this.#suppliesOff);
    const intervals = this.#intervals.get(signal);
    const known = intervals?.[lastFrom(intervals, time)];
    if (known && time <= known.until) return known;
    const era = (stack.at(-1)?.era ?? 1) + Number(isEarlier === true);
    // A loop that works on its own X is cut here. Leaving the cut free allows all that the loop can do, and perhaps more.
    if (this.#eras[signal] === era) return unknowns.root(signal, 'power-up', time, 'loop');
    if (++this.work % 1024 === 0) this.deadline.check(() => `walking back: ${counted(this.work, 'step')}`);
    const step = (graph.gate(signal) ? throughGate : throughRegister)(this, signal, time);
    stack.push({ signal, time, step, era, outerEra: this.#eras[signal] });
    this.#eras[signal] = era;
    return undefined;
  }

  /** Two intervals that overlap are one, so the earlier unknown serves for both. */
  #keep({ signal, time }: WalkRequest, { wire, since: from }: Interval): Interval {
    const since = Math.min(from, time);
    const intervals = remember(this.#intervals, signal, () => []);
    const index = lastFrom(intervals, time);
    const earlier = intervals[index];
    if (earlier && earlier.until >= since && earlier.until < time) {
      earlier.until = time;
      return earlier;
    }
    const interval = { wire, since, until: time };
    // An interval within the new one was found in the middle of a loop, and is not to be trusted.
    let first = index + 1;
    while (first > 0 && intervals[first - 1].until >= since) first--;
    intervals.splice(first, index + 1 - first, interval);
    return interval;
  }
}

/** The index of the last interval that begins at or before a time, or -1. */
function lastFrom(intervals: readonly Interval[], time: number): number {
  return partitionPoint(intervals.length, (index) => intervals[index].since <= time) - 1;
}

export interface StepLimits {
  /** The steps of one walk, for all signals together. More take too much memory, and too long to judge. */
  readonly total: number;
  /** Steps allowed for each signal once `total` is spent, and none after twice `total`. */
  readonly spare: number;
}

export const STEP_LIMITS: StepLimits = { total: 100_000, spare: 1000 };

/** Follows each X in full as far as the limits allow, and else along one path, for which there is no limit. */
export class Follower {
  readonly whole: Walk;
  readonly narrow: Walk;

  constructor(
    readonly history: DumpHistory,
    readonly delays: Delays,
    readonly time: number,
    deadline: Deadline,
    readonly limits = STEP_LIMITS,
  ) {
    this.whole = new Walk(history, delays, time, 'all', deadline);
    this.narrow = new Walk(history, delays, time, 'one', new Deadline());
  }

  /** `isWhole` says that `wire` is the X's whole function, and not only a way to one of its first causes. */
  follow(signal: Signal): { wire: Carried; isWhole: boolean } {
    const { whole, narrow } = this;
    const { total, spare } = this.limits;
    try {
      const wire = whole.from(signal, whole.work > 2 * total ? 0 : Math.max(spare, total - whole.work));
      if (wire !== undefined) return { wire, isWhole: true };
    } catch (error) {
      rethrowUnlessTimeout(error);
    }
    return { wire: narrow.from(signal) as Carried, isWhole: false };
  }
}
