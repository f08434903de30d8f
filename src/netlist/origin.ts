import { Gate } from '../logic/gate.js';
import type { Place } from '../source/source.js';
import type { Netlist, Scope } from './netlist.js';

/** A part of a circuit as its user knows it: a gate that they wrote, or a whole library cell. */
export interface Origin {
  /** `and`, `constant`, `flip-flop`, or a library cell's name. */
  readonly type: string;
  /** The path of its label, or else of the instance that holds it. */
  readonly instance: string | undefined;
  readonly at: Place;
  /** The instance, if it is a library cell. */
  readonly libraryCell?: Scope;
}

export function originOfCell({ cells, cellScopes, scopes }: Netlist, cell: number): Origin {
  const relation = cells.relation(cell);
  const type = relation instanceof Gate && relation.inputCount === 0 ? 'constant' : relation.name;
  return originIn(scopes[cellScopes[cell]], type, cells.at(cell), cells.label(cell));
}

export function originOfRegister({ registers, registerScopes, scopes }: Netlist, register: number): Origin {
  const { kind, at } = registers[register];
  return originIn(scopes[registerScopes[register]], kind, at);
}

/** The outermost instance of a library cell that a scope is, or lies in. The top is never one. */
export function libraryCellOf(scope: Scope): Scope | undefined {
  let found: Scope | undefined;
  for (let outer = scope; outer.parent; outer = outer.parent) if (outer.module.isLibraryCell) found = outer;
  return found;
}

function originIn(scope: Scope, type: string, at: Place, label?: string): Origin {
  const libraryCell = libraryCellOf(scope);
  if (libraryCell)
    return {
      type: libraryCell.module.name,
      instance: libraryCell.prefix.slice(0, -1),
      at: libraryCell.at,
      libraryCell,
    };
  return { type, instance: (label ? scope.prefix + label : scope.prefix.slice(0, -1)) || undefined, at };
}
