// What each level knows of the scenario on the screen. `basic` and `compound` are derived at once. `exact` is slow, so
// the display asks `openQuestion` what to search for, runs `answer` in the background, and stores the result in the state.

import { recent } from '../../base/caches.js';
import { type Deadline, rethrowUnlessTimeout } from '../../base/deadline.js';
import type { Derivation } from '../../deduction/derive.js';
import type { Chain } from '../../deduction/explain/chain.js';
import { explainSignals } from '../../deduction/explain/explain.js';
import type { Level, Status } from '../../deduction/level.js';
import { checkLevels } from '../../deduction/levels.js';
import type { NamedSignal, Signal } from '../../netlist/module.js';
import { propagationOf, stepSequenceOf } from './propagation.js';
import type { Scenario } from './scenario.js';
import { type Exact, type State, selection, viewIn } from './state.js';

/** One level's column of the list. */
export interface LevelColumn {
  readonly level: Level;
  readonly status: Status | 'pending';
  /** Undefined after a conflict, or while the search runs. */
  readonly domains?: Int32Array;
}

export interface Clash {
  readonly level: Level;
  /** Undefined while the search is still looking for the values that clash, or if it ran out of time. */
  readonly chain?: Chain & { readonly status: Status };
}

/** The levels as they stand on the screen, weakest first. In step mode, as they stood after that step. */
export function levelColumnsOf(state: State): LevelColumn[] {
  const { scenario, step } = state;
  if (step !== undefined) {
    const sequence = stepSequenceOf(scenario);
    return [
      { level: 'basic', status: 'ok', domains: sequence.domainsAt(Math.min(step, sequence.stall)) },
      { level: 'compound', status: 'ok', domains: sequence.domainsAt(step) },
    ];
  }
  const { basic, compound, failed } = propagationOf(scenario);
  const columns = [levelColumnOf(basic), levelColumnOf(compound)];
  if (!state.wantsExact) return columns;
  const result = exactOf(state)?.result;
  const status = failed ? 'conflict' : (result?.status ?? 'pending');
  return [...columns, { level: 'exact', status, domains: status === 'conflict' ? undefined : result?.domains }];
}

function levelColumnOf({ level, status, engine }: Derivation): LevelColumn {
  return { level, status, domains: status === 'conflict' ? undefined : engine.domains };
}

/** The narrowest domains on the screen. */
export function narrowestDomains(state: State): Int32Array {
  return levelColumnsOf(state).findLast(({ domains }) => domains)?.domains ?? propagationOf(state.scenario).given;
}

export function isInConflict(state: State): boolean {
  return propagationOf(state.scenario).failed !== undefined || exactOf(state)?.result?.status === 'conflict';
}

/** The conflict, at the weakest level that finds one. */
export function clashOf(state: State): Clash | undefined {
  const { failed, clash } = propagationOf(state.scenario);
  if (failed) return { level: failed.level, chain: clash };
  return isInConflict(state) ? { level: 'exact', chain: exactOf(state)?.why?.explanation } : undefined;
}

/** Tells whether the last change, or the last step, touched a signal. Across logics nothing can be compared. */
export function touchTest(state: State): (signal: Signal) => boolean {
  const { scenario, previous, step } = state;
  if (step !== undefined) {
    const narrowed = step > 0 ? stepSequenceOf(scenario).signalOf(step) : undefined;
    return (signal) => signal === narrowed;
  }
  if (previous?.model.netlist.logic.name !== viewIn(state).logic.name) return () => false;
  const [before, after] = [propagationOf(previous), propagationOf(scenario)];
  const pairs = [
    [before.given, after.given],
    [levelColumnOf(before.basic).domains, levelColumnOf(after.basic).domains],
    [levelColumnOf(before.compound).domains, levelColumnOf(after.compound).domains],
  ];
  return (signal) => pairs.some(([old, now]) => old && now && old[signal] !== now[signal]);
}

/** Tells whether the levels on the screen disagree about a signal. */
export function differenceTest(state: State): (signal: Signal) => boolean {
  const weakest = levelColumnsOf(state)[0].domains;
  const strongest = narrowestDomains(state);
  return (signal) => weakest !== undefined && weakest[signal] !== strongest[signal];
}

/** Work for the search: the domains or, with `signals`, why they are so. */
interface Question {
  readonly scenario: Scenario;
  readonly signals?: readonly NamedSignal[];
}

/** Asks why there is a conflict. One shared array, since questions are compared by identity. */
const CONFLICT: readonly NamedSignal[] = [];

/** What is known at `exact` of the scenario on the screen. */
export function exactOf({ wantsExact, exact, scenario }: State): Exact | undefined {
  return wantsExact && exact?.scenario === scenario ? exact : undefined;
}

/** What on the screen only search can explain: a conflict (no signals), or the selection if `exact` narrows it. */
export function beyondRules(state: State): readonly NamedSignal[] | undefined {
  const result = exactOf(state)?.result;
  const { compound, failed } = propagationOf(state.scenario);
  if (!result || failed) return undefined;
  if (result.status === 'conflict') return CONFLICT;
  const { bits } = selection(state);
  return bits.some(({ signal }) => result.domains[signal] !== compound.engine.domains[signal]) ? bits : undefined;
}

/** The same object for as long as it is the same question, so that a running search is not restarted. */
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
