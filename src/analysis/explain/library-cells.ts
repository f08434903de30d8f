import { remember } from '../../base/remember.js';
import type { Signal } from '../../netlist/module.js';
import { type Netlist, portSignals, type Scope } from '../../netlist/netlist.js';
import { libraryCellOf } from '../../netlist/origin.js';

/** Some cells as the user counts gates: those of one library cell go together. Each gate stands where its last cell did. */
export function gatesOf({ scopes, cellScopes }: Netlist, cells: readonly number[]): number[][] {
  const gates = new Map<Scope | number, number[]>();
  for (const cell of cells.toReversed())
    remember(gates, libraryCellOf(scopes[cellScopes[cell]]) ?? cell, () => []).unshift(cell);
  return [...gates.values()].reverse();
}

const innerSignals = new WeakMap<Netlist, ReadonlySet<Signal>>();

/** The signals that lie within a library cell, and are none of its pins. */
export function innerSignalsOf(netlist: Netlist): ReadonlySet<Signal> {
  return remember(innerSignals, netlist, () => {
    const inner = new Set<Signal>();
    for (const scope of netlist.scopes) {
      if (!libraryCellOf(scope)) continue;
      const ports = portSignals(scope);
      for (const signal of scope.signals) if (!ports.includes(signal)) inner.add(signal);
    }
    return inner;
  });
}
