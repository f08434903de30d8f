import { memoised, remember } from '../../base/caches.js';
import type { Signal } from '../../netlist/module.js';
import { baseOf, type Netlist, portSignals, type Scope } from '../../netlist/netlist.js';
import { libraryCellOf } from '../../netlist/origin.js';
import { cycleOf, isUnrolled } from '../../netlist/timeline.js';

/**
 * Groups cells into gates as the user counts them: the cells of one library cell in one cycle are one gate. The gates
 * come in the order of their last cells.
 */
export function gatesOf(netlist: Netlist, cells: readonly number[]): number[][] {
  const gates: number[][] = [];
  const opened = new Map<Scope, Map<number | undefined, number[]>>();
  const open = (): number[] => gates[gates.push([]) - 1];
  for (const cell of cells.toReversed()) {
    const scope = libraryCellOf(netlist.scopes[netlist.cellScopes[cell]]);
    const cycles = scope && remember(opened, scope, () => new Map());
    (cycles ? remember(cycles, cycleOfCell(netlist, cell), open) : open()).unshift(cell);
  }
  return gates.reverse();
}

export function cycleOfCell(netlist: Netlist, cell: number): number | undefined {
  return isUnrolled(netlist) ? cycleOf(netlist.time.cellMoments[cell]) : undefined;
}

/** The signals that lie within a library cell, and are neither a pin of it nor the state that it holds. */
export const innerSignalsOf = memoised((netlist: Netlist): ReadonlySet<Signal> => {
  const inner = new Set<Signal>();
  if (isUnrolled(netlist)) {
    const inBase = innerSignalsOf(netlist.base);
    if (inBase.size > 0)
      netlist.time.baseSignals.forEach((base, signal) => void (inBase.has(base) && inner.add(signal)));
    return inner;
  }
  for (const scope of netlist.scopes) {
    if (!libraryCellOf(scope)) continue;
    const ports = portSignals(scope);
    for (const signal of scope.signals) if (!ports.includes(signal)) inner.add(signal);
  }
  for (const { q } of baseOf(netlist).registers) inner.delete(q);
  return inner;
});
