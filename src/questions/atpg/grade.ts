import { type Deadline, rethrowUnlessTimeout } from '../../base/deadline.js';
import { NONE } from '../../base/lists.js';
import type { Place } from '../../source/source.js';
import { HIDDEN } from './faults/and-graph.js';
import { Certainty } from './faults/certainty.js';
import { Detections } from './faults/detections.js';
import { collapse } from './faults/fault-list.js';
import type { Coverage } from './generation/generate.js';
import { patternsIn, placesIn } from './patterns/columns.js';
import type { PatternFile } from './patterns/pattern-file.js';
import { vectorsOf } from './patterns/vectors.js';
import type { ScanCircuit } from './scan-circuit.js';

/** An output for which a pattern expects a value that the good circuit does not give. */
export interface Mismatch {
  readonly pattern: number;
  readonly output: string;
  readonly expected: string;
  readonly actual: string;
  readonly at: Place;
}

/** A fault that the patterns miss is `undecided`. The `vectors` have the right outputs. */
export interface Grading extends Coverage {
  readonly file: PatternFile;
  /** For each of the `targets`, the first pattern that detects it, or `NONE`. */
  readonly firsts: Int32Array;
  /** Where the good circuit gives the other value, and where it gives `x`. */
  readonly mismatches: readonly Mismatch[];
  readonly unconfirmed: readonly Mismatch[];
  /** What the file's lists of names leave out. Those inputs are open, and nobody looks at those outputs. */
  readonly unlisted: Readonly<Record<'inputs' | 'outputs', readonly string[]>>;
}

/** Which faults do some patterns detect? An open input is simulated as unknown. */
export async function gradePatterns(circuit: ScanCircuit, file: PatternFile, deadline: Deadline): Promise<Grading> {
  const { graph, inputs, outputs } = circuit;
  const places = placesIn(file, circuit);
  const patterns = patternsIn(file, places, circuit);
  const vectors = vectorsOf(circuit, patterns, await Certainty.of(graph));
  const held = new Set(circuit.held.map(({ column }) => column));
  const unset = inputs.filter((_, column) => places.input[column] === undefined && !held.has(column));
  const unseen = outputs.filter((_, column) => places.output[column] === undefined);
  const kinds = graph.kinds.slice();
  for (const { sink } of unseen) kinds[sink] = HIDDEN;

  const classes = deadline.prepare(() => collapse(graph, circuit.faults));
  const watched = { ...graph, kinds };
  const detections = new Detections(watched, classes.targets, patterns, await Certainty.of(watched));
  const { firsts } = detections;
  let status: Grading['status'] = 'ok';
  try {
    await detections.find(deadline);
  } catch (error) {
    rethrowUnlessTimeout(error);
    status = 'timeout';
  }

  const differences = file.patterns.flatMap(({ out }, pattern) =>
    places.output.flatMap((place, column): Mismatch | [] => {
      if (!out || place === undefined) return [];
      const [expected, actual] = [out.text[place], vectors[pattern].out[column]];
      if (expected === actual || expected === 'x' || (expected === 'z' && actual === 'x')) return [];
      return { pattern, output: outputs[column].name, expected, actual, at: out.at.source.at(out.at.offset + place) };
    }),
  );
  const mismatches = differences.filter(({ actual }) => actual !== 'x');
  const unconfirmed = differences.filter(({ actual }) => actual === 'x');
  const statuses = Array.from(firsts, (first) => (first === NONE ? 'undecided' : 'detected'));
  const unlisted = { inputs: unset.map(({ name }) => name), outputs: unseen.map(({ name }) => name) };
  return {
    ...classes,
    circuit,
    status,
    vectors,
    statuses,
    unproved: [],
    file,
    firsts,
    mismatches,
    unconfirmed,
    unlisted,
  };
}
