import { rethrowUnlessTimeout, TimeoutError } from '../base/deadline.js';
import { minimalSubset, shrink } from '../base/minimal-subset.js';
import { counted } from '../base/words.js';
import type { NamedSignal } from '../netlist/buses.js';
import { type Given, intersectGivens } from '../netlist/given.js';
import { InputError } from '../source/diagnostic.js';
import { type Derivation, derive, type Status } from './derive.js';
import { exact } from './exact.js';
import { type Chain, type Conflict, Explainer } from './explainer.js';
import type { Level, Query } from './query.js';
import { withSolution } from './search.js';
import type { Literal, Step } from './step.js';

export interface Explanation extends Chain {
  readonly query: Query;
  readonly level: Level;
  readonly status: Status;
  /** The signals asked about, with their domains. None if there is a conflict: then `givens` is a minimal clash. */
  readonly targets: readonly Given[];
}

/** Why some signals have their domains or, if the given values conflict, why they do. */
export async function explain(query: Query, signals: readonly NamedSignal[], level: Level): Promise<Explanation> {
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
      hint: 'name a signal, as in: explain adder.net o1',
    });
  }
  const targets = status === 'conflict' ? [] : signals.map((named) => ({ ...named, domain: domains[named.signal] }));
  const question = { query, level, targets };
  if (level === 'exact') return { ...question, ...(await explainExactly(query, derivation, targets, status)) };
  if (status === 'conflict') return { ...question, ...explainConflict(query, derivation) };
  return { ...question, status, ...new Explainer(derivation).chainTo(asked) };
}

/** Shrinks the given values to a set that conflicts at the derivation's level, and from which none can be dropped. */
export function explainConflict(
  { model, deadline }: Query,
  derivation: Derivation,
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

/** A minimal set of the given values that force the targets' domains or, with no targets, leave no solution. */
async function explainExactly(
  query: Query,
  derivation: Derivation,
  targets: readonly Given[],
  outcome: Status,
): Promise<Chain & { status: Status }> {
  const { model, deadline } = query;
  const escapes = targets.length > 0 ? targets.map((target) => [{ ...target, domain: ~target.domain }]) : [[]];
  const forces = async (givens: readonly Given[]): Promise<boolean> => {
    await deadline.breathe(() => narrowing(needed));
    for (const escaped of escapes) {
      if (await withSolution(query, derive(model, 'compound', [...givens, ...escaped], deadline), () => true))
        return false;
    }
    needed = givens;
    return true;
  };

  let needed = byRules(derivation, targets)?.givens ?? query.givens;
  let status = outcome;
  try {
    const search = shrink(needed);
    for (let step = search.next(); !step.done; ) step = search.next(await forces(step.value));
  } catch (error) {
    rethrowUnlessTimeout(error);
    status = 'timeout';
  }
  const steps =
    byRules(derive(model, 'compound', needed, deadline), targets)?.steps ?? bySearch(needed, targets, derivation);
  return { status, givens: needed, steps };
}

/** The chain to the targets or to a conflict, if propagation gets there. */
function byRules(derivation: Derivation, targets: readonly Given[]): Chain | undefined {
  if (derivation.status === 'conflict') return new Explainer(derivation).chainToConflict();
  const isReached =
    targets.length > 0 && targets.every(({ signal, domain }) => derivation.engine.domains[signal] === domain);
  return isReached ? new Explainer(derivation).chainTo(targets.map(({ signal }) => signal)) : undefined;
}

/** One step, from the given values straight to the result. */
function bySearch(givens: readonly Given[], targets: readonly Given[], { engine }: Derivation): Step[] {
  const given = intersectGivens(givens);
  const known: Literal[] = [...given.values()];
  const lost = targets.map(({ signal, domain }) => ({
    signal,
    domain: (given.get(signal)?.domain ?? engine.network.domains[signal]) & ~domain,
  }));
  const removals = targets.length > 0 ? lost.filter(({ domain }) => domain !== 0) : known.splice(-1);
  return removals.length > 0 ? [{ origin: { kind: 'search' }, premise: known, removals }] : [];
}

function narrowing(givens: readonly Given[]): string {
  return `looking for fewer than ${counted(givens.length, 'given value')}`;
}
