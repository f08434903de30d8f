import { minimalSubset } from '../base/minimal-subset.js';
import { type Domain, isOpen, only, valuesOf } from '../logic/domain.js';
import { ANY, type RuleKind } from './rule.js';

/** A relation that can be asked about its rows, whether or not they are listed. */
export interface RowOracle {
  /** Whether some row lies within these domains, one a column. */
  hasRow(domains: readonly Domain[]): boolean;
  /** The values that a premise may usefully allow in a column. */
  support(column: number): Domain;
  /** Whether its budget is spent, after which `hasRow` is always true. */
  isSpent?(): boolean;
}

/**
 * The minimal rule behind one deduction, found without listing any others. `known` holds the domains from which
 * `column` lost `removed`; the columns in `expendable` are dropped from the premise in that order, if they can be.
 */
export function weakestPremise(
  oracle: RowOracle,
  kind: RuleKind,
  known: readonly Domain[],
  expendable: readonly number[],
  conclusion: { readonly column: number; readonly removed: Domain },
): Domain[] {
  const isValid = (premise: readonly Domain[]): boolean =>
    !oracle.hasRow(premise.with(conclusion.column, conclusion.removed));

  const usable = expendable.filter((column) => column !== conclusion.column && canBePremise(kind, known[column]));
  const named = minimalSubset(usable, (columns) => !oracle.isSpent?.() && isValid(premiseOn(known, columns)));
  const premise = premiseOn(known, named);
  if (kind === 'equality') return premise;
  for (const column of named) {
    const absent = valuesOf(oracle.support(column) & ~premise[column]);
    // Allowing the only absent value would drop the column, which has just been tried.
    for (const value of absent.length > 1 && !oracle.isSpent?.() ? absent : []) {
      if (isValid(premise.with(column, premise[column] | only(value)))) premise[column] |= only(value);
    }
  }
  return premise;
}

/** The premise that names only these columns, each with its `known` domain. */
export function premiseOn(known: readonly Domain[], columns: readonly number[]): Domain[] {
  const premise = known.map(() => ANY);
  for (const column of columns) premise[column] = known[column];
  return premise;
}

export function canBePremise(kind: RuleKind, domain: Domain): boolean {
  return kind === 'inclusion' || !isOpen(domain);
}
