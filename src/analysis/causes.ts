import { boundedRules } from '../compile/propagators.js';
import { RowIndex } from '../logic/row-index.js';
import type { Signal } from '../netlist/module.js';
import type { Rule } from '../rules/rule.js';
import type { RowOracle } from '../rules/weakest-premise.js';
import type { Derivation } from './derive.js';
import type { Origin } from './step.js';

/** The relation behind a reason on the trail, over the circuit's own signals. */
export interface Cause extends RowOracle {
  readonly signals: readonly Signal[];
  /** The rules in force, where those are not all the valid ones. */
  readonly rules?: readonly Rule[];
  /** Who is to be named for a rule that mentions these signals. */
  origin(mentioned: readonly Signal[]): Origin;
}

export function causeOf({ model, engine: { network } }: Derivation, reason: number): Cause {
  const { relation } = network.propagators[reason];
  const index = RowIndex.of(relation);
  return {
    signals: [...network.signals.at(reason)],
    rules: boundedRules(relation, model.choice),
    hasRow: (domains) => index.select(domains),
    support: (column) => relation.support(column),
    origin: () =>
      reason < network.basicCount
        ? { kind: 'cell', cell: reason }
        : { kind: 'compound', scope: model.compound().scopes[reason - network.basicCount] },
  };
}
