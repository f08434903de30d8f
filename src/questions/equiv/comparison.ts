import type { Domain } from '../../logic/domain.js';
import type { Signal } from '../../netlist/module.js';
import type { Netlist } from '../../netlist/netlist.js';
import type { Assumption } from '../../source/assumption.js';
import type { Pair, Sides, Timed } from './matching/pairing.js';

/** A source of either circuit, or one of each that are taken to be the same. */
export interface ComparedInput extends Timed {
  readonly signals: Sides<Signal | undefined>;
  /** The values that it may have, where the user has given some. */
  readonly domain?: Domain;
  /** Whether it is how a register with no partner powers up. */
  readonly isStart?: boolean;
}

/** Two signals that must be equal: output ports, or pins of registers, black boxes or loops. */
export interface ComparedOutput extends Pair {
  /** For a pin: what a difference here means, as in `q differs in its clock`. */
  readonly meaning?: string;
  /** It may differ without harm, and is reported only where the output of this name differs too, as its cause. */
  readonly explains?: string;
}

/** What two combinational circuits share, and where they must agree. */
export interface Comparison {
  readonly netlists: Sides<Netlist>;
  readonly inputs: readonly ComparedInput[];
  readonly outputs: readonly ComparedOutput[];
}

/** The proof obligations that registers or black boxes add to a comparison. */
export interface Obligations {
  readonly inputs: readonly Pair[];
  readonly outputs: readonly ComparedOutput[];
  readonly assumptions: readonly Assumption[];
}

/** Where the circuits differ, with the value of each. */
export interface Difference extends Timed {
  readonly values: Sides<string>;
  readonly meaning?: string;
}

export interface Counterexample {
  /** The inputs or, where tables are compared, all the ports. */
  readonly values: readonly (Timed & { readonly value: string })[];
  readonly differences: readonly Difference[];
  /** Where tables are compared: which circuit has this row. */
  readonly onlyIn?: 0 | 1;
}

export interface ComparisonOutcome {
  /** None means that the circuits are equivalent. */
  readonly counterexample?: Counterexample;
  /** The outputs of a proof, and how many of them were equal by structure alone. Not where tables are compared. */
  readonly compared?: readonly ComparedOutput[];
  readonly identical?: number;
}
