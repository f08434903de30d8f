import type { Instantiation } from './nets/part.js';
import type { Direction, PortTraits, SupplyLevel } from './nets/wiring.js';

/** A built module, as those who instantiate it see it. */
export interface Assembly extends Instantiation {
  readonly formals: readonly Formal[];
  /** A supply in it is driven by something other than its own constant, so it may be off. */
  readonly switchesSupply?: boolean;
}

export interface Formal extends PortTraits {
  readonly name: string;
  readonly direction: Direction;
  /** Lowest first. A bit that both reads and drives its net has several of the module's ports. */
  readonly bits: readonly FormalBit[];
}

export interface FormalBit {
  readonly name: string;
  /** None for a supply pin of which the module takes no notice. */
  readonly ports: readonly number[];
  readonly supply?: SupplyLevel;
}

/** A supply pin that an instance may connect, to no effect. */
export function idleSupply([name, supply]: readonly [string, SupplyLevel | undefined]): Formal {
  return { name, direction: 'in', bits: [{ name, ports: [], supply }] };
}
