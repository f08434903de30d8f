import type { Port } from '../../netlist/module.js';

/** A pin, with what its symbol shows of it. */
export interface ModulePin extends Port {
  /** It acts on an edge. */
  readonly isClock?: boolean;
  /** A control that acts when it is false, or on the falling edge. */
  readonly isActiveLow?: boolean;
  /** An input that a register takes in, so that it bears on the outputs in the next cycle. */
  readonly isStored?: boolean;
  /** An input that bears on no output within its own cycle. */
  readonly isDelayed?: boolean;
  /** A black box's pin that may both read and drive. */
  readonly isBidirectional?: boolean;
}
