import { remember } from '../base/remember.js';
import { Gate } from '../logic/gate.js';
import { type Assumption, assumingOf } from '../source/assumption.js';
import type { BlackBox, NamedSignal, Signal } from './module.js';
import { baseOf, instancePath, type Netlist, portsOf, type Scope } from './netlist.js';

/** An instance of a black box in a flat netlist. Its pins go by their own names, without the instance's. */
export interface Box extends BlackBox {
  /** The instance's path. */
  readonly name: string;
  readonly type: string;
  readonly scope: Scope;
  /** What it reads. A bidirectional pin is here too. */
  readonly inputs: readonly NamedSignal[];
  /** The sources that it drives. */
  readonly outputs: readonly NamedSignal[];
  /** The pins that might drive their nets, and are taken not to, since something else always does. */
  readonly silenced: readonly NamedSignal[];
}

const known = new WeakMap<Netlist, Box[]>();

export function boxesOf(netlist: Netlist): readonly Box[] {
  return remember(known, netlist, () => {
    const scopes = netlist.scopes.filter(({ module, parent }) => module.blackBox && parent);
    const driven = scopes.length > 0 ? drivenSignals(netlist, scopes) : new Set<Signal>();
    return scopes.map((scope) => {
      const { ports, name: type, blackBox } = scope.module;
      const [inputs, outputs, silenced]: NamedSignal[][] = [[], [], []];
      for (const [index, { name, direction, signal: inside }] of ports.entries()) {
        const signal = scope.signals[inside];
        const isSilenced = direction === 'out' && isTentative(scope, index) && driven.has(signal);
        (direction === 'in' ? inputs : isSilenced ? silenced : outputs).push({ name, signal });
      }
      return { ...(blackBox as BlackBox), name: instancePath(scope), type, scope, inputs, outputs, silenced };
    });
  });
}

/** What a verdict on a netlist, or on a view of it, takes for granted.  */
export function assumptionsOf(view: Netlist): Assumption[] {
  const netlist = baseOf(view);
  const inputs = new Set(portsOf(netlist, 'in').map(({ signal }) => signal));
  const pins = boxesOf(netlist).flatMap((box) =>
    box.silenced.filter(({ signal }) => !inputs.has(signal)).map(({ name }) => `${box.name}.${name}`),
  );
  return [...view.assumptions, ...assumingOf('boxes yield', pins)];
}

function isTentative({ module: { ports } }: Scope, port: number): boolean {
  return ports[port - 1]?.name === ports[port].name;
}

function drivenSignals(netlist: Netlist, boxes: readonly Scope[]): Set<Signal> {
  const { cells, pins, registers } = netlist;
  const driven = new Set([...portsOf(netlist, 'in').map(({ signal }) => signal), ...registers.map(({ q }) => q)]);
  for (let cell = 0; cell < cells.count; cell++) if (cells.relation(cell) instanceof Gate) driven.add(pins.last(cell));
  for (const box of boxes) {
    for (const [port, { direction, signal }] of box.module.ports.entries())
      if (direction === 'out' && !isTentative(box, port)) driven.add(box.signals[signal]);
  }
  return driven;
}
