import { memoised } from '../../base/caches.js';
import type { Model } from '../../compile/model.js';
import { Gate } from '../../logic/gate.js';
import type { Relation } from '../../logic/relation.js';
import type { NamedSignal, Port, Signal } from '../../netlist/module.js';
import { Names } from '../../netlist/naming/names.js';
import { baseOf, type Netlist, portSignals, type Scope } from '../../netlist/netlist.js';
import { instanceLabel } from '../../netlist/origin.js';
import {
  type Component,
  componentsOn,
  holdsState,
  isConstantGate,
  labelOf,
} from '../../render/components/component.js';
import { Leaves } from '../../render/components/leaves.js';
import type { ModulePin } from '../../render/components/pins.js';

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
  const enclosing = Leaves.of(netlist).enclosing(signal);
  if (enclosing) {
    const inner = { name: 'inside', direction: 'out', signal, local: signal } as const;
    return [titled({ ...enclosing, pins: [...enclosing.pins, inner] })];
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
  const name = isConstantGate(component) ? `'${type}'` : type;
  if (component.kind === 'library cell' || component.kind === 'black box')
    return { ...component, title: `${instance}`, type };
  return { ...component, title: instance ? `${instance}: ${name}` : name };
}

/** `_37_ (nand2_1)`. */
export function fullTitle({ title, type }: WirePart): string {
  return type === undefined ? title : instanceLabel({ instance: title, type });
}

const namesIn = memoised(
  ({ module, signals }: Scope) => new Map([...module.names].reverse().map(([name, local]) => [signals[local], name])),
);

/** What a signal is called inside a scope: `i1` inside the adder whose input it is. */
export function nameIn(scope: Scope, signal: Signal, netlist: Netlist): string {
  const local = scope.parent && namesIn(scope).get(signal);
  return local ?? Names.of(baseOf(netlist)).name(signal);
}

/** A relation, with the name of the pin and the signal behind each of its columns. */
export interface PartTable {
  readonly relation: Relation;
  readonly pins: readonly NamedSignal[];
}

/** A part's table, or why it has none. A library cell has a table for each output, and that of `signal` is preferred. */
export function tableOf(part: WirePart, signal: Signal, model: Model): PartTable | string {
  if (part.kind === 'cell') return part;
  if (part.kind === 'black box') return 'A black box has no table: what it puts out is free.';
  if (!('scope' in part) || (part.kind === 'library cell' && holdsState(part)))
    return 'A register has no table: it puts out what it stored before.';
  const { module, signals } = part.scope;
  const gate = part.kind === 'library cell' ? outputGate(part.scope, signal) : undefined;
  const relation = gate ? undefined : model.compound().tables.get(module);
  const pins = module.ports.map((port) => ({ name: port.name, signal: signals[port.signal] }));
  return gate ?? (relation ? { relation, pins } : `${module.name} has no table of its own; its gates do.`);
}

/** The one gate that computes an output from the cell's pins alone, if there is one. */
function outputGate({ module: { cells, ports }, signals }: Scope, wanted: Signal): PartTable | undefined {
  const gates = Array.from({ length: cells.count }, (_, cell): PartTable | [] => {
    const relation = cells.relation(cell);
    const named = Array.from(cells.pins.at(cell)).flatMap((pin) => ports.find(({ signal }) => signal === pin) ?? []);
    const pins = named.map(({ name, signal }) => ({ name, signal: signals[signal] }));
    return relation instanceof Gate && pins.length === relation.arity ? { relation, pins } : [];
  }).flat();
  return gates.find(({ pins }) => pins[pins.length - 1].signal === wanted) ?? gates[0];
}
