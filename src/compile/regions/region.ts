import type { Domain } from '../../logic/domain.js';
import type { Signal } from '../../netlist/module.js';

/** That the table of some cells has only these values of a signal, in the rows that the known values leave. */
export interface Finding {
  readonly signal: Signal;
  readonly keep: Domain;
  /** The cells, in parts that many findings may share. */
  readonly parts: readonly (readonly number[])[];
}

/** One way of choosing regions and working out their tables. */
export interface Pass {
  /** Whether it draws on each deduction at once. If not, it sees the circuit as the last round left it. */
  readonly keepsUp?: boolean;
  /** Each finding is applied before the next is asked for. Returns true if no table of the live circuit could remove more. */
  findings(): Generator<Finding, boolean | undefined>;
}

/** Some cells whose table removed a value. */
export class Region {
  constructor(
    readonly parts: Finding['parts'],
    /** How long the trail was when its table was worked out. It drew on nothing later. */
    readonly time: number,
  ) {}

  get size(): number {
    return this.parts.reduce((size, part) => size + part.length, 0);
  }

  get cells(): number[] {
    return this.parts.flat();
  }
}
