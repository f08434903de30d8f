import { Lists } from '../../base/lists.js';
import { minimalSubset } from '../../base/minimal-subset.js';
import { remember } from '../../base/remember.js';
import { Engine } from '../../engine/engine.js';
import { Labelling } from '../../engine/labelling.js';
import { Network } from '../../engine/network.js';
import type { Domain } from '../../logic/domain.js';
import type { Signal } from '../../netlist/module.js';
import type { Netlist } from '../../netlist/netlist.js';
import { originOfCell } from '../../netlist/origin.js';
import { isUnrolled, NONE } from '../../netlist/timeline.js';
import { ANY } from '../../rules/rule.js';
import type { Derivation } from '../derive.js';
import { gatesOf } from './library-cells.js';
import type { Cause, Origin } from './step.js';

/** The revisions that one question about a region's rows may take, and all the questions behind one rule. */
const WORK_PER_QUESTION = 300_000;
const WORK_PER_RULE = 3_000_000;

/**
 * Some cells as a relation over every signal that is not hidden, the known ones too, so that its rules hold whatever is
 * given. That table is far too long to write out, so its rows are looked for by labelling.
 */
export function regionCause(
  { model }: Derivation,
  cells: readonly number[],
  isHidden: (signal: Signal) => boolean,
): Cause {
  const network = model.searchNetwork();
  const whole = new Fragment(network, cells);
  const signals = whole.signals.filter((signal) => !isHidden(signal));
  const columns = new Map(signals.map((signal, column) => [signal, column]));
  const hasRowIn = (fragment: Fragment, domains: readonly Domain[]): boolean =>
    fragment.hasRow(fragment.signals.map((signal) => domains[columns.get(signal) ?? -1] ?? ANY));
  return {
    signals,
    hasRow: (domains) => hasRowIn(whole, domains),
    support: (column) => network.domains[signals[column]],
    origin(nogood) {
      const isMinimal = !whole.hasGuessed;
      const proves = (some: readonly number[][]): boolean => {
        if (whole.spent > 2 * WORK_PER_RULE) return false;
        const fragment = new Fragment(network, some.flat());
        const hasRow = hasRowIn(fragment, nogood);
        whole.spent += fragment.spent + 10 * some.length;
        return !hasRow;
      };
      const needed = minimalSubset(gatesOf(model.netlist, cells).reverse(), proves).reverse().flat();
      return wholeLibraryCell(model.netlist, needed) ?? { kind: 'region', isMinimal, cells: needed };
    },
  };
}

/** Cells that all lie in one library cell are that gate. Where it holds state, its register stands for it. */
function wholeLibraryCell(netlist: Netlist, cells: readonly number[]): Origin | undefined {
  const [first, ...rest] = cells.map((cell) => originOfCell(netlist, cell).libraryCell);
  if (!first || rest.some((other) => other !== first)) return undefined;
  const register = cells.find((cell) => isUnrolled(netlist) && netlist.time.cellRegisters[cell] !== NONE);
  return { kind: 'cell', cell: register ?? cells[0] };
}

/** Some cells of a network, as a network of their own. */
class Fragment {
  readonly signals: Signal[];
  spent = 0;
  hasGuessed = false;
  readonly #engine: Engine;
  readonly #columns: number[];
  readonly #isSatisfiable: boolean;

  constructor(network: Network, cells: readonly number[]) {
    const columns = new Map<Signal, number>();
    const columnOf = (signal: Signal): number => remember(columns, signal, () => columns.size);
    const pins = Lists.of(cells.map((cell) => Array.from(network.signals.at(cell), columnOf)));
    this.signals = [...columns.keys()];
    this.#columns = [...columns.values()];
    const domains = Int32Array.from(this.signals, (signal) => network.domains[signal]);
    this.#engine = new Engine(
      new Network(
        domains,
        cells.map((cell) => network.propagators[cell]),
        pins,
        cells.length,
      ),
    );
    this.#engine.enable();
    this.#isSatisfiable = this.#engine.propagate();
  }

  /** Says yes when it cannot tell within its budget, which can only leave a rule longer than it need be. */
  hasRow(domains: readonly Domain[]): boolean {
    const engine = this.#engine;
    if (!this.#isSatisfiable) return false;
    const [start, work] = [engine.trail.length, engine.work];
    const isConsistent = domains.every((domain, column) => engine.narrow(column, domain)) && engine.propagate();
    const allowance = this.spent < WORK_PER_RULE ? WORK_PER_QUESTION : 0;
    const outcome = isConsistent ? new Labelling(engine, this.#columns).next(allowance) : 'exhausted';
    engine.undo(start);
    this.spent += engine.work - work + domains.length;
    this.hasGuessed ||= outcome === 'paused';
    return outcome !== 'exhausted';
  }
}
