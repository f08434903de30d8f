import { remember } from '../base/remember.js';
import type { UnionFind } from '../base/union-find.js';
import type { Alphabet } from '../logic/alphabet.js';
import type { Module, Signal } from './module.js';
import { renumbered } from './register.js';

const portTies = new WeakMap<Module, [number, number][]>();

/** Ports that are one signal inside make one signal of whatever is connected to them. */
export function tiedPorts(module: Module): readonly [number, number][] {
  return remember(portTies, module, ({ ports }) => {
    const firsts = new Map<Signal, number>();
    return ports.flatMap(({ signal }, port): [number, number][] => {
      const first = remember(firsts, signal, () => port);
      return first === port ? [] : [[first, port]];
    });
  });
}

/** The module with one signal for each set of tied ones, numbered densely again. Its cells and names change in place. */
export function withTiesMerged(module: Module, ties: UnionFind): Module {
  const alphabets: Alphabet[] = [];
  const merged = new Int32Array(module.alphabets.length);
  for (let signal = 0; signal < merged.length; signal++) {
    const root = ties.find(signal);
    merged[signal] = root === signal ? alphabets.push(module.alphabets[signal]) - 1 : merged[root];
  }
  const renumber = (signal: Signal): Signal => merged[signal];
  for (const signals of [module.names.values(), module.cells.pins.items])
    for (let i = 0; i < signals.length; i++) signals[i] = merged[signals[i]];
  return {
    ...module,
    alphabets,
    ports: module.ports.map((port) => ({ ...port, signal: merged[port.signal] })),
    composites: module.composites.map(({ inputs, output, gate }) => ({
      inputs: inputs.map(renumber),
      output: merged[output],
      gate,
    })),
    instances: module.instances.map((instance) => ({ ...instance, pins: instance.pins.map(renumber) })),
    floating: module.floating.map(renumber),
    registers: module.registers.map((register) => renumbered(register, merged)),
  };
}
