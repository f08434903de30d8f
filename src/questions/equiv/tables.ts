import { tableOver } from '../../deduction/table.js';
import type { Given } from '../../netlist/given.js';
import type { Port } from '../../netlist/module.js';
import { type Netlist, portsOf } from '../../netlist/netlist.js';
import { InputError } from '../../source/diagnostic.js';
import { option, phrase } from '../../source/message.js';
import type { ComparedInput, Comparison, ComparisonOutcome } from './comparison.js';
import { both, type Pair, SIDES } from './matching/pairing.js';
import type { Effort } from './prove.js';

/** Circuits that are not functions are equivalent when what they share can take the same tuples of values. */
export function compareTables(comparison: Comparison, effort: Effort): ComparisonOutcome {
  const { netlists, inputs, outputs } = comparison;
  const pairs = [...inputs.filter(isShared), ...outputs];
  const tables = both(
    (side) => new Map(Array.from(rowsOf(comparison, side, pairs, effort), (row) => [row.join(), row])),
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

/** Whether a circuit's loops have a stable state for every input that the rest of it, `opened`, allows. */
export function alwaysSettles(comparison: Comparison, side: 0 | 1, opened: Netlist, effort: Effort): boolean {
  const countIn = (netlist: Netlist): number => {
    const inputs = comparison.inputs.flatMap(({ name, signals }) => {
      const signal = signals[side];
      return signal === undefined ? [] : { name, signals: both(() => signal) };
    });
    return [...rowsOf({ ...comparison, netlists: both(() => netlist) }, side, inputs, effort)].length;
  };
  return countIn(comparison.netlists[side]) === countIn(opened);
}

function isShared(input: ComparedInput): input is ComparedInput & Pair {
  return !input.signals.includes(undefined);
}

function rowsOf(
  { netlists, inputs }: Comparison,
  side: 0 | 1,
  pairs: readonly Pair[],
  effort: Effort,
): Iterable<Uint8Array> {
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
    return tableOver(netlist, ports, { ...effort, givens }).rows();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const [{ message, hint }] = error.diagnostics;
    throw new InputError({
      message: phrase`circuits with loops, relations or free signals are compared by their tables, and ${message}`,
      hint: phrase`${hint ?? ''}; an x or a z is a free signal in a logic that lacks it, but not with ${option('logic', 'verilog')}`,
    });
  }
}
