import { only } from '../../logic/domain.js';
import { graphOf, SOURCE } from '../../netlist/graph.js';
import type { Signal } from '../../netlist/module.js';
import { Names } from '../../netlist/naming/names.js';
import { type Netlist, portsOf } from '../../netlist/netlist.js';
import { type Assumption, assuming, assumingOf } from '../../source/assumption.js';
import { InputError } from '../../source/diagnostic.js';
import type { Comparison, ComparisonOutcome, Counterexample } from './comparison.js';
import { openedAt, withLoopsCut } from './loops.js';
import { both, type Pair, SIDES, type Sides } from './matching/pairing.js';
import { inputOf } from './matching/ports.js';
import { type Effort, prove } from './prove.js';
import { alwaysSettles, compareTables } from './tables.js';

export interface Decision extends ComparisonOutcome {
  readonly assumptions: readonly Assumption[];
}

/** Decides a comparison: by a proof where the circuits are functions, and by their tables where they are not. */
export async function decide(whole: Comparison, effort: Effort): Promise<Decision> {
  const { deadline } = effort;
  if (isOnlyConstraints(whole)) return { ...compareTables(whole, effort), assumptions: [] };
  if (meansStableStates(whole, effort))
    return { ...compareTables(whole, effort), assumptions: [assuming('loops are stable states')] };
  const { assumptions, ...cut } = deadline.prepare(() => withLoopsCut(whole, deadline));
  if (!isFunctional(whole)) return { ...compareTables(withoutLoops(cut), effort), assumptions };

  const undriven = deadline.prepare(() => namesakesAmong(freeSignals(cut, cut.outputs), cut));
  assumptions.push(
    ...assumingOf(
      'undriven nets alike',
      undriven.map(({ name }) => name),
    ),
  );
  const comparison = { ...cut, inputs: [...cut.inputs, ...undriven] };
  const { counterexample, ...proof } = await prove(
    deadline.prepare(() => withFreeInputs(comparison)),
    effort,
  );
  if (!counterexample) return { ...proof, assumptions };

  const values = counterexample.values.slice(0, comparison.inputs.length);
  if (values.length === counterexample.values.length) return { counterexample, assumptions };
  const differences = counterexample.differences.filter(({ name }) => {
    const outputs = comparison.outputs.filter((output) => output.name === name);
    return freeSignals(comparison, outputs).flat().length === 0;
  });
  if (differences.length > 0) return { counterexample: { values, differences }, assumptions };
  const outcome = compareChoices(withoutLoops(comparison), { ...counterexample, values }, effort);
  return { ...outcome, assumptions: [...assumptions, assuming('free values')] };
}

/** Where free signals make the only difference found, the other circuit may allow the same values by other choices. */
function compareChoices(
  comparison: Comparison,
  { values, differences }: Counterexample,
  effort: Effort,
): ComparisonOutcome {
  try {
    return compareTables(comparison, effort);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // The whole tables are too large, but a part of them may differ already.
    const { alphabet } = comparison.netlists[0].logic;
    const inputs = comparison.inputs.map((input, i) => ({
      ...input,
      domain: only(alphabet.values.indexOf(values[i].value)),
    }));
    const outputs = comparison.outputs.filter(({ name }) => name === differences[0].name);
    const outcome = compareTables({ ...comparison, inputs, outputs }, effort);
    if (!outcome.counterexample) throw error;
    return outcome;
  }
}

/** With no outputs to compute, or ports of no direction, a gate is a relation. A cycle of those holds no state. */
function isOnlyConstraints({ netlists, outputs }: Comparison): boolean {
  return outputs.length === 0 || netlists.some((netlist) => portsOf(netlist, 'none').length > 0);
}

/** Only a `.net` file says so of its loops. One that can oscillate has no stable state, and its rows would vanish. */
function meansStableStates(comparison: Comparison, effort: Effort): boolean {
  const { netlists } = comparison;
  const looped = SIDES.filter((side) => graphOf(netlists[side]).feedback.length > 0);
  if (looped.length === 0 || !netlists.every(({ top }) => top.isDeclarative)) return false;
  return looped.every((side) => alwaysSettles(comparison, side, opened(netlists[side]), effort));
}

/** Whether the sources decide all else, once the loops are cut. Relations, and signals of other domains, may not. */
function isFunctional({ netlists, inputs }: Comparison): boolean {
  return netlists.every((netlist, side) => {
    const sources = inputs.flatMap(({ signals }) => signals[side] ?? []);
    return (
      netlist.alphabets.every((alphabet) => alphabet === netlist.logic.alphabet) &&
      new Set(sources).size === sources.length &&
      graphOf(netlist).constraints.length === 0
    );
  });
}

/** The loops that are left reach nothing that is compared, and must not rule out any input. */
function withoutLoops(comparison: Comparison): Comparison {
  return { ...comparison, netlists: both((side) => opened(comparison.netlists[side])) };
}

function opened(netlist: Netlist): Netlist {
  const signals = graphOf(netlist).feedback.map((gate) => netlist.pins.last(gate));
  return signals.length > 0 ? openedAt(netlist, signals).netlist : netlist;
}

/** The sources of some outputs that are no inputs: undriven nets, and each `x` or `z` that the logic lacks. */
function freeSignals({ netlists, inputs }: Comparison, outputs: readonly Pair[]): Sides<Signal[]> {
  return both((side) => {
    const known = new Set(inputs.map(({ signals }) => signals[side]));
    const { sources } = graphOf(netlists[side]).cone(outputs.map(({ signals }) => signals[side]));
    return sources.filter((source) => !known.has(source));
  });
}

/** The free signals that have one name in both circuits. */
function namesakesAmong(free: Sides<readonly Signal[]>, { netlists, inputs }: Comparison): Pair[] {
  const taken = new Set(inputs.map(({ signals }) => signals[1]));
  return free[0].flatMap((signal): Pair | [] => {
    const name = Names.of(netlists[0]).given(signal);
    const partner = name === undefined ? undefined : Names.of(netlists[1]).find(name);
    if (name === undefined || partner === undefined || taken.has(partner)) return [];
    taken.add(partner);
    return graphOf(netlists[1]).drivers[partner] === SOURCE ? { name, signals: [signal, partner] } : [];
  });
}

/** A comparison in which each free signal is an input of its own circuit. */
function withFreeInputs(comparison: Comparison): Comparison {
  const free = freeSignals(comparison, comparison.outputs);
  const own = SIDES.flatMap((side) =>
    free[side].map((signal) => inputOf(side, { name: Names.of(comparison.netlists[side]).address(signal), signal })),
  );
  return { ...comparison, inputs: [...comparison.inputs, ...own] };
}
