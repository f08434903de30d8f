import { lowestBit } from '../../base/bits.js';
import { type Deadline, rethrowUnlessTimeout } from '../../base/deadline.js';
import { NONE } from '../../base/lists.js';
import { counted, figure } from '../../base/words.js';
import type { Place } from '../../source/source.js';
import { HIDDEN } from './faults/and-graph.js';
import { collapse } from './faults/fault-list.js';
import { FaultSimulator } from './faults/fault-simulator.js';
import type { Coverage } from './generation/generate.js';
import { patternsIn, placesIn } from './patterns/columns.js';
import { batchesOf, simulate, vectorsOf } from './patterns/pattern.js';
import type { PatternFile } from './patterns/pattern-file.js';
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
  const vectors = vectorsOf(circuit, patterns);
  const unset = inputs.filter((_, column) => places.input[column] === undefined);
  const unseen = outputs.filter((_, column) => places.output[column] === undefined);
  const kinds = graph.kinds.slice();
  for (const { sink } of unseen) kinds[sink] = HIDDEN;

  const classes = deadline.prepare(() => collapse(graph, circuit.faults));
  const simulator = new FaultSimulator({ ...graph, kinds });
  const firsts = new Int32Array(classes.targets.length).fill(NONE);
  let status: Grading['status'] = 'ok';
  try {
    let live = [...firsts.keys()];
    for (const [batch, first] of batchesOf(patterns)) {
      const progress = (): string => `${figure(first)} of ${counted(patterns.length, 'pattern')} graded`;
      simulate(simulator, batch);
      for (const [i, target] of live.entries()) {
        if (i % 256 === 0) await deadline.yieldAndCheck(progress);
        const lanes = simulator.detects(classes.targets[target]);
        if (lanes !== 0) firsts[target] = first + lowestBit(lanes);
      }
      live = live.filter((target) => firsts[target] === NONE);
    }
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
  return { ...classes, circuit, status, vectors, statuses, file, firsts, mismatches, unconfirmed, unlisted };
}
