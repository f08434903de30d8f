import type { Derivation } from '../../deduction/derive.js';
import type { Chain } from '../../deduction/explain/chain.js';
import type { Level, Status } from '../../deduction/level.js';
import type { Signal } from '../../netlist/module.js';
import { exactOf } from './exact-search.js';
import { propagationOf } from './propagation.js';
import { type State, viewIn } from './state.js';
import { stepSequenceOf } from './steps.js';

/** One level's column of the list. */
export interface LevelColumn {
  readonly level: Level;
  readonly status: Status | 'pending';
  /** None after a conflict, or while the search runs. */
  readonly domains?: Int32Array;
}

export interface Clash {
  readonly level: Level;
  /** None while the search is still looking for the values that clash, or if it ran out of time. */
  readonly chain?: Chain & { readonly status: Status };
}

/** The levels as they stand on the screen, weakest first. In step mode, as they stood after that step. */
export function levelColumnsOf(state: State): LevelColumn[] {
  const { scenario, step } = state;
  if (step !== undefined) {
    const timeline = stepSequenceOf(scenario);
    return [
      { level: 'basic', status: 'ok', domains: timeline.domainsAt(Math.min(step, timeline.stall)) },
      { level: 'compound', status: 'ok', domains: timeline.domainsAt(step) },
    ];
  }
  const { basic, compound, failed } = propagationOf(scenario);
  const readings = [levelColumnOf(basic), levelColumnOf(compound)];
  if (!state.wantsExact) return readings;
  const result = exactOf(state)?.result;
  const status = failed ? 'conflict' : (result?.status ?? 'pending');
  return [...readings, { level: 'exact', status, domains: status === 'conflict' ? undefined : result?.domains }];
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
