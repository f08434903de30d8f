import { rethrowUnlessTimeout } from '../../base/deadline.js';
import { quoted } from '../../base/words.js';
import { Model } from '../../compile/model.js';
import { type Domain, firstValue, only, type Value } from '../../logic/domain.js';
import { dataflowOf } from '../../netlist/dataflow.js';
import { type Given, intersectGivens } from '../../netlist/given.js';
import type { Port, Signal } from '../../netlist/module.js';
import { type Netlist, portsOf } from '../../netlist/netlist.js';
import { Backbone } from '../../search/backbone.js';
import { evaluate } from '../../simulation/evaluate.js';
import { InputError } from '../../source/diagnostic.js';
import { derive, type Status } from '../derive.js';
import type { Query } from '../query.js';
import { withSolution } from '../search.js';
import { tableOver } from '../table.js';
import { type Matching, matchPorts, type Pair, type Sides } from './match-ports.js';
import { DIFFERENT, miterOf } from './miter.js';

export interface Counterexample {
  /** Values of the inputs or, where tables are compared, of all the ports. */
  readonly values: readonly { readonly pair: Pair; readonly value: Value }[];
  /** The outputs on which the circuits then differ. */
  readonly differences: readonly { readonly pair: Pair; readonly values: Sides<Value> }[];
  /** Where tables are compared: which circuit has this row. */
  readonly onlyIn?: 0 | 1;
}

interface Finding {
  /** A conflict is among the given values, which then allow no input to compare on. */
  readonly status: Status;
  /** None, with status `ok`, means that the circuits are equivalent. */
  readonly counterexample?: Counterexample;
  /** How many outputs were equal by structure alone. Not known where tables are compared. */
  readonly identical?: number;
}

export interface Equivalence extends Finding {
  readonly netlists: Sides<Netlist>;
  readonly matching: Matching;
  readonly givens: readonly Given[];
}

/** Whether the query's circuit and another agree on every input that the given values allow. */
export async function equiv(query: Query, other: Netlist, byPosition = false): Promise<Equivalence> {
  const netlists = [query.model.netlist, other] as const;
  const matching = matchPorts(netlists, byPosition);
  const inputs = new Map(matching.inputs.map(({ signals }, i) => [signals[0], i]));
  const givensOn = (signalOf: (input: number) => Signal): Given[] =>
    query.givens.map((given) => {
      const input = inputs.get(given.signal);
      if (input !== undefined) return { ...given, signal: signalOf(input) };
      const hint = 'give only inputs and flip-flops that both circuits have';
      throw new InputError({ message: `equiv cannot take a value for ${quoted(given.name)}`, hint });
    });
  const isUniform = netlists.every(({ alphabets, logic }) =>
    alphabets.every((alphabet) => alphabet === logic.alphabet),
  );
  const question = { netlists, matching, givens: query.givens };
  const compare = matching.isFunctional && isUniform ? compareFunctions : compareTables;
  if ([...intersectGivens(query.givens).values()].some(({ domain }) => domain === 0)) {
    return { ...question, status: 'conflict' };
  }
  try {
    return { ...question, ...(await compare({ query, netlists, matching, givensOn })) };
  } catch (error) {
    rethrowUnlessTimeout(error);
    return { ...question, status: 'timeout' };
  }
}

interface Comparison {
  readonly query: Query;
  readonly netlists: Sides<Netlist>;
  readonly matching: Matching;
  /** The given values, moved to the signal that stands for each matched input. */
  givensOn(signalOf: (input: number) => Signal): Given[];
}

async function compareFunctions({ query, netlists, matching, givensOn }: Comparison): Promise<Finding> {
  const { netlist, inputs, differences } = miterOf(netlists, matching);
  const givens = givensOn((input) => inputs[input]);
  const identical = matching.outputs.length - differences.length;
  if (differences.length === 0) return { status: 'ok', identical };

  let found: Value[] | undefined;
  const keep = (sourceValue: (source: Signal) => Domain): true => {
    found = inputs.map((input) => firstValue(sourceValue(input)));
    return true;
  };
  await withSolution(query, derive(new Model(netlist), 'basic', givens), async (problem) => {
    const isCertain = differences.some((signal) => problem.engine.domains[signal] === only(DIFFERENT));
    if (isCertain) return keep((source) => problem.solution[source]);
    const listener = ({ value }: { value: Value }, sourceValue: (source: Signal) => Domain): boolean =>
      value === DIFFERENT && keep(sourceValue);
    return new Backbone(problem, differences, { listener, sweep: true }).run();
  });
  return { status: 'ok', identical, counterexample: found && simulated(netlists, matching, found) };
}

/** Runs both circuits as they were read, so that what is reported does not rest on the miter. */
function simulated(netlists: Sides<Netlist>, { inputs, outputs }: Matching, pattern: readonly Value[]): Counterexample {
  const [first, second] = netlists.map((netlist, side) => {
    const values = new Uint8Array(netlist.alphabets.length);
    for (const [i, { signals }] of inputs.entries()) values[signals[side]] = pattern[i];
    evaluate(netlist, dataflowOf(netlist).order, values);
    return values;
  });
  const results = outputs.map((pair) => ({ pair, values: [first[pair.signals[0]], second[pair.signals[1]]] as const }));
  return {
    values: inputs.map((pair, i) => ({ pair, value: pattern[i] })),
    differences: results.filter(({ values }) => values[0] !== values[1]),
  };
}

/** Circuits that are not functions are equivalent when their ports can take the same tuples of values. */
async function compareTables({ query, netlists, matching, givensOn }: Comparison): Promise<Finding> {
  const pairs = [...matching.inputs, ...matching.outputs];
  const tables = netlists.map((netlist, side) => {
    const inputs = new Set(portsOf(netlist, 'in').map(({ signal }) => signal));
    const ports = pairs.map(({ name, signals }, i): Port => {
      const isInput = i < matching.inputs.length && inputs.has(signals[side]);
      return { name, signal: signals[side], direction: isInput ? 'in' : 'none' };
    });
    const givens = givensOn((input) => matching.inputs[input].signals[side]);
    try {
      return new Map(Array.from(tableOver(netlist, ports, { ...query, givens }).rows(), (row) => [row.join(), row]));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const [{ message, hint }] = error.faults;
      throw new InputError({
        message: `circuits with loops, relations or free signals are compared by their tables, and ${message}`,
        hint: `${hint}; an x or a z is a free signal in a logic that lacks it, but not with --logic verilog`,
      });
    }
  });
  for (const onlyIn of [0, 1] as const) {
    for (const [key, row] of tables[onlyIn]) {
      if (tables[1 - onlyIn].has(key)) continue;
      return {
        status: 'ok',
        counterexample: { onlyIn, differences: [], values: pairs.map((pair, i) => ({ pair, value: row[i] })) },
      };
    }
  }
  return { status: 'ok' };
}
