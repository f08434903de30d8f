import type { Deadline } from '../../../../base/deadline.js';
import type { DumpHistory } from '../../../../simulation/dump/history.js';
import type { Delays } from '../audit.js';
import type { Rounds, Sampling } from './rounds.js';
import type { UnknownBuilder } from './unknown-builder.js';

/**
 * How much a walk follows. With `all`, each unknown is exactly the function that it says. The others only find roots:
 * `onsets` asks of a register why it became X, and not what it has stored since; `one` also takes one input of a gate.
 */
export type Reach = 'all' | 'onsets' | 'one';

/** What each step of a walk stands on. */
export interface WalkContext {
  readonly history: DumpHistory;
  readonly rounds: Rounds;
  readonly delays: Delays;
  readonly sampling: Sampling;
  readonly unknowns: UnknownBuilder;
  readonly deadline: Deadline;
  readonly reach: Reach;
  /** When the circuit was last switched on, or else the dump's start. */
  readonly start: number;
}
