import type { Deadline } from '../../base/deadline.js';
import { bitsFor, type Value } from '../../logic/domain.js';
import { graphOf } from '../../netlist/graph.js';
import { evaluate } from '../../simulation/evaluate.js';
import type { Comparison, ComparisonOutcome, Counterexample } from './comparison.js';
import { both } from './matching/pairing.js';
import { AIG_FALSE, Aig, type AigLiteral, wordOf } from './sweep/aig.js';
import { Encoding, valueChoice } from './sweep/encoding.js';
import { type SweepProblem, sweep } from './sweep/sweep.js';

/** Proves two functions equal, or finds an input on which they differ. Every source of an output must be an input. */
export async function prove(comparison: Comparison, deadline: Deadline): Promise<ComparisonOutcome> {
  const compared = comparison.outputs.filter(({ explains }) => explains === undefined);
  const miter = await miterOf({ ...comparison, outputs: compared }, deadline);
  const words = await sweep(miter, deadline);
  if (!words) return { compared, identical: miter.goals.filter((goal) => goal === AIG_FALSE).length };
  const pattern = miter.inputs.map((literals) => literals.findIndex((literal) => wordOf(literal, words) & 1));
  return { counterexample: simulated(comparison, pattern) };
}

/** Runs both circuits as they were read, so that what is reported does not rest on the miter. */
function simulated({ netlists, inputs, outputs }: Comparison, pattern: readonly Value[]): Counterexample {
  const { values: spellings } = netlists[0].logic.alphabet;
  const results = both((side) => {
    const values = new Uint8Array(netlists[side].alphabets.length);
    for (const [i, { signals }] of inputs.entries())
      if (signals[side] !== undefined) values[signals[side]] = pattern[i];
    evaluate(netlists[side], graphOf(netlists[side]).order, values);
    return values;
  });
  const differing = outputs.filter(({ signals }) => results[0][signals[0]] !== results[1][signals[1]]);
  const names = new Set(differing.map(({ name }) => name));
  const differences = differing
    .filter(({ name, explains = name }) => names.has(explains))
    .map(({ name, cycle, signals, meaning }) => ({
      name,
      cycle,
      meaning,
      values: both((side) => spellings[results[side][signals[side]]]),
    }));
  if (differences.length === 0) throw new Error('simulation does not confirm a counterexample');
  return { values: inputs.map(({ name, cycle }, i) => ({ name, cycle, value: spellings[pattern[i]] })), differences };
}

const GATES_BETWEEN_YIELDS = 64;

/**
 * Two circuits on the same inputs, with their identical structure shared. Each goal says that a pair of outputs
 * differs, and is false already where they came out as the same nodes.
 */
interface Miter extends SweepProblem {
  /** For each input of the comparison, the literal of each value. */
  readonly inputs: readonly (readonly AigLiteral[])[];
}

async function miterOf(comparison: Comparison, deadline: Deadline): Promise<Miter> {
  const { size, full } = comparison.netlists[0].logic.alphabet;
  const domains = comparison.inputs.map(({ domain }) => domain ?? full);
  const aig = new Aig(domains.reduce((count, domain) => count + bitsFor(domain), 0));
  let nextInput = 1;
  const inputs = domains.map((domain) => {
    const first = nextInput;
    nextInput += bitsFor(domain);
    return valueChoice(aig, first, domain, size);
  });

  const encodings = comparison.netlists.map((netlist) => new Encoding(aig, netlist));
  for (const [side, encoding] of encodings.entries()) {
    for (const [i, { signals }] of comparison.inputs.entries()) {
      if (signals[side] !== undefined) encoding.addSource(signals[side], inputs[i]);
    }
    const { gates } = graphOf(encoding.netlist).cone(comparison.outputs.map(({ signals }) => signals[side]));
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
