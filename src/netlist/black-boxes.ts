import { memoised } from '../base/caches.js';
import { type Assumption, assumingOf } from '../source/assumption.js';
import { graphOf } from './graph.js';
import type { BlackBox, NamedSignal, Signal } from './module.js';
import { baseOf, instancePath, type Netlist, type Scope } from './netlist.js';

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

export const boxesOf = memoised((netlist: Netlist): readonly Box[] => {
  const scopes = netlist.scopes.filter(({ module, parent }) => module.blackBox && parent);
  const certain = certainOutputs(scopes);
  const isDriven = (signal: Signal): boolean => certain.has(signal) || graphOf(netlist).isDriven(signal);
  return scopes.map((scope) => {
    const { ports, name: type, blackBox } = scope.module;
    const [inputs, outputs, silenced]: NamedSignal[][] = [[], [], []];
    for (const [index, { name, direction, signal: inside }] of ports.entries()) {
      const signal = scope.signals[inside];
      const isSilenced = direction === 'out' && isTentative(scope, index) && isDriven(signal);
      (direction === 'in' ? inputs : isSilenced ? silenced : outputs).push({ name, signal });
    }
    return { ...(blackBox as BlackBox), name: instancePath(scope), type, scope, inputs, outputs, silenced };
  });
});

/** What a verdict on a netlist, or on a view of it, takes for granted. */
export function assumptionsOf(view: Netlist): Assumption[] {
  const netlist = baseOf(view);
  const pins = boxesOf(netlist).flatMap((box) =>
    box.silenced.filter(({ signal }) => !graphOf(netlist).inputs.has(signal)).map(({ name }) => `${box.name}.${name}`),
  );
  return [...view.assumptions, ...assumingOf('boxes yield', pins)];
}

/** A pin that may both read and drive is an input port and then an output port of the same name. */
function isTentative({ module: { ports } }: Scope, port: number): boolean {
  return ports[port - 1]?.name === ports[port].name;
}

/** The nets on the boxes' pins that can only be outputs. */
function certainOutputs(boxes: readonly Scope[]): Set<Signal> {
  const outputsOf = (box: Scope): Signal[] =>
    box.module.ports.flatMap(({ direction, signal }, port) =>
      direction === 'out' && !isTentative(box, port) ? box.signals[signal] : [],
    );
  return new Set(boxes.flatMap(outputsOf));
}

/** Each signal that a black box drives, with the box and the pin's name. */
export function boxOutputs(netlist: Netlist): Map<Signal, { readonly box: Box; readonly pin: string }> {
  return new Map(
    boxesOf(netlist).flatMap((box) => box.outputs.map(({ name, signal }) => [signal, { box, pin: name }] as const)),
  );
}
