import { Model } from '../../compile/model.js';
import { type Domain, firstValue, only, type Value } from '../../logic/domain.js';
import { dataflowOf } from '../../netlist/dataflow.js';
import type { Signal } from '../../netlist/module.js';
import { Backbone } from '../../search/backbone.js';
import { evaluate } from '../../simulation/evaluate.js';
import { derive } from '../derive.js';
import type { Query } from '../query.js';
import { withSolution } from '../search.js';
import type { Comparison, Counterexample, Outcome } from './comparison.js';
import { DIFFERENT, miterOf } from './miter.js';
import { both } from './pairing.js';

export type Effort = Pick<Query, 'deadline' | 'patience'>;

/** Proves two functions equal, or finds an input on which they differ. Every source of an output must be an input. */
export async function prove(comparison: Comparison, effort: Effort): Promise<Outcome> {
  const { netlist, inputs, differences } = miterOf(comparison);
  const proof = { compared: comparison.outputs, identical: comparison.outputs.length - differences.length };
  if (differences.length === 0) return proof;

  let found: Value[] | undefined;
  const keep = (sourceValue: (source: Signal) => Domain): true => {
    found = inputs.map((input) => firstValue(sourceValue(input)));
    return true;
  };
  const givens = comparison.inputs.flatMap(({ name, domain }, i) =>
    domain ? { name, signal: inputs[i], domain } : [],
  );
  const model = new Model(netlist);
  await withSolution({ ...effort, model, givens }, derive(model, 'basic', givens), async (problem) => {
    const isCertain = differences.some((signal) => problem.engine.domains[signal] === only(DIFFERENT));
    if (isCertain) return keep((source) => problem.solution[source]);
    const listener = ({ value }: { value: Value }, sourceValue: (source: Signal) => Domain): boolean =>
      value === DIFFERENT && keep(sourceValue);
    return new Backbone(problem, differences, { listener, sweep: true }).run();
  });
  return found ? { counterexample: simulated(comparison, found) } : proof;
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
    .map(({ name, signals, meaning }) => ({
      name,
      meaning,
      values: both((side) => spellings[results[side][signals[side]]]),
    }))
    .filter(({ values }) => values[0] !== values[1]);
  if (differences.length === 0) throw new Error('simulation does not confirm a counterexample');
  return { values: inputs.map(({ name }, i) => ({ name, value: spellings[pattern[i]] })), differences };
}
