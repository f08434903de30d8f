import type { Gate } from '../../logic/gate.js';
import type { Module, Signal } from '../../netlist/module.js';
import type { Place } from '../../source/source.js';

/** Something on a module's nets. An assignment's pins are its value and its net; a flip-flop's are `d` and `q`. */
export interface Part {
  readonly kind: Gate | Module | 'assignment' | 'flip-flop';
  /** An output is moved to a wire of its own if its net turns out to have other drivers. */
  readonly pins: Signal[];
  readonly at: Place;
  readonly label: string | undefined;
  /** The outputs that only pull their nets, and yield to any other driver. */
  readonly weakPins?: ReadonlySet<number>;
}

export function isInstance(kind: Part['kind']): kind is Module {
  return typeof kind === 'object' && 'ports' in kind;
}
