import { TimeoutError } from '../../base/deadline.js';
import type { Given } from '../../netlist/given.js';
import type { NamedSignal } from '../../netlist/module.js';
import { InputError } from '../../source/diagnostic.js';
import { derive } from '../derive.js';
import { exact } from '../exact.js';
import type { Level, Status } from '../level.js';
import type { Query } from '../query.js';
import type { Chain } from './chain.js';
import { explainConflict } from './clash.js';
import { Explainer } from './explainer.js';
import { explainExactly } from './forcing.js';
import { solverFor } from './region-cause.js';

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
    throw new InputError({
      message: `${level} finds no conflict to explain`,
      hint: (audience) => `name a signal${audience === 'command' ? ', as in: explain adder.net o1' : ''}`,
    });
  }
  const targets = status === 'conflict' ? [] : signals.map((named) => ({ ...named, domain: domains[named.signal] }));
  const question = { query, level, targets };
  if (level === 'exact') return { ...question, ...(await explainExactly(query, derivation, targets, status)) };
  const openSat = await solverFor(derivation);
  if (status === 'conflict') return { ...question, ...explainConflict(query, derivation, openSat) };
  const chain = new Explainer(derivation, openSat).chainTo(asked);
  return { ...question, ...chain, status: chain.isHurried ? 'timeout' : status };
}
