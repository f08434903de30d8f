import { Gate, pinNames } from '../../logic/gate.js';
import { Cones } from '../../netlist/cones.js';
import type { Signal } from '../../netlist/module.js';
import { ModuleBuilder } from '../../netlist/module-builder.js';
import { flatten, type Netlist } from '../../netlist/netlist.js';
import type { Comparison } from './comparison.js';
import { NO_NODE, StructuralHash, type View } from './structural-hash.js';

/** The value of a difference signal when the two outputs differ. */
export const DIFFERENT = 1;

/** Two circuits on the same inputs, with their identical structure shared. */
export interface Miter {
  readonly netlist: Netlist;
  /** One for each input of the comparison. */
  readonly inputs: readonly Signal[];
  /** One for each pair of outputs that did not come out as the same signal. */
  readonly differences: readonly Signal[];
}

export function miterOf(comparison: Comparison): Miter {
  const { netlists } = comparison;
  const { logic, top } = netlists[0];
  const builder = new ModuleBuilder('miter', top.at, logic);
  const hash = new StructuralHash(builder, logic.alphabet);
  const inputs = comparison.inputs.map(() => hash.input());

  const [first, second] = netlists.map((netlist, side) => {
    const { cells, pins } = netlist;
    const views = new Array<View | undefined>(netlist.alphabets.length).fill(undefined);
    const viewOf = (signal: Signal): View => views[signal] as View;
    const outputs = comparison.outputs.map(({ signals }) => signals[side]);
    for (const [i, { signals }] of comparison.inputs.entries())
      if (signals[side] !== undefined) views[signals[side]] = inputs[i];
    for (const cell of new Cones(netlist).of(outputs).gates) {
      views[pins.last(cell)] = hash.gate(
        cells.relation(cell) as Gate,
        Array.from(pins.at(cell).subarray(0, -1), viewOf),
      );
    }
    return outputs.map(viewOf);
  });

  const differs = Gate.tabulate('differs', logic.alphabet, pinNames(2), ([a, b]) => (a === b ? 0 : DIFFERENT));
  const differences = first.flatMap((view, i) => {
    const { node, map } = hash.gate(differs, [view, second[i]]);
    if (!map.values.includes(DIFFERENT)) return [];
    const difference = builder.wire();
    if (node === NO_NODE) builder.constant(DIFFERENT, difference, top.at);
    else
      builder.cell(
        Gate.tabulate('differs', logic.alphabet, pinNames(1), ([a]) => map.values[a]),
        [node, difference],
        top.at,
      );
    return difference;
  });
  return { netlist: flatten(builder.finish(), logic), inputs: inputs.map(({ node }) => node), differences };
}
