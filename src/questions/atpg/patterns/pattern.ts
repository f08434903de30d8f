import { hasBit } from '../../../base/bits.js';
import type { AndGraph, GraphLiteral } from '../faults/and-graph.js';
import { FaultSimulator } from '../faults/fault-simulator.js';
import type { ScanCircuit } from '../scan-circuit.js';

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

/** Like `simulate`, with one pattern in every lane, for a simulator whose unknowns differ between its `lanes`. */
export function simulateFillings(simulator: FaultSimulator, pattern: Pattern, lanes: number): void {
  const { inputs } = simulator.graph;
  for (let input = 0; input < inputs.length; input++) {
    simulator.set(2 * inputs[input], pattern[input] === 1 ? -1 : 0);
    simulator.set(2 * inputs[input] + 1, pattern[input] === 0 ? -1 : 0);
  }
  simulator.run(lanes);
}

export function patternIn({ graph, good }: FaultSimulator, lane: number): Pattern {
  return Uint8Array.from(graph.inputs, (node) => Number(hasBit(good[2 * node], lane)));
}

/** Some things, 32 at a time, each batch with the index of its first. */
export function* batchesOf<T>(things: readonly T[]): Generator<[T[], number]> {
  for (let first = 0; first < things.length; first += LANES) yield [things.slice(first, first + LANES), first];
}

/** A pattern as the user has it: `0`, `1` or `x` for each input and output, and `z` for a port that is let go. */
export interface Vector {
  readonly in: string;
  readonly out: string;
}

export function patternOf({ inputs, graph }: ScanCircuit, values: string): Pattern {
  const pattern = new Uint8Array(graph.inputs.length).fill(OPEN);
  for (const [column, { bit, canFloat }] of inputs.entries()) {
    if (values[column] === '0' || values[column] === '1') pattern[bit] = Number(values[column]);
    if (canFloat && values[column] !== 'x') pattern[bit + 1] = Number(values[column] === 'z');
  }
  return pattern;
}

/** For each pattern, the values of some literals in the good circuit. */
export function valuesUnder(
  graph: AndGraph,
  patterns: readonly Pattern[],
  literals: readonly GraphLiteral[],
): string[] {
  const simulator = new FaultSimulator(graph);
  return [...batchesOf(patterns)].flatMap(([batch]) => {
    simulate(simulator, batch);
    return batch.map((_, lane) => literals.map((literal) => valueIn(simulator.good, literal, lane)).join(''));
  });
}

export function valueIn(planes: Int32Array, literal: GraphLiteral, lane = 0): '0' | '1' | 'x' {
  if (hasBit(planes[literal], lane)) return '1';
  return hasBit(planes[literal ^ 1], lane) ? '0' : 'x';
}
