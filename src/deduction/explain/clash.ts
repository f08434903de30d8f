import { rethrowUnlessTimeout, TimeoutError } from '../../base/deadline.js';
import { minimalSubset } from '../../base/minimal-subset.js';
import { counted } from '../../base/words.js';
import type { Given } from '../../netlist/given.js';
import type { Sat } from '../../search/sat.js';
import { type Derivation, derive } from '../derive.js';
import type { Status } from '../level.js';
import type { Query } from '../query.js';
import type { Chain } from './chain.js';
import { type Conflict, Explainer } from './explainer.js';

/** Shrinks the given values to a set that conflicts at the derivation's level, and from which none can be dropped. */
export function explainConflict(
  { model, deadline }: Query,
  derivation: Derivation,
  openSat?: () => Sat,
): Chain & { status: Status; conflict: Conflict } {
  let smallest = derivation;
  let status: Status = 'conflict';
  const clashes = (givens: readonly Given[]): boolean => {
    deadline.check(() => narrowing(smallest.givens));
    const attempt = derive(model, derivation.level, givens, deadline);
    if (attempt.status === 'timeout') throw new TimeoutError();
    if (attempt.status === 'conflict') smallest = attempt;
    return attempt.status === 'conflict';
  };
  try {
    clashes(new Explainer(derivation, openSat).chainToConflict().givens);
    // Regions are found anew for each set, so fewer givens may now and then show more. Hence the loop.
    for (let size = Infinity; smallest.givens.length < size; ) {
      size = smallest.givens.length;
      minimalSubset(smallest.givens, clashes);
    }
  } catch (error) {
    rethrowUnlessTimeout(error);
    status = 'timeout';
  }
  const explainer = new Explainer(smallest, openSat);
  const chain = explainer.chainToConflict();
  return {
    ...chain,
    status: chain.isHurried ? 'timeout' : status,
    givens: smallest.givens,
    conflict: explainer.conflict(),
  };
}

export function narrowing(givens: readonly Given[]): string {
  return `looking for fewer than ${counted(givens.length, 'given value')}`;
}
