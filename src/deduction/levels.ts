import type { Compounds } from '../compile/compounds.js';
import { type Derivation, derive } from './derive.js';
import { exact } from './exact.js';
import { LEVELS, type Level, type Status } from './level.js';
import type { Query } from './query.js';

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
