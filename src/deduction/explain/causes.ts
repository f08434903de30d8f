import { boundedRules } from '../../compile/propagators.js';
import { ASSUMED } from '../../engine/trail.js';
import { RowIndex } from '../../logic/row-index.js';
import type { Signal } from '../../netlist/module.js';
import type { Sat } from '../../search/sat.js';
import { type Derivation, regionBehind } from '../derive.js';
import { innerSignalsOf } from './library-cells.js';
import { regionCause } from './region-cause.js';
import type { Cause } from './step.js';
import { NEVER, type TrailIndex } from './trail-index.js';

/** Finds the relation behind each reason on a trail. It names a library cell's inner signal only if the user has. */
export class Causes {
  readonly #given: ReadonlySet<Signal>;

  constructor(
    readonly derivation: Derivation,
    readonly history: TrailIndex,
    readonly openSat?: () => Sat,
  ) {
    this.#given = new Set(derivation.givens.map(({ signal }) => signal));
  }

  /** The cause of a change to `subject`, or else of a conflict, when the trail had `time` entries. */
  of(reason: number, time: number, subject?: Signal): Cause {
    const { model, engine } = this.derivation;
    const inner = innerSignalsOf(model.netlist);
    const isHidden = (signal: Signal): boolean => inner.has(signal) && signal !== subject && !this.#given.has(signal);
    const isOneTable = reason < engine.network.constraintCount && !engine.network.signals.at(reason).some(isHidden);
    if (isOneTable) return this.#constraint(reason);
    return regionCause(this.derivation, this.#cellsBehind(reason, time, isHidden), isHidden, this.openSat);
  }

  #constraint(constraint: number): Cause {
    const { model, engine } = this.derivation;
    const { network } = engine;
    const { relation } = network.propagators[constraint];
    const index = RowIndex.of(relation);
    return {
      signals: [...network.signals.at(constraint)],
      rules: boundedRules(relation, model.settings),
      hasRow: (domains) => index.select(domains),
      support: (column) => relation.support(column),
      origin: () =>
        constraint < network.basicCount
          ? { kind: 'cell', cell: constraint }
          : { kind: 'compound', scope: model.compound().scopes[constraint - network.basicCount] },
    };
  }

  /** A reason's cells, and in place of each hidden signal the cells around it and those that had narrowed it. */
  #cellsBehind(reason: number, time: number, isHidden: (signal: Signal) => boolean): number[] {
    const { history, derivation } = this;
    const { trail } = derivation.engine;
    const { signals, watchers } = derivation.model.searchNetwork();
    const cells = new Set<number>();
    const seen = new Set<Signal>();
    const add = (source: number): void => {
      if (source === ASSUMED) return;
      for (const cell of regionBehind(derivation, source)?.cells ?? [source]) cells.add(cell);
    };
    add(reason);
    for (const cell of cells) {
      for (const signal of signals.at(cell)) {
        if (!isHidden(signal) || seen.has(signal)) continue;
        seen.add(signal);
        watchers.at(signal).forEach(add);
        for (let entry = history.lastChange(signal, time); entry !== NEVER; entry = history.lastChange(signal, entry))
          add(trail.reason(entry));
      }
    }
    return [...cells];
  }
}
