import { NONE } from '../../base/lists.js';
import { boundedRules } from '../../compile/constraints.js';
import { ASSUMED } from '../../engine/trail.js';
import type { Domain } from '../../logic/domain.js';
import { RowIndex } from '../../logic/row-index.js';
import type { Signal } from '../../netlist/module.js';
import type { Netlist } from '../../netlist/netlist.js';
import { originOfCell } from '../../netlist/origin.js';
import { isUnrolled } from '../../netlist/timeline.js';
import { ANY, type Rule } from '../../rules/rule.js';
import type { RowOracle } from '../../rules/weakest-premise.js';
import { Sat } from '../../search/sat.js';
import { type Derivation, regionBehind } from '../derive.js';
import type { TrailIndex } from './chain.js';
import { innerSignalsOf } from './library-cells.js';
import { LabelledRows, SolvedRows } from './region-rows.js';
import type { Literal, RuleOrigin } from './step.js';

/** The relation behind a reason on the trail, over the circuit's own signals. */
export interface Cause extends RowOracle {
  readonly signals: readonly Signal[];
  /** The rules in force, where those are not all the valid ones. */
  readonly rules?: readonly Rule[];
  /** What to credit with a rule. The rule is given as its nogood: domains within which the relation has no row. */
  origin(nogood: readonly Domain[]): RuleOrigin;
}

/** Finds the relation behind a reason. It hides a library cell's inner signals, unless the user named them. */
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

  /** A reason's cells, plus the cells that touch or have narrowed a hidden signal of those, and so on. */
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
        for (let entry = history.lastChange(signal, time); entry !== NONE; entry = history.lastChange(signal, entry))
          add(trail.reason(entry));
      }
    }
    return [...cells];
  }
}

/** Up to this many cells, labelling is done before the solver would have loaded. */
const MAX_LABELLED_CELLS = 48;

/** What an `Explainer` needs to make the rules of a derivation's larger regions minimal, if it has any. */
export async function solverFor({ regions }: Derivation): Promise<(() => Sat) | undefined> {
  return regions.some(({ size }) => size > MAX_LABELLED_CELLS) ? Sat.opener() : undefined;
}

/**
 * Some cells as a relation over every signal that is not hidden, the known ones too, so that its rules hold whatever
 * is given.
 */
function regionCause(
  { model, deadline }: Derivation,
  cells: readonly number[],
  isHidden: (signal: Signal) => boolean,
  openSat?: () => Sat,
): Cause {
  const network = model.searchNetwork();
  const rows =
    openSat && cells.length > MAX_LABELLED_CELLS
      ? new SolvedRows(model, cells, deadline, openSat)
      : new LabelledRows(model, cells, deadline);
  const signals = [...new Set(cells.flatMap((cell) => [...network.signals.at(cell)]))].filter((pin) => !isHidden(pin));
  const literalsOf = (domains: readonly Domain[]): Literal[] => {
    const literals: Literal[] = [];
    for (let i = 0; i < signals.length; i++)
      if (domains[i] !== ANY) literals.push({ signal: signals[i], domain: domains[i] });
    return literals;
  };
  return {
    signals,
    hasRow: (domains) => rows.hasRow(literalsOf(domains)),
    isSpent: () => rows.isSpent(),
    support: (column) => network.domains[signals[column]],
    origin(nogood) {
      rows.close();
      const gates = rows.gatesAgainst(literalsOf(nogood));
      return wholeLibraryCell(model.netlist, gates.cells) ?? { kind: 'region', ...gates };
    },
  };
}

/** Cells that all lie in one library cell count as that one gate. If it holds state, its register stands for it. */
function wholeLibraryCell(netlist: Netlist, cells: readonly number[]): RuleOrigin | undefined {
  const first = originOfCell(netlist, cells[0]).libraryCell;
  if (!first || cells.some((cell) => originOfCell(netlist, cell).libraryCell !== first)) return undefined;
  const register = cells.find((cell) => isUnrolled(netlist) && netlist.time.cellRegisters[cell] !== NONE);
  return { kind: 'cell', cell: register ?? cells[0] };
}
