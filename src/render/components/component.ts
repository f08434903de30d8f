// The netlist as its author sees it. Analysis works on flat cells, but a picture or the explorer shows *components*:
// gates, relations, registers and instances. Library cells and black boxes are *leaves*, whose inner cells are never
// shown. Components are made on demand and cached, so they can be compared by identity.

import { memoised } from '../../base/caches.js';
import { Lists } from '../../base/lists.js';
import type { Relation } from '../../logic/relation.js';
import { directionOf, type Module, type Port, type Signal } from '../../netlist/module.js';
import type { Netlist, Scope } from '../../netlist/netlist.js';
import { originOfScope } from '../../netlist/origin.js';
import { inputsOf } from '../../netlist/register.js';
import type { Place } from '../../source/source.js';
import { boxPins, cellPins, type ModulePin, registerPins } from './pins.js';

/** `signal` is the netlist's, and `local` the number that the module around the component has for it. */
export interface Pin extends ModulePin {
  readonly local: Signal;
}

/** One thing that a module holds, as its user sees it. Only an `instance` has an inside. */
export type Component = {
  readonly holder: Scope;
  /** Its position among the holder's cells, then its instances, then its registers. */
  readonly index: number;
  readonly pins: readonly Pin[];
} & (
  | { readonly kind: 'cell'; readonly relation: Relation }
  | { readonly kind: 'instance' | 'library cell' | 'black box'; readonly scope: Scope }
  | { readonly kind: 'flip-flop' | 'latch' }
);

export function componentCount({ cells, instances, registers }: Module): number {
  return cells.count + instances.length + registers.length;
}

/** Whether instances of a module are leaves, whose inside is never shown. */
export function isLeafModule({ isLibraryCell, blackBox }: Module): boolean {
  return !!isLibraryCell || !!blackBox;
}

/** A scope and the instances below it, at any depth, that are not leaves. Parents come first. */
export function nonLeafScopes(scope: Scope): Scope[] {
  const scopes = [scope];
  for (const { children } of scopes) for (const child of children) if (!isLeafModule(child.module)) scopes.push(child);
  return scopes;
}

export function liesWithin(scope: Scope | undefined, outer: Scope): boolean {
  return scope !== undefined && (scope === outer || liesWithin(scope.parent, outer));
}

/** Always the same object for the same component. */
export const componentAt = memoised(makeComponent, Number);

function makeComponent(holder: Scope, index: number, netlist: Netlist): Component {
  const { cells, instances, registers } = holder.module;
  const placed = (pins: readonly ModulePin[]): Pin[] =>
    pins.map((pin) => ({ ...pin, local: pin.signal, signal: holder.signals[pin.signal] }));
  if (index < cells.count) {
    const relation = cells.relation(index);
    const signals = cells.pins.at(index);
    const pins = relation.columns.map(
      ({ name }, i): Port => ({ name, signal: signals[i], direction: directionOf(relation, i) }),
    );
    return { kind: 'cell', holder, index, pins: placed(pins), relation };
  }
  const instance = instances[index - cells.count];
  if (!instance) {
    const register = registers[index - cells.count - instances.length];
    return { kind: register.kind, holder, index, pins: placed(registerPins(register, holder.module, netlist.logic)) };
  }
  const { module } = instance;
  const scope = holder.children[index - cells.count];
  if (module.blackBox)
    return { kind: 'black box', holder, index, pins: placed(boxPins(instance, scope, netlist)), scope };
  const ports = module.isLibraryCell
    ? cellPins(module, netlist.logic)
    : module.ports.map((port, i) => ({ ...port, signal: i }));
  const pins = placed(ports.map((port) => ({ ...port, signal: instance.pins[port.signal] })));
  return { kind: module.isLibraryCell ? 'library cell' : 'instance', holder, index, pins, scope };
}

/** The components of a scope that are on one of its module's signals. */
export function componentsOn(holder: Scope, local: Signal, netlist: Netlist): Component[] {
  const indexes = new Set(attachmentsOf(holder.module).at(local));
  const attached = [...indexes].map((index) => componentAt(holder, index, netlist));
  return attached.filter(({ pins }) => pins.some((pin) => pin.local === local));
}

const attachmentsOf = memoised(({ cells, instances, registers, alphabets }: Module): Lists => {
  const gates = Array.from({ length: cells.count }, (_, cell) => cells.pins.at(cell));
  const stores = registers.map((register) => [register.q, ...inputsOf(register)]);
  return Lists.of([...gates, ...instances.map(({ pins }) => pins), ...stores]).transposed(alphabets.length);
});

/** Whether what a component puts out depends on an earlier cycle. */
export function holdsState({ pins }: Component): boolean {
  return pins.some(({ isStored }) => isStored);
}

export function isConstantGate({ kind, pins }: Component): boolean {
  return kind === 'cell' && pins.length === 1 && pins[0].direction === 'out';
}

/** What a component is called in the module that holds it. */
interface Label {
  readonly type: string;
  readonly instance: string | undefined;
  readonly at: Place;
}

export function labelOf(component: Component): Label {
  const { cells, instances, registers } = component.holder.module;
  const { index } = component;
  switch (component.kind) {
    case 'cell':
      return { type: component.relation.name, instance: cells.label(index), at: cells.at(index) };
    case 'flip-flop':
    case 'latch':
      return { type: component.kind, instance: undefined, at: registers[index - cells.count - instances.length].at };
    default:
      return { type: originOfScope(component.scope).type, instance: component.scope.label, at: component.scope.at };
  }
}
