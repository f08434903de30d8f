import { Cones } from '../../netlist/dataflow/cones.js';
import { dataflowOf, SOURCE } from '../../netlist/dataflow/dataflow.js';
import type { Signal } from '../../netlist/module.js';
import { Names } from '../../netlist/naming/names.js';
import type { Comparison } from './comparison.js';
import { both, type Pair, SIDES, type Sides } from './matching/pairing.js';
import { inputOf } from './matching/ports.js';

/** The sources of some outputs that are no inputs: undriven nets, and each `x` or `z` that the logic lacks. */
export function freeSignals({ netlists, inputs }: Comparison, outputs: readonly Pair[]): Sides<Signal[]> {
  return both((side) => {
    const known = new Set(inputs.map(({ signals }) => signals[side]));
    const { sources } = new Cones(netlists[side]).of(outputs.map(({ signals }) => signals[side]));
    return sources.filter((source) => !known.has(source));
  });
}

/** The free signals that have one name in both circuits. */
export function namesakesAmong(free: Sides<readonly Signal[]>, { netlists, inputs }: Comparison): Pair[] {
  const taken = new Set(inputs.map(({ signals }) => signals[1]));
  return free[0].flatMap((signal): Pair | [] => {
    const name = Names.of(netlists[0]).given(signal);
    const partner = name === undefined ? undefined : Names.of(netlists[1]).find(name);
    if (name === undefined || partner === undefined || taken.has(partner)) return [];
    taken.add(partner);
    return dataflowOf(netlists[1]).drivers[partner] === SOURCE ? { name, signals: [signal, partner] } : [];
  });
}

/** A comparison in which each free signal is an input of its own circuit. */
export function withFreeInputs(comparison: Comparison): Comparison {
  const free = freeSignals(comparison, comparison.outputs);
  const own = SIDES.flatMap((side) =>
    free[side].map((signal) => inputOf(side, { name: Names.of(comparison.netlists[side]).address(signal), signal })),
  );
  return { ...comparison, inputs: [...comparison.inputs, ...own] };
}
