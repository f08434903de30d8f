import { rethrowUnlessTimeout, TimeoutError } from '../../base/deadline.js';
import { minimalSubset, shrink } from '../../base/minimal-subset.js';
import { counted } from '../../base/words.js';
import type { Model } from '../../compile/model.js';
import type { Domain } from '../../logic/domain.js';
import { type Given, intersectGivens } from '../../netlist/given.js';
import type { NamedSignal, Signal } from '../../netlist/module.js';
import type { Sat } from '../../search/sat.js';
import { InputError } from '../../source/diagnostic.js';
import type { Message } from '../../source/message.js';
import { type Derivation, derive, type Query } from '../derive.js';
import type { Level, Status } from '../level.js';
import { exact } from '../levels.js';
import { withSolution } from '../solutions.js';
import { solverFor } from './causes.js';
import type { Chain } from './chain.js';
import { type Conflict, Explainer } from './explainer.js';
import { type ForcingGates, minimalGates } from './gate-search.js';
import type { Literal, Step } from './step.js';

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
    const hint: Message = (audience) => `name a signal${audience === 'command' ? ', as in: explain adder.net o1' : ''}`;
    throw new InputError({ message: `${level} finds no conflict to explain`, hint });
  }
  const targets = status === 'conflict' ? [] : signals.map((named) => ({ ...named, domain: domains[named.signal] }));
  const question = { query, level, targets };
  if (level === 'exact') return { ...question, ...(await explainExactly(query, derivation, targets, status)) };
  const openSat = await solverFor(derivation);
  if (status === 'conflict') return { ...question, ...explainConflict(query, derivation, openSat) };
  const chain = new Explainer(derivation, openSat).chainTo(asked);
  return { ...question, ...chain, status: chain.isCutShort ? 'timeout' : status };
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
    deadline.check(() => shrinkingStatus(smallest.givens));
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
  if (chain.isCutShort) status = 'timeout';
  return { ...chain, status, givens: smallest.givens, conflict: explainer.conflict() };
}

/** A minimal set of the given values that force the targets' domains or, with no targets, leave no solution. */
async function explainExactly(
  query: Query,
  derivation: Derivation,
  targets: readonly Given[],
  outcome: Status,
): Promise<Chain & { status: Status }> {
  const { model, deadline } = query;
  // The givens force a target if no solution has the target outside its domain.
  const negations = targets.length > 0 ? targets.map((target) => [{ ...target, domain: ~target.domain }]) : [[]];
  const forces = async (givens: readonly Given[]): Promise<boolean> => {
    await deadline.yieldAndCheck(() => shrinkingStatus(needed));
    for (const negation of negations) {
      if (await withSolution(query, derive(model, 'compound', [...givens, ...negation], deadline), () => true))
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
  if (chain) return { ...chain, status: chain.isCutShort ? 'timeout' : status, givens: needed };
  const gates = await minimalGates(model, { givens: needed, targets }, deadline);
  const steps = bySearch(model, needed, targets, gates);
  return { status: gates.isMinimal ? status : 'timeout', givens: needed, steps };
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
function shrinkingStatus(givens: readonly Given[]): string {
  return `looking for fewer than ${counted(givens.length, 'given value')}`;
}
