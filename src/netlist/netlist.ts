import { checkpoint } from '../base/deadline.js';
import { IntList, type Lists } from '../base/lists.js';
import type { Alphabet } from '../logic/alphabet.js';
import type { Logic } from '../logic/logic.js';
import type { Relation } from '../logic/relation.js';
import type { Assumption } from '../source/assumption.js';
import type { Place } from '../source/source.js';
import { type Instance, isSupply, type Module, type Port, type Signal } from './module.js';
import { Cells } from './parts.js';
import { type Register, renumbered } from './register.js';

/** One instance of a module in a flat netlist, or the top. */
export interface Scope {
  readonly module: Module;
  readonly label: string;
  /** What goes before the names inside it: empty at the top, then `low.`, `low.half.`, … */
  readonly prefix: string;
  readonly at: Place;
  readonly parent: Scope | undefined;
  readonly children: readonly Scope[];
  /** The netlist's signal for each of the module's. */
  readonly signals: Int32Array;
}

/** A circuit with its hierarchy flattened, and remembered in `scopes`. */
export interface Netlist {
  readonly logic: Logic;
  /** The top's signals keep their numbers, so its ports are the netlist's. */
  readonly top: Module;
  /** The top first, and each scope before those inside it. */
  readonly scopes: readonly Scope[];
  /** One for each signal. */
  readonly alphabets: readonly Alphabet[];
  /** A scope's cells are consecutive, in its module's order. */
  readonly cells: Cells;
  /** Each cell's signals. */
  readonly pins: Lists;
  /** For each cell, its index in `scopes`. */
  readonly cellScopes: Int32Array;
  readonly registers: readonly Register[];
  /** For each register, its index in `scopes`. */
  readonly registerScopes: Int32Array;
  /** What the readers took for granted. Every verdict must name these. */
  readonly assumptions: readonly Assumption[];
  /** The netlist as it was read, if this one is a view of it. */
  readonly base?: Netlist;
}

interface FlattenOptions {
  readonly assumptions?: readonly Assumption[];
  /** An instance for which this has a relation over the ports becomes a single cell. */
  readonly tableOf?: (module: Module) => Relation | undefined;
}

export function flatten(top: Module, logic: Logic, { assumptions = [], tableOf }: FlattenOptions = {}): Netlist {
  // A module with no instances is flat already, and may be too large to copy lightly.
  const isFlat = top.instances.length === 0;
  const innerAlphabets: Alphabet[] = [];
  const cells = isFlat ? top.cells : new Cells();
  const cellScopes = new IntList();
  const registers: Register[] = [];
  const registerScopes = new IntList();
  const signals = new Int32Array(top.alphabets.length);
  for (let signal = 0; signal < signals.length; signal++) signals[signal] = signal;
  const scopes: (Scope & { children: Scope[] })[] = [
    { module: top, label: top.name, prefix: '', at: top.at, parent: undefined, children: [], signals },
  ];

  const enter = ({ module, pins: outside, at, label }: Instance, parent: (typeof scopes)[number]): void => {
    checkpoint();
    const inside = new Int32Array(module.alphabets.length).fill(-1);
    for (let pin = 0; pin < outside.length; pin++) inside[module.ports[pin].signal] = parent.signals[outside[pin]];
    for (let i = 0; i < inside.length; i++)
      if (inside[i] < 0) inside[i] = signals.length + innerAlphabets.push(module.alphabets[i]) - 1;
    const scope = { module, label, prefix: `${parent.prefix}${label}.`, at, parent, children: [], signals: inside };
    parent.children.push(scope);
    scopes.push(scope);
  };

  for (let index = 0; index < scopes.length; index++) {
    const scope = scopes[index];
    const { module } = scope;
    for (let cell = 0; !isFlat && cell < module.cells.count; cell++)
      cells.copy(module.cells.relation(cell), module.cells, cell, scope.signals);
    for (const register of module.registers) {
      registers.push(index === 0 ? register : renumbered(register, scope.signals));
      registerScopes.push(index);
    }
    for (const instance of module.instances) {
      const relation = tableOf?.(instance.module);
      const pins = relation && instance.pins.map((pin) => scope.signals[pin]);
      if (pins) cells.add(relation, pins, instance.at, instance.label);
      else enter(instance, scope);
    }
    while (!isFlat && cellScopes.length < cells.count) cellScopes.push(index);
  }
  return {
    logic,
    top,
    scopes,
    alphabets: isFlat ? top.alphabets : top.alphabets.concat(innerAlphabets),
    cells,
    pins: cells.pins,
    cellScopes: isFlat ? new Int32Array(cells.count) : cellScopes.view(),
    registers,
    registerScopes: registerScopes.view(),
    assumptions,
  };
}

/** The netlist as it was read, behind any view of it. */
export function baseOf(netlist: Netlist): Netlist {
  return netlist.base ?? netlist;
}

export function portsOf({ top }: Netlist, direction: Port['direction']): Port[] {
  return top.ports.filter((port) => port.direction === direction);
}

/** The input ports that carry data, as supplies do not. */
export function dataInputsOf(netlist: Netlist): Port[] {
  return portsOf(netlist, 'in').filter((port) => !isSupply(port));
}

/** Each bidirectional port's signal, by the input that stands for whatever drives it from outside. */
export function padsOf(netlist: Netlist): Map<Signal, Signal> {
  const outputs = new Map(portsOf(netlist, 'out').map(({ name, signal }) => [name, signal]));
  return new Map(
    portsOf(netlist, 'in').flatMap(({ signal, pad }) =>
      pad === undefined ? [] : [[signal, outputs.get(pad) as Signal]],
    ),
  );
}

/** An instance's path, such as `low.half`. The top's is empty. */
export function instancePath({ prefix }: Scope): string {
  return prefix.slice(0, -1);
}

/** The signals on a scope's ports, in the module's order. */
export function portSignals({ module, signals }: Scope): Signal[] {
  return module.ports.map(({ signal }) => signals[signal]);
}

/** The free signals that stand for a `z` in a logic that lacks it. */
export function floatingSignals({ scopes }: Netlist): Signal[] {
  return scopes.flatMap(({ module, signals }) => module.floating.map((signal) => signals[signal]));
}
