import type { Deadline } from '../../base/deadline.js';
import { Cones } from '../../netlist/dataflow/cones.js';
import type { Comparison } from './comparison.js';
import { AIG_FALSE, Aig, type AigLiteral } from './sweep/aig.js';
import { bitsFor, Encoding, valueChoice } from './sweep/encoding.js';
import type { SweepProblem } from './sweep/question.js';

const GATES_BETWEEN_YIELDS = 64;

/**
 * Two circuits on the same inputs, with their identical structure shared. Each goal says that a pair of outputs differs,
 * and is false already where they came out as the same nodes.
 */
export interface Miter extends SweepProblem {
  /** For each input of the comparison, the literal of each value. */
  readonly inputs: readonly (readonly AigLiteral[])[];
}

export async function miterOf(comparison: Comparison, deadline: Deadline): Promise<Miter> {
  const { size, full } = comparison.netlists[0].logic.alphabet;
  const domains = comparison.inputs.map(({ domain }) => domain ?? full);
  const aig = new Aig(domains.reduce((count, domain) => count + bitsFor(domain), 0));
  let next = 1;
  const inputs = domains.map((domain) => {
    next += bitsFor(domain);
    return valueChoice(aig, next - bitsFor(domain), domain, size);
  });

  const encodings = comparison.netlists.map((netlist) => new Encoding(aig, netlist));
  for (const [side, encoding] of encodings.entries()) {
    for (const [i, { signals }] of comparison.inputs.entries()) {
      if (signals[side] !== undefined) encoding.addSource(signals[side], inputs[i]);
    }
    const { gates } = new Cones(encoding.netlist).of(comparison.outputs.map(({ signals }) => signals[side]));
    for (let i = 0; i < gates.length; i++) {
      if (i % GATES_BETWEEN_YIELDS === 0) await deadline.yieldAndCheck();
      encoding.addGate(gates[i]);
    }
  }

  const goals = comparison.outputs.map(({ signals }) => {
    let differs = AIG_FALSE;
    // Two signals that agree on all values but the last agree on that too.
    for (let value = 0; value < size - 1; value++) {
      const [a, b] = encodings.map((encoding, side) => encoding.literal(signals[side], value));
      differs = aig.or(differs, aig.xor(a, b));
    }
    return differs;
  });
  const [first, second] = encodings.map(({ literals }) => literals);
  const signals = new Int32Array(first.length + second.length);
  signals.set(first);
  signals.set(second, first.length);
  return { aig, goals, signals, inputs };
}
