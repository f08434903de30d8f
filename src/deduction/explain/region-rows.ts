import { remember } from '../../base/caches.js';
import { type Deadline, rethrowUnlessTimeout } from '../../base/deadline.js';
import { Lists } from '../../base/lists.js';
import { shrink } from '../../base/minimal-subset.js';
import type { Model } from '../../compile/model.js';
import { Engine } from '../../engine/engine.js';
import { Labelling, type LabellingOutcome } from '../../engine/labelling.js';
import { Network } from '../../engine/network.js';
import { valuesOf } from '../../logic/domain.js';
import type { Signal } from '../../netlist/module.js';
import { Cnf } from '../../search/cnf.js';
import type { Sat, SatVerdict } from '../../search/sat.js';
import { type ForcingGates, GateSearch } from './gate-search.js';
import { gatesOf } from './library-cells.js';
import type { Literal } from './step.js';

/**
 * Answers questions about a region's table, which is far too long to list. Once its budget is spent it answers that
 * there is a row, which can only leave a rule longer than it need be.
 */
interface RegionRows {
  /** Whether the budget is spent. */
  isSpent(): boolean;
  hasRow(within: readonly Literal[]): boolean;
  /** A set of gates, minimal if the budget allows, that leaves no row within a nogood. */
  gatesAgainst(nogood: readonly Literal[]): ForcingGates;
  close(): void;
}

/** The revisions allowed for one question. */
const WORK_PER_QUESTION = 300_000;
/** The revisions allowed for minimising a rule's premise, and again for minimising its gates. */
const WORK_PER_RULE = 3_000_000;
/** What building a subnetwork costs for each gate, in revisions. */
const WORK_PER_GATE = 10;

/** Looks for a region's rows by labelling, which needs no solver and serves for most. */
export class LabelledRows implements RegionRows {
  #hasGuessed = false;
  #workLeft = WORK_PER_RULE;
  #whole: Subnetwork | undefined;

  constructor(
    readonly model: Model,
    readonly cells: readonly number[],
    readonly deadline: Deadline,
  ) {}

  isSpent(): boolean {
    const isSpent = this.#workLeft <= 0 || this.deadline.expired;
    this.#hasGuessed ||= isSpent;
    return isSpent;
  }

  hasRow(within: readonly Literal[]): boolean {
    if (this.isSpent()) return true;
    this.#whole ??= new Subnetwork(this.model.searchNetwork(), this.cells);
    return this.#hasRowIn(this.#whole, within);
  }

  gatesAgainst(nogood: readonly Literal[]): ForcingGates {
    this.#workLeft = WORK_PER_RULE;
    let fewest = gatesOf(this.model.netlist, this.cells).reverse();
    const search = shrink(fewest);
    for (let step = search.next(); !step.done && !this.isSpent(); ) {
      const gates = step.value;
      this.#workLeft -= WORK_PER_GATE * gates.length;
      const proves = !this.#hasRowIn(new Subnetwork(this.model.searchNetwork(), gates.flat()), nogood);
      if (proves) fewest = gates;
      step = search.next(proves);
    }
    return { cells: fewest.toReversed().flat(), isMinimal: !this.#hasGuessed };
  }

  close(): void {}

  #hasRowIn(subnetwork: Subnetwork, within: readonly Literal[]): boolean {
    const { outcome, work } = subnetwork.search(within);
    this.#workLeft -= work;
    this.#hasGuessed ||= outcome === 'paused';
    return outcome !== 'exhausted';
  }
}

/** Some cells of a network, as a network of their own. */
class Subnetwork {
  readonly #columns = new Map<Signal, number>();
  readonly #engine: Engine;
  readonly #isSatisfiable: boolean;

  constructor(network: Network, cells: readonly number[]) {
    const columnOf = (signal: Signal): number => remember(this.#columns, signal, () => this.#columns.size);
    const pins = Lists.of(cells.map((cell) => Array.from(network.signals.at(cell), columnOf)));
    const domains = Int32Array.from(this.#columns.keys(), (signal) => network.domains[signal]);
    const propagators = cells.map((cell) => network.propagators[cell]);
    this.#engine = new Engine(new Network(domains, propagators, pins, cells.length));
    this.#engine.enable();
    this.#isSatisfiable = this.#engine.propagate();
  }

  search(within: readonly Literal[]): { outcome: LabellingOutcome; work: number } {
    const engine = this.#engine;
    const start = engine.trail.length;
    const work = engine.work;
    const narrows = ({ signal, domain }: Literal): boolean =>
      !this.#columns.has(signal) || engine.narrow(this.#columns.get(signal) as number, domain);
    const isConsistent = this.#isSatisfiable && within.every(narrows) && engine.propagate();
    const outcome = isConsistent
      ? new Labelling(engine, [...this.#columns.values()]).next(WORK_PER_QUESTION)
      : 'exhausted';
    engine.undo(start);
    return { outcome, work: engine.work - work + this.#columns.size };
  }
}

/** The first question that takes more than this ends the work on a rule. */
const CONFLICTS_PER_QUESTION = 5000;

/** Looks for a region's rows with the SAT solver, where there are too many gates for labelling. */
export class SolvedRows implements RegionRows {
  #hasGuessed = false;
  #whole: { readonly sat: Sat; readonly cnf: Cnf } | undefined;

  constructor(
    readonly model: Model,
    readonly cells: readonly number[],
    readonly deadline: Deadline,
    readonly openSat: () => Sat,
  ) {}

  isSpent(): boolean {
    this.#hasGuessed ||= this.deadline.expired;
    return this.#hasGuessed;
  }

  hasRow(within: readonly Literal[]): boolean {
    const verdict = this.#withinBudget(() => {
      const { sat, cnf } = this.#whole ?? this.#load();
      const barred = within.flatMap(({ signal, domain }) =>
        valuesOf(cnf.domains[signal] & ~domain).map((value) => -cnf.literal(signal, value)),
      );
      return sat.attempt(barred, CONFLICTS_PER_QUESTION, this.deadline);
    });
    return verdict !== 'unsatisfiable';
  }

  gatesAgainst(nogood: readonly Literal[]): ForcingGates {
    if (this.isSpent()) return { cells: this.cells, isMinimal: false };
    const search = new GateSearch(this.model, this.cells, { givens: nogood, targets: [] });
    const calls = search.satCalls(this.openSat, this.deadline);
    this.#withinBudget(() => {
      for (let next = calls.next(); !next.done; ) {
        this.deadline.check();
        const verdict = next.value.sat.attempt(next.value.assumptions, CONFLICTS_PER_QUESTION, this.deadline);
        if (verdict === 'unknown') return verdict;
        next = calls.next(verdict);
      }
      return 'unsatisfiable';
    });
    calls.return();
    return search.result();
  }

  close(): void {
    this.#whole?.sat.close();
    this.#whole = undefined;
  }

  #load(): { readonly sat: Sat; readonly cnf: Cnf } {
    const network = this.model.searchNetwork();
    const sat = this.openSat();
    this.#whole = { sat, cnf: new Cnf(network, network.domains, (clause) => sat.add(clause)) };
    for (const cell of this.cells) this.#whole.cnf.addCell(cell, this.deadline);
    return this.#whole;
  }

  #withinBudget(ask: () => SatVerdict): SatVerdict {
    let verdict: SatVerdict = 'unknown';
    try {
      if (!this.isSpent()) verdict = ask();
    } catch (error) {
      rethrowUnlessTimeout(error);
    }
    this.#hasGuessed ||= verdict === 'unknown';
    return verdict;
  }
}
