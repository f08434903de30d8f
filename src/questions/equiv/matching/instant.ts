import type { Netlist } from '../../../netlist/netlist.js';
import { asHeld } from '../../../netlist/views/cut.js';
import { InputError } from '../../../source/diagnostic.js';
import { compareBoxes } from './boxes.js';
import { both, isUneven, pairByName, pairByPosition, type Sides, unmatched } from './pairing.js';
import { matchPorts, type PortMatching, type PortOptions } from './ports.js';
import { compareRegisters, namedRegisters, type RegisterObligations } from './registers.js';

export type Matching = PortMatching & Partial<Pick<RegisterObligations, 'differences' | 'sharedClocks'>>;

/** Two circuits at one instant. If their registers and black boxes pair up and agree then, they agree for ever. */
export function matchInstant(bases: Sides<Netlist>, options: PortOptions): Matching {
  const doubt = bases.flatMap(({ registers }) => registers).find((register) => register.doubt)?.doubt;
  if (doubt) throw new InputError(doubt);
  const { pairs, lone } = (options.byPosition ? pairByPosition : pairByName)(
    both((side) => namedRegisters(bases[side])),
  );
  const { netlists, differences, sharedClocks, ...registers } = compareRegisters(bases, pairs);
  const boxes = compareBoxes(bases);
  const inside = {
    inputs: [...registers.inputs, ...boxes.inputs],
    outputs: [...registers.outputs, ...boxes.outputs],
    assumptions: [...registers.assumptions, ...boxes.assumptions],
    faults: unmatched(lone, ['flip-flop', 'flip-flops'], bases),
    isUneven: isUneven(lone),
    roots: both((side) => lone[side].map(({ d }) => d)),
  };
  const givens = both((side) => asHeld(options.givens[side], bases[side], netlists[side]));
  return { ...matchPorts(netlists, inside, { ...options, givens }), differences, sharedClocks };
}
