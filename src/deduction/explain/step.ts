import type { Domain } from '../../logic/domain.js';
import type { Signal } from '../../netlist/module.js';
import type { Scope } from '../../netlist/netlist.js';

/** Some values of a signal. */
export interface Literal {
  readonly signal: Signal;
  readonly domain: Domain;
}

/** What a rule belongs to: a gate or a declared relation, an instance, a discovered region, or an `exact` search. */
export type RuleOrigin =
  | { readonly kind: 'cell'; readonly cell: number }
  | { readonly kind: 'compound'; readonly scope: Scope }
  // The rule of a region with very many gates is valid, but may have been too costly to make minimal.
  | { readonly kind: 'region'; readonly cells: readonly number[]; readonly isMinimal: boolean }
  // The gates that force what only a search found. They are a minimal set unless time ran out.
  | { readonly kind: 'search'; readonly cells: readonly number[]; readonly isMinimal: boolean };

/** One firing of a rule: since each signal of `premise` lies within its domain, the `removals` are impossible. */
export interface Step {
  readonly origin: RuleOrigin;
  readonly premise: readonly Literal[];
  readonly removals: readonly Literal[];
}

export function isSameOrigin(a: RuleOrigin, b: RuleOrigin): boolean {
  if (a.kind === 'cell') return b.kind === 'cell' && a.cell === b.cell;
  if (a.kind === 'compound') return b.kind === 'compound' && a.scope === b.scope;
  return a.kind === 'region' && b.kind === 'region' && a.cells.join() === b.cells.join();
}
