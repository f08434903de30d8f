import { remember } from '../../base/caches.js';
import { Gate } from '../../logic/gate.js';
import type { Port, Signal } from '../../netlist/module.js';
import { Names } from '../../netlist/naming/names.js';
import { baseOf, type Netlist, portSignals, type Scope } from '../../netlist/netlist.js';
import { instanceLabel } from '../../netlist/origin.js';
import { type Component, componentsOn } from '../../render/components/component.js';
import { labelOf } from '../../render/components/label.js';
import { Leaves } from '../../render/components/leaves.js';
import type { ModulePin } from '../../render/components/pin.js';

/**
 * Something on a wire: a component, or the scope that the wire lies in, seen from inside one of its ports. Only a
 * library cell and a black box have a `type` apart from their title.
 */
export type WirePart = { readonly title: string; readonly type?: string } & (
  | Component
  | { readonly kind: 'port'; readonly pins: readonly ModulePin[]; readonly scope: Scope; readonly port: Port }
);

/** The components and the ports on a signal, within one scope of the netlist as it was read. */
export function partsOn(signal: Signal, scope: Scope, netlist: Netlist): WirePart[] {
  const around = Leaves.of(netlist).around(signal);
  if (around) {
    const inner = { name: 'inside', direction: 'out', signal, local: signal } as const;
    return [titled({ ...around, pins: [...around.pins, inner] })];
  }
  const components = new Set<Component>();
  // Two ports of an instance may be one signal outside it.
  for (let local = scope.signals.indexOf(signal); local >= 0; local = scope.signals.indexOf(signal, local + 1)) {
    for (const component of componentsOn(scope, local, netlist)) components.add(component);
  }
  const pins = portSignals(scope).map((outer, i) => ({ ...scope.module.ports[i], signal: outer }));
  const ports = pins.filter((port) => port.signal === signal);
  return [
    ...ports.map((port): WirePart => ({ kind: 'port', title: scope.module.name, pins, scope, port })),
    ...[...components].map(titled),
  ];
}

function titled(component: Component): WirePart {
  const { type, instance } = labelOf(component);
  const isConstant = component.kind === 'cell' && component.relation instanceof Gate && component.pins.length === 1;
  const name = isConstant ? `'${type}'` : type;
  if (component.kind === 'library cell' || component.kind === 'black box')
    return { ...component, title: `${instance}`, type };
  return { ...component, title: instance ? `${instance}: ${name}` : name };
}

/** `_37_ (nand2_1)`. */
export function fullTitle({ title, type }: WirePart): string {
  return type === undefined ? title : instanceLabel({ instance: title, type });
}

const localNames = new WeakMap<Scope, Map<Signal, string>>();

/** What a signal is called inside a scope: `i1` inside the adder whose input it is. */
export function nameIn(scope: Scope, signal: Signal, netlist: Netlist): string {
  const namesIn = ({ module, signals }: Scope): Map<Signal, string> =>
    new Map([...module.names].reverse().map(([name, local]) => [signals[local], name]));
  const local = scope.parent && remember(localNames, scope, namesIn).get(signal);
  return local ?? Names.of(baseOf(netlist)).name(signal);
}
