import type { Deadline } from '../../../../base/deadline.js';
import type { Signal } from '../../../../netlist/module.js';
import type { DumpHistory } from '../../../../simulation/dump/history.js';
import type { Delays } from '../audit.js';
import type { DeltaCycles, Sampling } from './delta-cycles.js';
import type { Interval, UnknownBuilder } from './unknown.js';

/**
 * How much a walk follows. With `all`, each unknown is exactly the function that it says. `one` only finds a root: it follows
 * one input of each gate, and asks why a register became X, not what it has stored since.
 */
export type Reach = 'all' | 'one';

/** What a step of the walk, through one gate or one register, can consult. */
export interface WalkContext {
  readonly history: DumpHistory;
  readonly deltas: DeltaCycles;
  readonly delays: Delays;
  readonly sampling: Sampling;
  readonly unknowns: UnknownBuilder;
  readonly deadline: Deadline;
  readonly reach: Reach;
  /** When the circuit was last switched on, or else the dump's start. */
  readonly start: number;
}

/** A step of the walk asks for what it needs by yielding, so that no depth of logic or of time fills the stack. */
export type WalkStep<T> = Generator<WalkRequest, T, Interval>;

export interface WalkRequest {
  readonly signal: Signal;
  readonly time: number;
  /** Whether the request goes back past a clock edge, or another event at a register. */
  readonly isEarlier?: boolean;
}
