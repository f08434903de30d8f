import type { Gate } from '../../../logic/gate.js';
import type { Module } from '../../../netlist/module.js';
import type { Register } from '../../../netlist/register.js';

/** What a part on a module's nets can be. All but an instance drive their last pin, and read the others. */
export type Kind = Gate | Instantiation | RegisterKind | 'assignment' | 'pull';

export interface Instantiation {
  readonly module: Module;
  /** The outputs that only pull their nets, and yield to any other driver. */
  readonly weakPins: ReadonlySet<number>;
  /** The outputs that the module reads too. */
  readonly readBackPins?: ReadonlySet<number>;
  /** The outputs of a black box that may or may not drive their nets. */
  readonly tentativePins?: ReadonlySet<number>;
}

/** The output is left to the part's pins, since it moves to a wire of its own if its net has other drivers. */
interface RegisterKind {
  readonly register: Omit<Register, 'q'>;
}

export function isInstance(kind: Kind): kind is Instantiation {
  return typeof kind === 'object' && 'module' in kind;
}

export function isRegister(kind: Kind): kind is RegisterKind {
  return typeof kind === 'object' && 'register' in kind;
}

/** In a logic with no `z`. */
export function isTristateCell(kind: Kind): boolean {
  return isInstance(kind) && !!kind.module.isLibraryCell && kind.module.floating.length > 0;
}

export function isWeak(kind: Kind, pin: number): boolean {
  return kind === 'pull' || (isInstance(kind) && kind.weakPins.has(pin));
}
