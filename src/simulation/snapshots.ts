import type { Value } from '../logic/domain.js';
import type { Signal } from '../netlist/module.js';
import { cycleOf, type Moment, momentOf, phaseOf, type Sample, type Unrolled } from '../netlist/timeline.js';
import { Unroller } from '../netlist/views/unroll/unroller.js';
import { outputOf } from './evaluate.js';

/** The values of the signals of a netlist as it was read, at one moment. */
export interface Snapshot {
  readonly moment: Moment;
  readonly values: Uint8Array;
}

/**
 * A solution in full: also after each rise and fall of the clock, where the unrolled netlist has only what its
 * registers need. It unrolls again, asking for every signal each time.
 */
export function snapshotsOf({ base, time }: Unrolled, solution: (signal: Signal) => Value): Snapshot[] {
  const unroller = new Unroller(base, time.clocks, 'free');
  const { builder, stepper, frames } = unroller;
  const moments: [Moment, Int32Array][] = [];
  for (let cycle = 0; cycle < time.cycles; cycle++) {
    unroller.startCycle();
    moments.push([momentOf(cycle, 'cycle'), frames[cycle]]);
    for (const phase of ['rise', 'fall'] as const) {
      unroller.tick(phase);
      moments.push([momentOf(cycle, phase), frames[0].map((signal) => builder.carrier(stepper.now(signal)))]);
    }
  }

  const values = new Uint8Array(builder.alphabets.length);
  for (const [state, signal] of unroller.powerUps) values[signal] = solution(time.powerUps.get(state) as Signal);
  for (const [cycle, frame] of frames.entries())
    for (const [signal, named] of frame.entries()) values[named] = solution(time.frames[cycle][signal]);
  // Where the solution has no passing value of a restless signal, nothing looks at it, and it may as well keep still.
  const keyOf = ({ source, moment, round }: Sample): string => `${source} ${moment} ${round}`;
  const solved = new Map(time.samples.map((sample) => [keyOf(sample), sample.signal]));
  for (const sample of builder.samples)
    values[sample.signal] = solution(solved.get(keyOf(sample)) ?? time.frames[cycleOf(sample.moment)][sample.source]);
  const { cells } = builder;
  const copy = { ...base, cells, pins: cells.pins };
  for (let cell = 0; cell < cells.count; cell++) {
    const output = cells.pins.last(cell);
    if (cells.isGate(cell) && phaseOf(builder.signalMoments.items[output]) !== 'cycle')
      values[output] = outputOf(copy, cell, values);
  }
  return moments.map(([moment, signals]) => ({ moment, values: Uint8Array.from(signals, (signal) => values[signal]) }));
}
