import { type GraphLiteral, shownBy } from '../faults/and-graph.js';
import { FaultSimulator } from '../faults/fault-simulator.js';
import type { ScanCircuit } from '../scan-circuit.js';
import { batchesOf, OPEN, type Pattern, simulate } from './pattern.js';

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

/** Some patterns, with what the good circuit answers to each. */
export function vectorsOf(circuit: ScanCircuit, patterns: readonly Pattern[]): Vector[] {
  const { graph, inputs, outputs } = circuit;
  const shown = outputs.map(({ sink }) => shownBy(graph, sink));
  const responses = valuesUnder(circuit, patterns, shown);
  // A port that may be driven or not is driven, if it has a value.
  const spell = (pattern: Pattern): string =>
    inputs.map(({ bit, canFloat }) => (canFloat && pattern[bit + 1] === 1 ? 'z' : '01x'[pattern[bit]])).join('');
  return patterns.map((pattern, i) => ({ in: spell(pattern), out: responses[i] }));
}

/** For each pattern, the values of some literals in the good circuit. */
export function valuesUnder(
  { graph }: ScanCircuit,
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
  if ((planes[literal] >>> lane) & 1) return '1';
  return (planes[literal ^ 1] >>> lane) & 1 ? '0' : 'x';
}
