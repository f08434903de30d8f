import { rethrowUnlessTimeout } from '../../base/deadline.js';
import { shrink } from '../../base/minimal-subset.js';
import { counted } from '../../base/words.js';
import type { Model } from '../../compile/model.js';
import type { Domain } from '../../logic/domain.js';
import { type Given, intersectGivens } from '../../netlist/given.js';
import type { Signal } from '../../netlist/module.js';
import { type Derivation, derive, type Query } from '../derive.js';
import type { Status } from '../level.js';
import { withSolution } from '../solutions.js';
import { solverFor } from './causes.js';
import type { Chain } from './chain.js';
import { Explainer } from './explainer.js';
import { type ForcingGates, minimalGates } from './gate-search.js';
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
    await deadline.yieldAndCheck(() => narrowing(needed));
    for (const escaped of escapes) {
      if (await withSolution(query, derive(model, 'compound', [...givens, ...escaped], deadline), () => true))
        return false;
    }
    needed = givens;
    return true;
  };

  let needed = (await byRules(derivation, targets))?.givens ?? query.givens;
  let status = outcome;
  try {
    const search = shrink(needed);
    for (let step = search.next(); !step.done; ) step = search.next(await forces(step.value));
  } catch (error) {
    rethrowUnlessTimeout(error);
    status = 'timeout';
  }
  const chain = await byRules(derive(model, 'compound', needed, deadline), targets);
  if (chain) return { ...chain, status: chain.isHurried ? 'timeout' : status, givens: needed };
  const gates = await minimalGates(model, { givens: needed, targets }, deadline);
  return {
    status: gates.isMinimal ? status : 'timeout',
    givens: needed,
    steps: bySearch(model, needed, targets, gates),
  };
}

/** The chain to the targets or to a conflict, if propagation gets there. */
async function byRules(derivation: Derivation, targets: readonly Given[]): Promise<Chain | undefined> {
  const isReached =
    targets.length > 0 && targets.every(({ signal, domain }) => derivation.engine.domains[signal] === domain);
  if (derivation.status !== 'conflict' && !isReached) return undefined;
  const explainer = new Explainer(derivation, await solverFor(derivation));
  return derivation.status === 'conflict'
    ? explainer.chainToConflict()
    : explainer.chainTo(targets.map(({ signal }) => signal));
}

/** One step, from the given values straight to the result. */
function bySearch(
  { netlist }: Model,
  givens: readonly Given[],
  targets: readonly Literal[],
  gates: ForcingGates,
): Step[] {
  const given = intersectGivens(givens);
  const premise: Literal[] = [...given.values()];
  const before = (signal: Signal): Domain => given.get(signal)?.domain ?? netlist.alphabets[signal].full;
  // A conflict empties a given signal or, where the circuit has no solution whatever is given, one of its own.
  const emptied = (): Signal => premise.pop()?.signal ?? netlist.pins.last(gates.cells[gates.cells.length - 1]);
  const removals = (targets.length > 0 ? targets : [{ signal: emptied(), domain: 0 }])
    .map(({ signal, domain }) => ({ signal, domain: before(signal) & ~domain }))
    .filter(({ domain }) => domain !== 0);
  return removals.length > 0 ? [{ origin: { kind: 'search', ...gates }, premise, removals }] : [];
}

/** The progress message while given values are being dropped. */
export function narrowing(givens: readonly Given[]): string {
  return `looking for fewer than ${counted(givens.length, 'given value')}`;
}
