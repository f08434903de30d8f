import type { Deadline } from '../../base/deadline.js';
import { tableOver } from '../../deduction/table.js';
import { only } from '../../logic/domain.js';
import type { Given } from '../../netlist/given.js';
import { graphOf, SOURCE } from '../../netlist/graph.js';
import type { Port, Signal } from '../../netlist/module.js';
import { Names } from '../../netlist/naming/names.js';
import { type Netlist, portsOf } from '../../netlist/netlist.js';
import { type Assumption, assuming, assumingOf } from '../../source/assumption.js';
import { InputError } from '../../source/diagnostic.js';
import { option, phrase } from '../../source/message.js';
import type { ComparedInput, Comparison, ComparisonOutcome, Counterexample } from './comparison.js';
import { openedAt, withLoopsCut } from './loops.js';
import { both, type Pair, SIDES, type Sides } from './matching/pairing.js';
import { inputOf } from './matching/ports.js';
import { prove } from './prove.js';

export interface Decision extends ComparisonOutcome {
  readonly assumptions: readonly Assumption[];
}

/** Decides a comparison: by a proof where the circuits are functions, and by their tables where they are not. */
export async function decide(whole: Comparison, deadline: Deadline): Promise<Decision> {
  if (isOnlyConstraints(whole)) return { ...compareTables(whole, deadline), assumptions: [] };
  if (meansStableStates(whole, deadline))
    return { ...compareTables(whole, deadline), assumptions: [assuming('loops are stable states')] };
  const { assumptions, ...cut } = deadline.prepare(() => withLoopsCut(whole, deadline));
  if (!isFunctional(whole)) return { ...compareTables(withoutLoops(cut), deadline), assumptions };

  const undriven = deadline.prepare(() => pairedByName(freeSignals(cut, cut.outputs), cut));
  const undrivenNames = undriven.map(({ name }) => name);
  assumptions.push(...assumingOf('undriven nets alike', undrivenNames));
  const comparison = { ...cut, inputs: [...cut.inputs, ...undriven] };
  const complete = deadline.prepare(() => withFreeInputs(comparison));
  const { counterexample, ...proof } = await prove(complete, deadline);
  if (!counterexample) return { ...proof, assumptions };

  const values = counterexample.values.slice(0, comparison.inputs.length);
  if (values.length === counterexample.values.length) return { counterexample, assumptions };
  const differences = counterexample.differences.filter(({ name }) => {
    const outputs = comparison.outputs.filter((output) => output.name === name);
    return freeSignals(comparison, outputs).flat().length === 0;
  });
  const isProved = differences.some(({ name }) => comparison.outputs.some((one) => one.name === name && !one.explains));
  if (isProved) return { counterexample: { values, differences }, assumptions };
  const outcome = compareChoices(withoutLoops(comparison), { ...counterexample, values }, deadline);
  return { ...outcome, assumptions: [...assumptions, assuming('free values')] };
}

/** Where free signals make the only difference found, the other circuit may allow the same values by other choices. */
function compareChoices(comparison: Comparison, found: Counterexample, deadline: Deadline): ComparisonOutcome {
  const { values, differences } = found;
  try {
    return compareTables(comparison, deadline);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // The whole tables are too large, but they may differ already on the counterexample's inputs.
    const { alphabet } = comparison.netlists[0].logic;
    const inputs = comparison.inputs.map((input, i) => ({
      ...input,
      domain: only(alphabet.values.indexOf(values[i].value)),
    }));
    const outputs = comparison.outputs.filter(({ name }) => differences.some((one) => one.name === name));
    const outcome = compareTables({ ...comparison, inputs, outputs }, deadline);
    if (!outcome.counterexample) throw error;
    return outcome;
  }
}

/** With no outputs to compute, or ports of no direction, a gate is a relation. A cycle of those holds no state. */
function isOnlyConstraints({ netlists, outputs }: Comparison): boolean {
  return outputs.length === 0 || netlists.some((netlist) => portsOf(netlist, 'none').length > 0);
}

/** Whether loops are compared by their stable states: only in `.net` files, and only if every input has one. */
function meansStableStates(comparison: Comparison, deadline: Deadline): boolean {
  const { netlists } = comparison;
  const looped = SIDES.filter((side) => graphOf(netlists[side]).feedback.length > 0);
  if (looped.length === 0 || !netlists.every(({ top }) => top.isDeclarative)) return false;
  return looped.every((side) => alwaysSettles(comparison, side, opened(netlists[side]), deadline));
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
function pairedByName(free: Sides<readonly Signal[]>, { netlists, inputs }: Comparison): Pair[] {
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

/** Circuits that are not functions are equivalent when what they share can take the same tuples of values. */
function compareTables(comparison: Comparison, deadline: Deadline): ComparisonOutcome {
  const { netlists, inputs, outputs } = comparison;
  const pairs = [...inputs.filter(isShared), ...outputs.filter(({ explains }) => explains === undefined)];
  const tables = both(
    (side) => new Map(Array.from(rowsOf(comparison, side, pairs, deadline), (row) => [row.join(), row])),
  );
  for (const onlyIn of SIDES) {
    for (const [key, row] of tables[onlyIn]) {
      if (tables[1 - onlyIn].has(key)) continue;
      const values = pairs.map(({ name, signals }, i) => ({
        name,
        value: netlists[0].alphabets[signals[0]].values[row[i]],
      }));
      return { counterexample: { onlyIn, values, differences: [] } };
    }
  }
  return {};
}

/** Whether a circuit's loops have a stable state for every input that the circuit allows with its loops `opened`. */
function alwaysSettles(comparison: Comparison, side: 0 | 1, opened: Netlist, deadline: Deadline): boolean {
  const countIn = (netlist: Netlist): number => {
    const inputs = comparison.inputs.flatMap(({ name, signals }) => {
      const signal = signals[side];
      return signal === undefined ? [] : { name, signals: both(() => signal) };
    });
    return [...rowsOf({ ...comparison, netlists: both(() => netlist) }, side, inputs, deadline)].length;
  };
  return countIn(comparison.netlists[side]) === countIn(opened);
}

function isShared(input: ComparedInput): input is ComparedInput & Pair {
  return !input.signals.includes(undefined);
}

function rowsOf(comparison: Comparison, side: 0 | 1, pairs: readonly Pair[], deadline: Deadline): Iterable<Uint8Array> {
  const { netlists, inputs } = comparison;
  const netlist = netlists[side];
  const free = new Set([...portsOf(netlist, 'in').map(({ signal }) => signal), ...netlist.registers.map(({ q }) => q)]);
  const ports = pairs.map(({ name, signals }): Port => {
    return { name, signal: signals[side], direction: free.delete(signals[side]) ? 'in' : 'none' };
  });
  const givens = inputs.flatMap(({ name, signals, domain }): Given | [] => {
    const signal = signals[side];
    return domain === undefined || signal === undefined ? [] : { name, signal, domain };
  });
  try {
    return tableOver(netlist, ports, { deadline, givens }).rows();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const [{ message, hint }] = error.diagnostics;
    throw new InputError({
      message: phrase`circuits with loops, relations or free signals are compared by their tables, and ${message}`,
      hint: phrase`${hint ?? ''}; an x or a z is a free signal in a logic that lacks it, but not with ${option('logic', 'verilog')}`,
    });
  }
}
