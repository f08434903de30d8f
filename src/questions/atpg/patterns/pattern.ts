import type { FaultSimulator } from '../faults/fault-simulator.js';

/** A 0, a 1 or `OPEN` for each input of a graph. */
export type Pattern = Uint8Array;
export const OPEN = 2;
export const LANES = 32;

/** Simulates the good circuit on up to 32 patterns, a lane each. */
export function simulate(simulator: FaultSimulator, patterns: readonly Pattern[]): void {
  const { inputs } = simulator.graph;
  for (let input = 0; input < inputs.length; input++) {
    let [ones, zeros] = [0, 0];
    for (let lane = 0; lane < patterns.length; lane++) {
      if (patterns[lane][input] === 1) ones |= 1 << lane;
      else if (patterns[lane][input] === 0) zeros |= 1 << lane;
    }
    simulator.set(2 * inputs[input], ones);
    simulator.set(2 * inputs[input] + 1, zeros);
  }
  simulator.run((-1 >>> (LANES - patterns.length)) | 0);
}

/** Like `simulate`, with the lanes in which each input is 1. In the others it is 0. */
export function simulateWords(simulator: FaultSimulator, ones: (input: number) => number): void {
  const { inputs } = simulator.graph;
  for (let input = 0; input < inputs.length; input++) {
    const lanes = ones(input);
    simulator.set(2 * inputs[input], lanes);
    simulator.set(2 * inputs[input] + 1, ~lanes);
  }
  simulator.run();
}

export function patternIn({ graph, good }: FaultSimulator, lane: number): Pattern {
  return Uint8Array.from(graph.inputs, (node) => (good[2 * node] >>> lane) & 1);
}

/** Some things, 32 at a time, each batch with the index of its first. */
export function* batchesOf<T>(things: readonly T[]): Generator<[T[], number]> {
  for (let first = 0; first < things.length; first += LANES) yield [things.slice(first, first + LANES), first];
}
