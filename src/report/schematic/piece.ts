import { remember } from '../../base/remember.js';
import { Gate } from '../../logic/gate.js';
import { boundaryOf } from '../../netlist/boundary.js';
import type { NamedSignal } from '../../netlist/buses.js';
import type { Signal } from '../../netlist/module.js';
import { type Netlist, portSignals, type Scope } from '../../netlist/netlist.js';

/** What of a netlist is to be drawn. */
export interface Piece {
  readonly netlist: Netlist;
  /** 1 for each cell, and for each signal, that is in the piece. */
  readonly cells: Uint8Array;
  readonly signals: Uint8Array;
  /** The top, and every instance that holds some of the piece. */
  readonly scopes: ReadonlySet<Scope>;
  /** The signals whose driver is left out. */
  readonly cutDrivers: ReadonlySet<Signal>;
  /** For each scope, how many readers of any other signal are left out there, or in instances below it that are. */
  readonly cutReaders: ReadonlyMap<Scope, ReadonlyMap<Signal, number>>;
}

export function wholeOf(netlist: Netlist): Piece {
  const signals = new Uint8Array(netlist.alphabets.length);
  for (const signal of netlist.pins.items) signals[signal] = 1;
  for (const scope of netlist.scopes) for (const signal of portSignals(scope)) signals[signal] = 1;
  for (const { d, q } of netlist.registers) signals[d] = signals[q] = 1;
  const cells = new Uint8Array(netlist.cells.count).fill(1);
  return { netlist, cells, signals, scopes: new Set(netlist.scopes), cutDrivers: new Set(), cutReaders: new Map() };
}

/**
 * The fan-in cone of some signals, or of the outputs if none is named, at most `depth` gates deep. A relation has no
 * direction, so the cone passes through it from any column.
 */
export function coneOf(netlist: Netlist, roots: readonly NamedSignal[], depth = Infinity): Piece {
  const { pins } = netlist;
  const users = pins.transposed(netlist.alphabets.length);
  const isGate = (cell: number): boolean => netlist.cells.relation(cell) instanceof Gate;
  const drives = (cell: number, signal: Signal): boolean => isGate(cell) && pins.last(cell) === signal;
  const cells = new Uint8Array(netlist.cells.count);
  const signals = new Uint8Array(netlist.alphabets.length);
  const reached: Signal[] = [];
  const reach = (signal: Signal): void => {
    if (!signals[signal]) reached.push(signal);
    signals[signal] = 1;
  };

  const starts = roots.length > 0 ? roots : boundaryOf(netlist).filter(({ direction }) => direction !== 'in');
  for (const { signal } of starts) reach(signal);
  for (let level = 0, next = 0; level < depth && next < reached.length; level++) {
    for (const end = reached.length; next < end; next++) {
      for (const cell of users.at(reached[next])) {
        if (cells[cell] || (isGate(cell) && !drives(cell, reached[next]))) continue;
        cells[cell] = 1;
        pins.at(cell).forEach(reach);
      }
    }
  }

  const scopes = scopesHolding(netlist, cells, signals);
  const cutDrivers = new Set<Signal>();
  const cutReaders = new Map<Scope, Map<Signal, number>>();
  const cutReader = (signal: Signal, cell: number): void => {
    let scope = netlist.scopes[netlist.cellScopes[cell]];
    while (!scopes.has(scope)) scope = scope.parent as Scope;
    const counts = remember(cutReaders, scope, () => new Map<Signal, number>());
    counts.set(signal, (counts.get(signal) ?? 0) + 1);
  };
  for (const signal of reached) {
    const omitted = [...new Set(users.at(signal))].filter((cell) => !cells[cell]);
    if (omitted.some((cell) => drives(cell, signal))) cutDrivers.add(signal);
    else for (const cell of omitted) cutReader(signal, cell);
  }
  return { netlist, cells, signals, scopes, cutDrivers, cutReaders };
}

/** The signals of a scope, by its module's numbers, that do not come from outside it. */
export function ownSignals({ module, parent }: Scope): Signal[] {
  const ports = new Set(parent ? module.ports.map(({ signal }) => signal) : []);
  return [...module.alphabets.keys()].filter((signal) => !ports.has(signal));
}

function scopesHolding({ scopes, cellScopes }: Netlist, cells: Uint8Array, signals: Uint8Array): Set<Scope> {
  const holding = new Set([scopes[0]]);
  const add = (inner: Scope): void => {
    for (let scope: Scope | undefined = inner; scope && !holding.has(scope); scope = scope.parent) holding.add(scope);
  };
  for (let cell = 0; cell < cells.length; cell++) if (cells[cell]) add(scopes[cellScopes[cell]]);
  for (const scope of scopes) {
    const sources = [...ownSignals(scope), ...scope.module.registers.map(({ q }) => q)];
    if (sources.some((signal) => signals[scope.signals[signal]])) add(scope);
  }
  return holding;
}
