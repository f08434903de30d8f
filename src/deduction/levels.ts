import { rethrowUnlessTimeout } from '../base/deadline.js';
import type { Compounds } from '../compile/compounds.js';
import type { Signal } from '../netlist/module.js';
import { Backbone, type WitnessListener } from '../search/backbone.js';
import { type Derivation, derive, type Query } from './derive.js';
import { LEVELS, type Level, type Status } from './level.js';
import { withSolution } from './solutions.js';

export interface LevelResult {
  readonly level: Level;
  readonly status: Status;
  /** After a conflict these mean nothing; after a timeout they hold what was proved in time. */
  readonly domains: Int32Array;
  /** The propagation behind the result. At `exact`, search has gone on from it. */
  readonly derivation: Derivation;
}

export interface CheckResult extends Query {
  /** Weakest first. */
  readonly levels: readonly LevelResult[];
  readonly untabulated: Compounds['untabulated'];
}

/** What follows from the given values, at each of some levels. */
export async function checkLevels(query: Query, wanted: readonly Level[]): Promise<CheckResult> {
  const { model, givens, deadline } = query;
  const levels: LevelResult[] = [];
  let compound: Derivation | undefined;
  for (const level of LEVELS.filter((candidate) => wanted.includes(candidate))) {
    if (level !== 'basic') compound ??= derive(model, 'compound', givens, deadline);
    const derivation = compound ?? derive(model, 'basic', givens, deadline);
    const { status, engine } = derivation;
    levels.push({
      level,
      derivation,
      ...(level === 'exact' ? await exact(query, derivation) : { status, domains: engine.domains }),
    });
  }
  const usedCompounds = levels.some(({ level, status }) => level === 'compound' && status !== 'timeout');
  return { ...query, levels, untabulated: usedCompounds ? model.untabulated : new Map() };
}

/**
 * Goes on from a derivation until each of `signals` keeps only the values that some solution has.
 * After a timeout, the domains hold what was proved in time.
 */
export async function exact(
  query: Query,
  derivation: Derivation,
  signals: Iterable<Signal> = derivation.engine.domains.keys(),
  listener?: WitnessListener,
): Promise<{ status: Status; domains: Int32Array }> {
  let { domains } = derivation.engine;
  try {
    const status = await withSolution(query, derivation, async (problem): Promise<Status> => {
      domains = problem.engine.domains;
      await new Backbone(problem, signals, listener).run();
      return 'ok';
    });
    return { status: status ?? 'conflict', domains };
  } catch (error) {
    rethrowUnlessTimeout(error);
    return { status: 'timeout', domains };
  }
}
