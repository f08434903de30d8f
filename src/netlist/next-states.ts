import { parseBit } from './buses.js';
import type { Module, Signal } from './module.js';

/** `next(q)` for `q`, and `next(q)[3]` for `q[3]`, so that the next state of a bus is a bus. */
export function nextStateName(state: string): string {
  const bus = parseBit(state)?.bus ?? state;
  return `next(${bus})${state.slice(bus.length)}`;
}

/** Synthesis seldom names a flip-flop's data input. This calls it after the register, rather than a port that shows it. */
export function withNextStatesNamed(module: Module): Module {
  const unnamed = new Set(module.registers.map(({ d }) => d));
  if (unnamed.size === 0) return module;
  const ports = new Set(module.ports.map(({ name }) => name));
  const states = new Map<Signal, string | undefined>(module.registers.map(({ q }) => [q, undefined]));
  module.names.forEach((signal, name) => {
    unnamed.delete(signal);
    if (states.has(signal) && (states.get(signal) === undefined || ports.has(states.get(signal) as string)))
      states.set(signal, name);
  });
  if (unnamed.size === 0) return module;

  const names = new Map(module.names);
  for (const { d, q } of module.registers) {
    const state = states.get(q);
    if (state !== undefined && unnamed.has(d) && !names.has(nextStateName(state))) names.set(nextStateName(state), d);
  }
  const ascendingBuses = new Set([...module.ascendingBuses].flatMap((bus) => [bus, nextStateName(bus)]));
  return { ...module, names, ascendingBuses };
}
