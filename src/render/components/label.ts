import { originOfScope } from '../../netlist/origin.js';
import type { Place } from '../../source/source.js';
import type { Component } from './component.js';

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
