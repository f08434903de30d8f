import type { Domain } from '../logic/domain.js';
import type { Signal } from '../netlist/module.js';
import type { Scope } from '../netlist/netlist.js';

/** Some values of a signal. */
export interface Literal {
  readonly signal: Signal;
  readonly domain: Domain;
}

/** Whose rule a step is: a gate's or a declared relation's, an instance's, or a discovered region's. */
export type Origin =
  | { readonly kind: 'cell'; readonly cell: number }
  | { readonly kind: 'compound'; readonly scope: Scope }
  | { readonly kind: 'region'; readonly cells: readonly number[] };

/** One firing of a rule: since each signal of `premise` lies within its domain, the `removals` are impossible. */
export interface Step {
  readonly origin: Origin;
  readonly premise: readonly Literal[];
  readonly removals: readonly Literal[];
}

export function isSameOrigin(a: Origin, b: Origin): boolean {
  if (a.kind === 'cell') return b.kind === 'cell' && a.cell === b.cell;
  if (a.kind === 'compound') return b.kind === 'compound' && a.scope === b.scope;
  return b.kind === 'region' && a.cells.join() === b.cells.join();
}
