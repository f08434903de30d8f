import type { Query } from '../../deduction/query.js';
import type { Value } from '../../logic/domain.js';
import { dataflowOf } from '../../netlist/dataflow/dataflow.js';
import { evaluate } from '../../simulation/evaluate.js';
import type { Comparison, ComparisonOutcome, Counterexample } from './comparison.js';
import { both } from './matching/pairing.js';
import { miterOf } from './miter.js';
import { AIG_FALSE, wordOf } from './sweep/aig.js';
import { sweep } from './sweep/sweep.js';

export type Effort = Pick<Query, 'deadline'>;

/** Proves two functions equal, or finds an input on which they differ. Every source of an output must be an input. */
export async function prove(comparison: Comparison, { deadline }: Effort): Promise<ComparisonOutcome> {
  const miter = await miterOf(comparison, deadline);
  const words = await sweep(miter, deadline);
  if (!words)
    return { compared: comparison.outputs, identical: miter.goals.filter((goal) => goal === AIG_FALSE).length };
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
    evaluate(netlists[side], dataflowOf(netlists[side]).order, values);
    return values;
  });
  const differences = outputs
    .map(({ name, cycle, signals, meaning }) => ({
      name,
      cycle,
      meaning,
      values: both((side) => spellings[results[side][signals[side]]]),
    }))
    .filter(({ values }) => values[0] !== values[1]);
  if (differences.length === 0) throw new Error('simulation does not confirm a counterexample');
  return { values: inputs.map(({ name, cycle }, i) => ({ name, cycle, value: spellings[pattern[i]] })), differences };
}
