import { type Deadline, rethrowUnlessTimeout } from '../../base/deadline.js';
import type { Model } from '../../compile/model.js';
import { valuesOf } from '../../logic/domain.js';
import { Cnf } from '../../search/cnf.js';
import type { Sat, SatVerdict } from '../../search/sat.js';
import { type ForcingGates, GateSearch } from './gate-search.js';
import type { RegionRows } from './region-rows.js';
import type { Literal } from './step.js';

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
    const verdict = this.#unlessOver(() => {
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
    const questions = search.questions(this.openSat, this.deadline);
    this.#unlessOver(() => {
      for (let next = questions.next(); !next.done; ) {
        this.deadline.check();
        const verdict = next.value.sat.attempt(next.value.assumptions, CONFLICTS_PER_QUESTION, this.deadline);
        if (verdict === 'unknown') return verdict;
        next = questions.next(verdict);
      }
      return 'unsatisfiable';
    });
    questions.return();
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

  #unlessOver(ask: () => SatVerdict): SatVerdict {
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
