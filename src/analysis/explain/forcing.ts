import { rethrowUnlessTimeout } from '../../base/deadline.js';
import { shrink } from '../../base/minimal-subset.js';
import { type Given, intersectGivens } from '../../netlist/given.js';
import { type Derivation, derive, type Status } from '../derive.js';
import type { Query } from '../query.js';
import { withSolution } from '../search.js';
import { narrowing } from './clash.js';
import { type Chain, Explainer } from './explainer.js';
import type { Literal, Step } from './step.js';

/** A minimal set of the given values that force the targets' domains or, with no targets, leave no solution. */
export async function explainExactly(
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
