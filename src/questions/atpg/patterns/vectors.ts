import { shownBy } from '../faults/and-graph.js';
import type { Certainty } from '../faults/certainty.js';
import type { ScanCircuit } from '../scan-circuit.js';
import { type Pattern, type Vector, valuesUnder } from './pattern.js';

/** Some patterns, with what the good circuit answers to each. Without a `certainty`, no unknowns cancel. */
export function vectorsOf(circuit: ScanCircuit, patterns: readonly Pattern[], certainty?: Certainty): Vector[] {
  const { graph, inputs, outputs } = circuit;
  const shown = outputs.map(({ sink }) => shownBy(graph, sink));
  const responses = valuesUnder(graph, patterns, shown);
  // A port that may be driven or not is driven, if it has a value.
  const spell = (pattern: Pattern): string =>
    inputs.map(({ bit, canFloat }) => (canFloat && pattern[bit + 1] === 1 ? 'z' : '01x'[pattern[bit]])).join('');
  return patterns.map((pattern, i) => {
    const certain = new Set(responses[i].includes('x') ? certainty?.load(pattern) : []);
    const settled = (_: string, column: number): string =>
      certain.has(2 * outputs[column].sink) ? '1' : certain.has(2 * outputs[column].sink + 1) ? '0' : 'x';
    return { in: spell(pattern), out: responses[i].replace(/x/g, settled) };
  });
}
