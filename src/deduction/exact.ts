import { rethrowUnlessTimeout } from '../base/deadline.js';
import type { Signal } from '../netlist/module.js';
import { Backbone, type WitnessListener } from '../search/backbone.js';
import type { Derivation } from './derive.js';
import type { Status } from './level.js';
import type { Query } from './query.js';
import { withSolution } from './search.js';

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
      await new Backbone(problem, signals, { listener }).run();
      return 'ok';
    });
    return { status: status ?? 'conflict', domains };
  } catch (error) {
    rethrowUnlessTimeout(error);
    return { status: 'timeout', domains };
  }
}
