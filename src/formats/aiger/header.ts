import { figure } from '../../base/words.js';
import { MAX_GATES } from '../../netlist/limits.js';
import { InputError } from '../../source/diagnostic.js';
import type { Source } from '../../source/source.js';

/** The first line of an AIGER file: `aag M I L O A`, and since version 1.9 `B C J F` as far as they are not 0. */
interface AigerHeader {
  readonly maxVariable: number;
  readonly inputs: number;
  readonly latches: number;
  readonly outputs: number;
  readonly ands: number;
  readonly bad: number;
  readonly constraints: number;
  readonly justice: number;
  readonly fairness: number;
}

/** The inputs of a binary file take no room in it, so its size does not bound them. */
const MAX_INPUTS = 1_000_000;

/** Reads the header at `start`, and checks it against the limits and against the `size` of what follows. */
export function readHeader(source: Source, start: number, size: number): AigerHeader {
  const line = source.line(source.position(start).line).trim();
  const refuse = (message: string, hint: string): never => {
    throw new InputError({ message, at: source.at(start, line.length), hint });
  };
  if (!/^a[ai]g(?:[ \t]+\d+){5,9}$/i.test(line)) {
    refuse('this is not an AIGER header', 'a file starts with aag or aig, and then the five counts M I L O A');
  }
  const counts = line.split(/\s+/).slice(1).map(Number);
  const [maxVariable, inputs, latches, outputs, ands, bad = 0, constraints = 0, justice = 0, fairness = 0] = counts;
  const isBinary = /^aig/i.test(line);
  const defined = inputs + latches + ands;

  const excess = maxVariable > MAX_GATES ? `${figure(MAX_GATES)} variables` : `${figure(MAX_INPUTS)} inputs`;
  if (maxVariable > MAX_GATES || inputs > MAX_INPUTS) {
    refuse(`the header declares more than the limit of ${excess}`, 'check the header, or analyse a part of the design');
  }
  if (isBinary ? defined !== maxVariable : defined > maxVariable) {
    const hint = `M must be ${isBinary ? '' : 'at least '}I + L + A`;
    refuse(`the header has M = ${maxVariable}, but I + L + A = ${defined}`, hint);
  }
  // Each item takes two bytes or more, save that the last line end may be missing.
  const items = defined - (isBinary ? inputs : 0) + outputs + bad + constraints + justice + fairness;
  if (2 * items > size + 1) refuse('the header declares more than the file holds', 'the file may have been cut short');
  return { maxVariable, inputs, latches, outputs, ands, bad, constraints, justice, fairness };
}
