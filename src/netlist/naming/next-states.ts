import type { NameTable } from '../../base/name-table.js';
import { type BusBit, findBuses, parseBit } from '../buses.js';
import type { Module, Signal } from '../module.js';
import type { Netlist, Scope } from '../netlist.js';

/** `next(q)` for `q`, and `next(q)[3]` for `q[3]`, so that the next state of a bus is a bus. */
export function nextStateName(state: string): string {
  return registerPinName('next', state);
}

/** Likewise for another pin of a register: `clock(q)[3]`. */
export function registerPinName(pin: string, state: string): string {
  const bus = parseBit(state)?.bus ?? state;
  return `${pin}(${bus})${state.slice(bus.length)}`;
}

/** The tables of a module that is being built. */
interface NameTables {
  readonly names: NameTable;
  readonly nextStateNames: Set<string>;
  readonly ascendingBuses: Set<string>;
}

/** Synthesis seldom names a flip-flop's data input. This calls it after the register, rather than a port that shows it. */
export function nameNextStates({ registers, ports }: Module, tables: NameTables): void {
  const { names, nextStateNames, ascendingBuses } = tables;
  const unnamed = new Set(registers.map(({ d }) => d));
  if (unnamed.size === 0) return;
  const portNames = new Set(ports.map(({ name }) => name));
  const states = new Map<Signal, string | undefined>(registers.map(({ q }) => [q, undefined]));
  names.values().forEach((signal, entry) => {
    unnamed.delete(signal);
    if (states.has(signal) && (states.get(signal) === undefined || portNames.has(states.get(signal) as string)))
      states.set(signal, names.nameAt(entry));
  });
  if (unnamed.size === 0) return;

  for (const { d, q } of registers) {
    const state = states.get(q);
    if (state === undefined || !unnamed.has(d) || names.has(nextStateName(state))) continue;
    names.set(nextStateName(state), d);
    nextStateNames.add(nextStateName(state));
  }
  for (const bus of [...ascendingBuses]) ascendingBuses.add(nextStateName(bus));
}

export interface NextStates {
  readonly signals: ReadonlyMap<string, Signal>;
  readonly buses: ReadonlyMap<string, BusBit[]>;
}

/** A library cell calls its next state `u.next(Q)`. Its user would call that after the net: `next(count)[1]`. */
export function nextStatesOfCells(netlist: Netlist, homeOf: (signal: Signal) => LocalName | undefined): NextStates {
  const { registers, registerScopes, scopes, top } = netlist;
  const signals = new Map<string, Signal>();
  for (const [index, { d, q }] of registers.entries()) {
    const cell = scopes[registerScopes[index]];
    const next = cell.module.isLibraryCell ? homeOf(d) : undefined;
    const state = next?.scope === cell && cell.module.nextStateNames.has(next.name) ? homeOf(q) : undefined;
    if (state && cell.parent && state.scope !== cell) signals.set(nextStateName(state.scope.prefix + state.name), d);
  }
  const ascending = new Set(Array.from(top.ascendingBuses, nextStateName));
  const named = Array.from(signals, ([name, signal]) => ({ name, signal }));
  return { signals, buses: findBuses(named, (bus) => ascending.has(bus)) };
}

/** A name as a scope's module has it. */
export interface LocalName {
  readonly scope: Scope;
  readonly name: string;
}
