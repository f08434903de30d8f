import { boundedRules } from '../../compile/propagators.js';
import { RowIndex } from '../../logic/row-index.js';
import { type Derivation, regionBehind } from '../derive.js';
import { regionCause } from './region-cause.js';
import type { Cause } from './step.js';

export function causeOf(derivation: Derivation, reason: number): Cause {
  const { model, engine } = derivation;
  const { network } = engine;
  const region = regionBehind(derivation, reason);
  if (region) return regionCause(region, model.searchNetwork());
  const { relation } = network.propagators[reason];
  const index = RowIndex.of(relation);
  return {
    signals: [...network.signals.at(reason)],
    rules: boundedRules(relation, model.settings),
    hasRow: (domains) => index.select(domains),
    support: (column) => relation.support(column),
    origin: () =>
      reason < network.basicCount
        ? { kind: 'cell', cell: reason }
        : { kind: 'compound', scope: model.compound().scopes[reason - network.basicCount] },
  };
}
