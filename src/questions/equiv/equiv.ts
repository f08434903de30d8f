// Equivalence checking, in three steps:
// 1. Pair the ports, registers and black boxes (matching/). That gives a combinational `Comparison`: shared inputs,
//    and pairs of signals that must be equal. With `cycles`, both circuits are unrolled and registers need no pairs.
// 2. Cut the loops of gates (loops.ts), and choose a method (decide.ts).
// 3. Prove a miter by SAT sweeping (prove.ts, sweep/) or, if the circuits are not functions, compare their tables.

import { type Deadline, rethrowUnlessTimeout } from '../../base/deadline.js';
import { quoted } from '../../base/words.js';
import type { Status } from '../../deduction/level.js';
import { assumptionsOf } from '../../netlist/black-boxes.js';
import type { Given } from '../../netlist/given.js';
import { graphOf } from '../../netlist/graph.js';
import { Names } from '../../netlist/naming/names.js';
import { baseOf, type Netlist, portsOf } from '../../netlist/netlist.js';
import { isUnrolled } from '../../netlist/timeline.js';
import { asHeld } from '../../netlist/views/cut.js';
import { InputError } from '../../source/diagnostic.js';
import { option, phrase } from '../../source/message.js';
import type { Comparison } from './comparison.js';
import { type Decision, decide } from './decide.js';
import { compareBoxes } from './matching/boxes.js';
import { matchCycles } from './matching/cycles.js';
import {
  both,
  fileOf,
  isUneven,
  pairByName,
  pairByPosition,
  SIDES,
  type Sides,
  unmatched,
} from './matching/pairing.js';
import { matchPorts, type PortMatching, type PortOptions } from './matching/ports.js';
import { compareRegisters, type LatchResets, namedRegisters, type RegisterObligations } from './matching/registers.js';
import { prove } from './prove.js';

interface EquivQuery {
  readonly deadline: Deadline;
  /** Both at one instant, or both unrolled. */
  readonly netlists: Sides<Netlist>;
  readonly givens: Sides<readonly Given[]>;
  readonly byPosition: boolean;
}

export interface Equivalence extends Decision {
  readonly query: EquivQuery;
  /** A conflict is among the given values, which then allow no input. With `ok` and no counterexample, it is proved. */
  readonly status: Status;
  readonly matching: Matching;
}

/** Whether two circuits agree on every input that the given values allow. */
export async function compareCircuits(query: EquivQuery): Promise<Equivalence> {
  const result = await compareMatched(
    query,
    query.deadline.prepare(() => match(query)),
  );
  if (!result.counterexample || !result.matching.hasLatchResets) return result;
  // One latch may do with its gate what its partner does with a reset. A proof in either reading is a proof.
  try {
    const other = await compareMatched(
      query,
      query.deadline.prepare(() => match(query, 'as gates')),
    );
    return other.status === 'ok' && !other.counterexample ? other : result;
  } catch (error) {
    rethrowUnlessTimeout(error);
    return result;
  }
}

async function compareMatched(query: EquivQuery, matching: Matching): Promise<Equivalence> {
  checkNotEmpty(matching);
  const assumptions = [...query.netlists.flatMap(assumptionsOf), ...matching.assumptions];
  const result = { query, matching, assumptions };
  if (matching.inputs.some(({ domain }) => domain === 0)) return { ...result, status: 'conflict' };
  const { differences = [] } = matching;
  if (differences.length > 0) return { ...result, status: 'ok', counterexample: { values: [], differences } };
  try {
    const decision = (await clocksDiffer(matching, query.deadline)) ?? (await decide(matching, query.deadline));
    return { ...result, ...decision, status: 'ok', assumptions: [...assumptions, ...decision.assumptions] };
  } catch (error) {
    rethrowUnlessTimeout(error);
    return { ...result, status: 'timeout' };
  }
}

function match(query: EquivQuery, latchResets: LatchResets = 'at once'): Matching {
  const [first, second] = query.netlists;
  const box = query.netlists.find(({ top }) => top.blackBox)?.top;
  if (box) {
    const message = `${quoted(box.name)} has only ports, so there is nothing to compare`;
    throw new InputError({ message, at: box.at, hint: phrase`name a module with a body, with ${option('top')}` });
  }
  if (isUnrolled(first) && isUnrolled(second)) return matchCycles([first, second], query);
  return matchInstant([baseOf(first), baseOf(second)], query, latchResets);
}

/** Flip-flops whose partners have an implicit clock must all share one edge, so their clocks are compared. */
async function clocksDiffer(matching: Matching, deadline: Deadline): Promise<Decision | undefined> {
  const { netlists, inputs, sharedClocks = [[], []] } = matching;
  for (const side of SIDES.filter((each) => sharedClocks[each].length > 1)) {
    const netlist = netlists[side];
    const known = new Map(inputs.map((input) => [input.signals[side], input]));
    const { sources } = graphOf(netlist).cone(sharedClocks[side].flatMap(({ signals }) => signals));
    const shared = sources.map((source) => ({
      name: Names.of(netlist).address(source),
      ...known.get(source),
      signals: both(() => source),
    }));
    const clocks: Comparison = { netlists: [netlist, netlist], inputs: shared, outputs: sharedClocks[side] };
    const { counterexample } = await prove(clocks, deadline);
    if (counterexample) return { counterexample, assumptions: [] };
  }
  return undefined;
}

/** A circuit with no outputs may still constrain its ports. */
function checkNotEmpty({ netlists, outputs, inputs, differences = [] }: Matching): void {
  const constrains = (netlist: Netlist): boolean =>
    portsOf(netlist, 'none').length > 0 || (!!netlist.top.isDeclarative && graphOf(netlist).checks.length > 0);
  if (outputs.length + differences.length > 0 || (inputs.length > 0 && netlists.some(constrains))) return;
  const message = `there is nothing to compare: ${netlists.map(fileOf).join(' and ')} have no outputs`;
  const hint = phrase`name another circuit with ${option('top')}, and check that the files are whole`;
  throw new InputError({ message, at: netlists[0].top.at, hint });
}

type Matching = PortMatching & Partial<Pick<RegisterObligations, 'differences' | 'sharedClocks' | 'hasLatchResets'>>;

/** Two circuits at one instant. If their registers and black boxes pair up and agree then, they agree for ever. */
function matchInstant(bases: Sides<Netlist>, options: PortOptions, latchResets: LatchResets): Matching {
  const doubt = bases.flatMap(({ registers }) => registers).find((register) => register.doubt)?.doubt;
  if (doubt) throw new InputError(doubt);
  const { pairs, unpaired } = (options.byPosition ? pairByPosition : pairByName)(
    both((side) => namedRegisters(bases[side])),
  );
  const { netlists, differences, sharedClocks, hasLatchResets, ...registers } = compareRegisters(
    bases,
    pairs,
    latchResets,
  );
  const boxes = compareBoxes(bases);
  const inner = {
    inputs: [...registers.inputs, ...boxes.inputs],
    outputs: [...registers.outputs, ...boxes.outputs],
    assumptions: [...registers.assumptions, ...boxes.assumptions],
    errors: unmatched(unpaired, ['flip-flop', 'flip-flops'], bases),
    isUneven: isUneven(unpaired),
    unpairedNextStates: both((side) => unpaired[side].map(({ d }) => d)),
  };
  const givens = both((side) => asHeld(options.givens[side], bases[side], netlists[side]));
  return { ...matchPorts(netlists, inner, { ...options, givens }), differences, sharedClocks, hasLatchResets };
}
