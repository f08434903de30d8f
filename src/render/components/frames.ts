import { memoised } from '../../base/caches.js';
import { NONE } from '../../base/lists.js';
import type { Signal } from '../../netlist/module.js';
import { baseOf, type Netlist } from '../../netlist/netlist.js';
import { cycleOf, isUnrolled, phaseOf, timedName, type Unrolled } from '../../netlist/timeline.js';
import type { Component } from './component.js';
import { Leaves } from './leaves.js';

/** A signal of the netlist as it was read, in one cycle. */
export interface TimedSignal {
  readonly signal: Signal;
  readonly cycle: number;
}

/** A component in one cycle. */
export interface Occurrence {
  readonly component: Component;
  readonly cycle: number;
}

/** A view as time frames: the netlist as it was read, once for each cycle. A single instant is cycle 0. */
export interface Frames {
  readonly base: Netlist;
  /** Undefined at a single instant. */
  readonly cycles?: number;
  /** The inputs that tick. */
  readonly clocks: readonly Signal[];
  /** The view's signal for one of `base` in a cycle. */
  signalAt(signal: Signal, cycle: number): Signal;
  nameAt(name: string, cycle: number): string;
  /** The inverse of `signalAt`. The signal is `NONE` if the view added it. */
  locate(viewSignal: Signal): TimedSignal;
  occurrenceOf(viewCell: number): Occurrence | undefined;
  /** Whether nothing but clocks and constants drives a signal. */
  isPeriodic(signal: Signal): boolean;
}

export const framesOf = memoised(
  (view: Netlist): Frames => (isUnrolled(view) ? cycleFrames(view) : instantFrame(view)),
);

function instantFrame(view: Netlist): Frames {
  const base = baseOf(view);
  return {
    base,
    clocks: [],
    signalAt: (signal) => signal,
    nameAt: (name) => name,
    locate: (signal) => ({ signal, cycle: 0 }),
    occurrenceOf(cell) {
      if (cell < base.cells.count) return { component: Leaves.of(base).ofCell(cell), cycle: 0 };
      // The constraint that a cut adds for an asynchronous control ends on its register's output.
      const register = base.registers.findIndex(({ q }) => q === view.pins.last(cell));
      return { component: Leaves.of(base).ofRegister(register), cycle: 0 };
    },
    isPeriodic: () => false,
  };
}

function cycleFrames({ base, time }: Unrolled): Frames {
  const { cycles, frames } = time;
  return {
    base,
    cycles,
    clocks: time.clocks,
    signalAt: (signal, cycle) => frames[cycle][signal],
    nameAt: timedName,
    locate: (signal) => ({ signal: time.baseSignals[signal], cycle: cycleOf(time.signalMoments[signal]) }),
    occurrenceOf(cell) {
      const copied = time.baseCells[cell];
      const register = time.cellRegisters[cell];
      const moment = time.cellMoments[cell];
      if (copied !== NONE) return { component: Leaves.of(base).ofCell(copied), cycle: cycleOf(moment) };
      if (register === NONE) return undefined;
      // What a register takes in at an edge, it shows in the next cycle.
      const cycle = cycleOf(moment) + (['rise', 'fall'].includes(phaseOf(moment)) ? 1 : 0);
      return { component: Leaves.of(base).ofRegister(register), cycle: Math.min(cycle, cycles - 1) };
    },
    isPeriodic: (signal) => frames[0][signal] === frames[cycles - 1][signal],
  };
}
