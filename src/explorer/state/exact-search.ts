import { recent } from '../../base/caches.js';
import { type Deadline, rethrowUnlessTimeout } from '../../base/deadline.js';
import { explainSignals } from '../../deduction/explain/explain.js';
import { checkLevels } from '../../deduction/levels.js';
import type { NamedSignal } from '../../netlist/module.js';
import { selection } from './cursor.js';
import { propagationOf } from './propagation.js';
import type { Scenario } from './scenario.js';
import type { Exact, State } from './state.js';

/** Work for the search: the domains or, with `signals`, why they are so. */
interface Question {
  readonly scenario: Scenario;
  readonly signals?: readonly NamedSignal[];
}

const CONFLICT: readonly NamedSignal[] = [];

/** What is known at `exact` of the scenario on the screen. */
export function exactOf({ wantsExact, exact, scenario }: State): Exact | undefined {
  return wantsExact && exact?.scenario === scenario ? exact : undefined;
}

/** What only search can explain of the screen: a conflict (no signals), or the selection if `exact` narrows it. */
export function beyondRules(state: State): readonly NamedSignal[] | undefined {
  const result = exactOf(state)?.result;
  const { compound, failed } = propagationOf(state.scenario);
  if (!result || failed) return undefined;
  if (result.status === 'conflict') return CONFLICT;
  const { bits } = selection(state);
  return bits.some(({ signal }) => result.domains[signal] !== compound.engine.domains[signal]) ? bits : undefined;
}

/** The same object for as long as it is the same question, so that work on it goes on undisturbed. */
const questionFor = recent(1, (scenario: Scenario, signals: Question['signals']): Question => ({ scenario, signals }));

/** What the screen is waiting for. */
export function openQuestion(state: State): Question | undefined {
  if (!state.wantsExact || state.hasQuit || propagationOf(state.scenario).failed) return undefined;
  const exact = exactOf(state);
  if (!exact?.result) return questionFor(state.scenario, undefined);
  const signals = beyondRules(state);
  return signals && signals !== exact.why?.signals ? questionFor(state.scenario, signals) : undefined;
}

export async function answer({ scenario, signals }: Question, deadline: Deadline): Promise<Exact> {
  const query = { ...scenario, deadline };
  if (!signals) return { scenario, result: (await checkLevels(query, ['exact'])).levels[0] };
  try {
    return { scenario, why: { signals, explanation: await explainSignals(query, signals, 'exact') } };
  } catch (error) {
    rethrowUnlessTimeout(error);
    return { scenario, why: { signals } };
  }
}
