import { rethrowUnlessTimeout, TimeoutError } from '../base/deadline.js';
import { minimalSubset } from '../base/minimal-subset.js';
import type { PropagationLevel } from '../compile/model.js';
import type { NamedSignal } from '../netlist/buses.js';
import type { Given } from '../netlist/given.js';
import { InputError } from '../source/diagnostic.js';
import { type Derivation, derive, type Status } from './derive.js';
import { type Chain, type Conflict, Explainer } from './explainer.js';
import type { Level, Query } from './query.js';

export interface Explanation extends Chain {
  readonly query: Query;
  readonly level: Level;
  readonly status: Status;
  /** The signals asked about, with the domains that they reached. None if there is a conflict. */
  readonly targets: readonly Given[];
  /** Where the conflict arose. Then `givens` is a minimal set of the given values that clash. */
  readonly conflict?: Conflict;
}

/** Why some signals have their domains or, if the given values conflict, why they do. */
export async function explain(query: Query, signals: readonly NamedSignal[], level: Level): Promise<Explanation> {
  const derivation = derive(query.model, level as PropagationLevel, query.givens, query.deadline);
  if (derivation.status === 'conflict') return { query, level, targets: [], ...explainConflict(query, derivation) };
  if (signals.length === 0) {
    if (derivation.status === 'timeout') throw new TimeoutError();
    throw new InputError({
      message: `${level} finds no conflict to explain`,
      hint: 'name a signal, as in: explain adder.net o1',
    });
  }
  const targets = signals.map((named) => ({ ...named, domain: derivation.engine.domains[named.signal] }));
  const chain = new Explainer(derivation).chainTo(signals.map(({ signal }) => signal));
  return { query, level, status: derivation.status, targets, ...chain };
}

/** Shrinks the given values to a set that conflicts at the derivation's level, and none of whose subsets does. */
export function explainConflict(
  { model, deadline }: Query,
  derivation: Derivation,
): Chain & { status: Status; conflict: Conflict } {
  let smallest = derivation;
  let status: Status = 'conflict';
  const clashes = (givens: readonly Given[]): boolean => {
    deadline.check(() => `narrowing the clash down from ${smallest.givens.length} given values`);
    const attempt = derive(model, derivation.level, givens, deadline);
    if (attempt.status === 'timeout') throw new TimeoutError();
    if (attempt.status === 'conflict') smallest = attempt;
    return attempt.status === 'conflict';
  };
  try {
    clashes(new Explainer(derivation).chainToConflict().givens);
    // Regions are found anew for each set, so fewer givens may now and then show more. Hence the loop.
    for (let size = Infinity; smallest.givens.length < size; ) {
      size = smallest.givens.length;
      minimalSubset(smallest.givens, clashes);
    }
  } catch (error) {
    rethrowUnlessTimeout(error);
    status = 'timeout';
  }
  const explainer = new Explainer(smallest);
  return { status, givens: smallest.givens, steps: explainer.chainToConflict().steps, conflict: explainer.conflict() };
}
