import { Gate } from '../logic/gate.js';
import type { Place } from '../source/source.js';
import { instancePath, type Netlist, type Scope } from './netlist.js';

/** A part of a circuit as its user knows it: a gate that they wrote, or a whole library cell. */
export interface Origin {
  /** `and`, `constant`, `flip-flop`, or a library cell's short name. */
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

/** An instance as a whole: a library cell, a black box or any other module. */
export function originOfScope(scope: Scope): Origin {
  const libraryCell = libraryCellOf(scope);
  const { module, at } = libraryCell ?? scope;
  const type = libraryCell ? shortName(module.name) : module.name;
  return { type, instance: instancePath(libraryCell ?? scope) || undefined, at, ...(libraryCell && { libraryCell }) };
}

/** `_37_ (nand2_1)`. */
export function instanceLabel({ instance, type }: Pick<Origin, 'instance' | 'type'>): string {
  return `${instance} (${type})`;
}

/** A cell's name without the library's, where a double underscore sets that off: `nand2_1` for `lib__nand2_1`. */
export function shortName(cell: string): string {
  return writtenName(cell).replace(/^[^_].*?__(?=[^_])/, '');
}

/** Yosys calls a module that is given parameters `$paramod\adder\W=8`, or `$paramod$HASH\adder`. */
export function writtenName(module: string): string {
  return (module.startsWith('$paramod') && module.split('\\')[1]) || module;
}

function originIn(scope: Scope, type: string, at: Place, label?: string): Origin {
  if (libraryCellOf(scope)) return originOfScope(scope);
  return { type, instance: (label ? scope.prefix + label : instancePath(scope)) || undefined, at };
}
