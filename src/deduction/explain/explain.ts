import { rethrowUnlessTimeout, TimeoutError } from '../../base/deadline.js';
import { minimalSubset } from '../../base/minimal-subset.js';
import type { Given } from '../../netlist/given.js';
import type { NamedSignal } from '../../netlist/module.js';
import type { Sat } from '../../search/sat.js';
import { InputError } from '../../source/diagnostic.js';
import { type Derivation, derive, type Query } from '../derive.js';
import type { Level, Status } from '../level.js';
import { exact } from '../levels.js';
import { solverFor } from './causes.js';
import type { Chain } from './chain.js';
import { type Conflict, Explainer } from './explainer.js';
import { explainExactly, narrowing } from './forcing.js';

export interface Explanation extends Chain {
  readonly query: Query;
  readonly level: Level;
  readonly status: Status;
  /** The signals asked about, with their domains. None if there is a conflict: then `givens` is a minimal clash. */
  readonly targets: readonly Given[];
}

/** Why some signals have their domains or, if the given values conflict, why they do. */
export async function explainSignals(
  query: Query,
  signals: readonly NamedSignal[],
  level: Level,
): Promise<Explanation> {
  const derivation = derive(query.model, level === 'basic' ? 'basic' : 'compound', query.givens, query.deadline);
  const asked = signals.map(({ signal }) => signal);
  const { status, domains } =
    level === 'exact'
      ? await exact(query, derivation, asked)
      : { status: derivation.status, domains: derivation.engine.domains };
  if (status !== 'conflict' && signals.length === 0) {
    if (status === 'timeout') throw new TimeoutError();
    throw new InputError({
      message: `${level} finds no conflict to explain`,
      hint: (audience) => `name a signal${audience === 'command' ? ', as in: explain adder.net o1' : ''}`,
    });
  }
  const targets = status === 'conflict' ? [] : signals.map((named) => ({ ...named, domain: domains[named.signal] }));
  const question = { query, level, targets };
  if (level === 'exact') return { ...question, ...(await explainExactly(query, derivation, targets, status)) };
  const openSat = await solverFor(derivation);
  if (status === 'conflict') return { ...question, ...explainConflict(query, derivation, openSat) };
  const chain = new Explainer(derivation, openSat).chainTo(asked);
  return { ...question, ...chain, status: chain.isHurried ? 'timeout' : status };
}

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
