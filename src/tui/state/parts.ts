import { Lists } from '../../base/lists.js';
import { remember } from '../../base/remember.js';
import { Gate } from '../../logic/gate.js';
import type { Relation } from '../../logic/relation.js';
import { directionOf, type Module, type Port, type Signal } from '../../netlist/module.js';
import { Names } from '../../netlist/names.js';
import { type Netlist, portSignals, type Scope } from '../../netlist/netlist.js';

/** Something on a wire. Its `pins` hold the netlist's signals, in the order of its table's columns. */
export type Part = { readonly title: string; readonly pins: readonly Port[] } & (
  | { readonly kind: 'cell'; readonly relation: Relation }
  | { readonly kind: 'instance'; readonly scope: Scope }
  | { readonly kind: 'flip-flop' }
  /** The scope that the wire lies in, seen from inside one of its ports. */
  | { readonly kind: 'port'; readonly scope: Scope; readonly port: Port }
);

const attachments = new WeakMap<Module, Lists>();

/** The gates, instances, flip-flops and ports on a signal, within one scope. */
export function partsOn(signal: Signal, scope: Scope): Part[] {
  const attached = remember(attachments, scope.module, attachmentsOf);
  const indexes = new Set<number>();
  // Two ports of an instance may be one signal outside it.
  for (let local = scope.signals.indexOf(signal); local >= 0; local = scope.signals.indexOf(signal, local + 1)) {
    for (const index of attached.at(local)) indexes.add(index);
  }
  const pins = portsOfScope(scope);
  const ports = pins.filter((port) => port.signal === signal);
  return [
    ...ports.map((port): Part => ({ kind: 'port', title: scope.module.name, pins, scope, port })),
    ...[...indexes].map((index) => partAt(index, scope)),
  ];
}

/** For each of a module's signals, its parts, counting through the cells, the instances and then the flip-flops. */
function attachmentsOf({ cells, instances, registers, alphabets }: Module): Lists {
  const gates = Array.from({ length: cells.count }, (_, cell) => cells.pins.at(cell));
  const pins = [...gates, ...instances.map((part) => part.pins), ...registers.map(({ d, q }) => [d, q])];
  return Lists.of(pins).transposed(alphabets.length);
}

function partAt(index: number, { module, signals, children }: Scope): Part {
  const { cells, instances, registers } = module;
  if (index < cells.count) {
    const [relation, label] = [cells.relation(index), cells.label(index)];
    const pins = relation.columns.map(({ name }, column): Port => {
      const signal = signals[cells.pins.at(index)[column]];
      return { name, signal, direction: directionOf(relation, column) };
    });
    const name = relation instanceof Gate && relation.inputCount === 0 ? `'${relation.name}'` : relation.name;
    return { kind: 'cell', title: label ? `${label}: ${name}` : name, pins, relation };
  }
  if (index < cells.count + instances.length) {
    const scope = children[index - cells.count];
    return { kind: 'instance', title: `${scope.label}: ${scope.module.name}`, pins: portsOfScope(scope), scope };
  }
  const { d, q } = registers[index - cells.count - instances.length];
  const pins: Port[] = [
    { name: 'd', direction: 'in', signal: signals[d] },
    { name: 'q', direction: 'out', signal: signals[q] },
  ];
  return { kind: 'flip-flop', title: 'cut ff', pins };
}

function portsOfScope(scope: Scope): Port[] {
  return portSignals(scope).map((signal, i) => ({ ...scope.module.ports[i], signal }));
}

const localNames = new WeakMap<Scope, Map<Signal, string>>();

/** What a signal is called inside a scope: `i1` inside the adder whose input it is. */
export function nameIn(scope: Scope, signal: Signal, netlist: Netlist): string {
  const namesIn = ({ module, signals }: Scope): Map<Signal, string> =>
    new Map([...module.names].reverse().map(([name, local]) => [signals[local], name]));
  const local = scope.parent && remember(localNames, scope, namesIn).get(signal);
  return local ?? Names.of(netlist).name(signal);
}
