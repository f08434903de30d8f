import { recent } from '../../base/caches.js';
import { cycleChanges } from '../../render/timing/cycle-diagram.js';
import type { WaveChange } from '../../render/timing/diagram.js';
import { dumpedChanges, periodOf } from '../../render/timing/dump.js';
import { differenceTest, narrowestDomains } from './levels.js';
import { propagationOf } from './propagation.js';
import type { ListRow } from './signal-list.js';
import { framesIn, type State, viewIn } from './state.js';

/** The stretch of time that the waves cover, and the cursor in it. */
export interface Ruler {
  readonly start: number;
  /** The last time that the cursor can have. */
  readonly last: number;
  readonly cursor: number;
  /** How long a cycle of the clock is. */
  readonly period: number;
  format(time: number): string;
}

/** Undefined at a single instant. */
export function rulerOf(state: State): Ruler | undefined {
  const { dump } = state.workspace;
  if (dump) {
    const format = (time: number): string => dump.formatTime(time);
    return { start: dump.start, last: dump.end, cursor: state.scenario.time, period: periodOf(dump), format };
  }
  const { cycles } = framesIn(state);
  return cycles === undefined
    ? undefined
    : { start: 0, last: cycles - 1, cursor: state.cycle, period: 1, format: String };
}

/** A row's values between two times. */
export function changesOf(state: State, row: ListRow, from: number, to: number): readonly WaveChange[] {
  const { dump } = state.workspace;
  return dump ? dumped(dump, row, Math.floor(from), Math.min(dump.end, Math.floor(to))) : derived(state, row, from, to);
}

/** Enough for the rows of a tall screen. */
const dumped = recent(128, dumpedChanges);

function derived(state: State, row: ListRow, from: number, to: number): WaveChange[] {
  const frames = framesIn(state);
  const { alphabets } = viewIn(state);
  const domains = narrowestDomains(state);
  const { given } = propagationOf(state.scenario);
  const isGain = differenceTest(state);
  return cycleChanges(row, frames, Math.floor(from), Math.min(frames.cycles ?? 1, Math.ceil(to)), (signal) => ({
    domain: domains[signal],
    isGiven: given[signal] !== alphabets[signal].full,
    isGain: isGain(signal),
  }));
}
