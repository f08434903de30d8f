import type { Domain } from '../../logic/domain.js';
import type { Signal } from '../../netlist/module.js';
import type { Scope } from '../../netlist/netlist.js';
import type { Rule } from '../../rules/rule.js';
import type { RowOracle } from '../../rules/weakest-premise.js';

/** Some values of a signal. */
export interface Literal {
  readonly signal: Signal;
  readonly domain: Domain;
}

/** Whose rule a step is: a gate's or a declared relation's, an instance's, a discovered region's, or at `exact` a search's. */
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

/** The relation behind a reason on the trail, over the circuit's own signals. */
export interface Cause extends RowOracle {
  readonly signals: readonly Signal[];
  /** The rules in force, where those are not all the valid ones. */
  readonly rules?: readonly Rule[];
  /** Who is to be named for a rule, given as the domains within which it says that there is no row. */
  origin(nogood: readonly Domain[]): RuleOrigin;
}

export function isSameOrigin(a: RuleOrigin, b: RuleOrigin): boolean {
  if (a.kind === 'cell') return b.kind === 'cell' && a.cell === b.cell;
  if (a.kind === 'compound') return b.kind === 'compound' && a.scope === b.scope;
  return a.kind === 'region' && b.kind === 'region' && a.cells.join() === b.cells.join();
}
