import type { Signal } from '../../netlist/module.js';
import type { Netlist, Scope } from '../../netlist/netlist.js';
import type { Occurrence } from '../components/frames.js';
import type { ModulePin } from '../components/pin.js';

/** A drawing flows from west to east: wires start at east pins and end at west ones. */
export type SheetSide = 'west' | 'east';

export interface SheetPin {
  readonly wire: SheetWire;
  /** The name of its column or its port, or else a note to write beside it. */
  readonly name: string;
  /** A pin with no direction has none until `orient` chooses one. */
  side: SheetSide | undefined;
  readonly marks?: Pick<ModulePin, 'isClock' | 'isActiveLow' | 'isBidirectional'>;
}

/** A signal, as far as it runs within one sheet. */
export interface SheetWire {
  /** The view's signal. */
  readonly signal: Signal;
  /** What the sheet's own module calls it. */
  readonly name: string | undefined;
  readonly pins: SheetPin[];
}

/** Why a wire ends where there is no gate. */
export type Role = 'port' | 'undirected port' | 'frame port' | 'cut' | 'loose end';

export type SheetPart = { readonly pins: readonly SheetPin[] } & (
  | ({ readonly kind: 'leaf' } & Occurrence)
  | { readonly kind: 'instance'; readonly scope: Scope; readonly inside?: Sheet }
  | { readonly kind: 'terminal'; readonly role: Role }
);

/** The top, or the inside of one open instance: what is there, but not yet where. */
export interface Sheet {
  readonly parts: readonly SheetPart[];
  readonly wires: readonly SheetWire[];
}

export function hasRole(part: SheetPart, ...roles: Role[]): boolean {
  return part.kind === 'terminal' && roles.includes(part.role);
}

/** The top, seen as an open instance. */
export function topOf(sheet: Sheet, { scopes }: Netlist): SheetPart {
  return { kind: 'instance', scope: scopes[0], inside: sheet, pins: [] };
}

/** The parts of a sheet and of all those inside it. */
export function allParts({ parts }: Sheet): SheetPart[] {
  return parts.flatMap((part) => (part.kind === 'instance' && part.inside ? [part, ...allParts(part.inside)] : part));
}
