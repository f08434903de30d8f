import type { Signal } from './module.js';
import type { Netlist } from './netlist.js';

/**
 * The parts of a cycle, in order. A signal has its named value in `cycle`. The others are passing values: while the
 * new inputs take effect, after the clock has risen, and after it has fallen.
 */
const PHASES = ['start', 'cycle', 'rise', 'fall'] as const;
export type Phase = (typeof PHASES)[number];

/** A cycle and a phase in one number, which grows with time. */
export type Moment = number;

export function momentOf(cycle: number, phase: Phase): Moment {
  return cycle * PHASES.length + PHASES.indexOf(phase);
}

export function cycleOf(moment: Moment): number {
  return Math.floor(moment / PHASES.length);
}

export function phaseOf(moment: Moment): Phase {
  return PHASES[moment % PHASES.length];
}

/** How an unrolled netlist stands to its base, the netlist as it was read. */
export interface Timeline {
  readonly cycles: number;
  /** The base's signals that tick. */
  readonly clocks: readonly Signal[];
  /**
   * For each cycle, the signal that each of the base's is then. In cycle 0 they keep their numbers. What only clocks
   * and constants drive is one signal in all cycles.
   */
  readonly frames: readonly Int32Array[];
  /** For each signal, the base's signal that it is a value of, or `NONE`; and when it first is. */
  readonly baseSignals: Int32Array;
  readonly signalMoments: Int32Array;
  /** For each cell, the base's cell that it copies, or the register whose work it does, or `NONE`; and when. */
  readonly baseCells: Int32Array;
  readonly cellRegisters: Int32Array;
  readonly cellMoments: Int32Array;
  /**
   * Latches, asynchronous controls and loops act before cycle 0 has its values. For each such signal of the base, this
   * has the one that holds its value at power-up. Any other register's is its output in cycle 0.
   */
  readonly powerUps: ReadonlyMap<Signal, Signal>;
  /** Those that anything depends on. */
  readonly samples: readonly Sample[];
  /** The most times that the restless signals changed while one edge or one set of inputs took effect. */
  readonly stirs: number;
  /** If they were asked for, and for each cycle but the last: the output ports and the boxes' inputs while the clock is high. */
  readonly highs: readonly ReadonlyMap<Signal, Signal>[];
}

/**
 * A passing value of a *restless* signal: one of which the files say nothing, so that it may change at any moment. Those
 * are the black boxes' outputs, the undriven nets and the `x` constants.
 */
export interface Sample {
  /** The base's signal, and the unrolled netlist's. */
  readonly source: Signal;
  readonly signal: Signal;
  readonly moment: Moment;
  /** How many rounds of that phase's flip-flops have changed before it, or `SETTLED` once all have. */
  readonly round: number;
}

export const SETTLED = Infinity;

/**
 * A netlist over some clock cycles, with no registers. The top has each port but a clock once for each cycle, named
 * like `a@3`. The scopes are the base's, so their signals are those of cycle 0.
 */
export interface Unrolled extends Netlist {
  readonly base: Netlist;
  readonly time: Timeline;
}

export function isUnrolled(netlist: Netlist): netlist is Unrolled {
  return 'time' in netlist;
}

/** `q@3`. */
export function timedName(name: string, cycle: number): string {
  return `${name}@${cycle}`;
}

/** Some signals of the base in each cycle. A netlist that is not unrolled has them once. */
export function inEveryCycle(netlist: Netlist, signals: readonly Signal[]): (readonly Signal[])[] {
  return isUnrolled(netlist) ? netlist.time.frames.map((frame) => signals.map((signal) => frame[signal])) : [signals];
}

/** `q@3.rise`. */
export function passingName(name: string, moment: Moment): string {
  return `${timedName(name, cycleOf(moment))}.${phaseOf(moment)}`;
}

/** Merges things that are the same in consecutive cycles. `keyOf` says which are the same. */
export function cycleRuns<T>(
  things: Iterable<readonly [T, cycle: number]>,
  keyOf: (thing: T) => string,
): { thing: T; first: number; last: number }[] {
  const runs: { thing: T; first: number; last: number }[] = [];
  const latest = new Map<string, (typeof runs)[number]>();
  for (const [thing, cycle] of things) {
    const run = latest.get(keyOf(thing));
    if (run && (cycle === run.last || cycle === run.last + 1)) run.last = cycle;
    else latest.set(keyOf(thing), runs[runs.push({ thing, first: cycle, last: cycle }) - 1]);
  }
  return runs;
}
