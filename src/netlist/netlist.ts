import { Lists } from '../base/lists.js';
import type { Alphabet } from '../logic/alphabet.js';
import type { Logic } from '../logic/logic.js';
import type { Relation } from '../logic/relation.js';
import type { Place } from '../source/source.js';
import type { Cell, FlipFlop, Instance, Module, Port, Signal } from './module.js';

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
  readonly signals: readonly Signal[];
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
  /** Each cell as its module defines it. Its signals in this netlist are in `pins`. */
  readonly cells: readonly Cell[];
  readonly pins: Lists;
  /** For each cell, its index in `scopes`. */
  readonly cellScopes: Int32Array;
  readonly flipFlops: readonly FlipFlop[];
}

/** Flattens a module. An instance for which `tableOf` has a relation over the ports becomes a single cell. */
export function flatten(top: Module, logic: Logic, tableOf?: (module: Module) => Relation | undefined): Netlist {
  const alphabets = [...top.alphabets];
  const cells: Cell[] = [];
  const cellScopes: number[] = [];
  const starts = [0];
  const pins: Signal[] = [];
  const flipFlops: FlipFlop[] = [];
  const signals = alphabets.map((_, signal) => signal);
  const scopes: (Scope & { children: Scope[] })[] = [
    { module: top, label: top.name, prefix: '', at: top.at, parent: undefined, children: [], signals },
  ];

  const place = (cell: Cell, index: number): void => {
    for (let pin = 0; pin < cell.pins.length; pin++) pins.push(scopes[index].signals[cell.pins[pin]]);
    starts.push(pins.length);
    cells.push(cell);
    cellScopes.push(index);
  };
  const enter = ({ module, pins: outside, at, label }: Instance, parent: (typeof scopes)[number]): void => {
    const inside = module.alphabets.map(() => -1);
    for (let pin = 0; pin < outside.length; pin++) inside[module.ports[pin].signal] = parent.signals[outside[pin]];
    for (let i = 0; i < inside.length; i++) if (inside[i] < 0) inside[i] = alphabets.push(module.alphabets[i]) - 1;
    const scope = { module, label, prefix: `${parent.prefix}${label}.`, at, parent, children: [], signals: inside };
    parent.children.push(scope);
    scopes.push(scope);
  };

  for (let index = 0; index < scopes.length; index++) {
    const scope = scopes[index];
    for (const cell of scope.module.cells) place(cell, index);
    for (const { d, q } of scope.module.flipFlops) flipFlops.push({ d: scope.signals[d], q: scope.signals[q] });
    for (const instance of scope.module.instances) {
      const relation = tableOf?.(instance.module);
      if (relation) place({ relation, pins: instance.pins, at: instance.at, label: instance.label }, index);
      else enter(instance, scope);
    }
  }
  return {
    logic,
    top,
    scopes,
    alphabets,
    cells,
    pins: new Lists(new Int32Array(starts), new Int32Array(pins)),
    cellScopes: new Int32Array(cellScopes),
    flipFlops,
  };
}

export function portsOf({ top }: Netlist, direction: Port['direction']): Port[] {
  return top.ports.filter((port) => port.direction === direction);
}

/** The signals on a scope's ports, in the module's order. */
export function portSignals({ module, signals }: Scope): Signal[] {
  return module.ports.map(({ signal }) => signals[signal]);
}
