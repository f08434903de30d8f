import type { Deadline } from '../../../base/deadline.js';
import type { Aig, AigLiteral } from './aig.js';
import { ConeSolver, type InputModel } from './cone-solver.js';
import { Windows } from './window.js';

const NEAR_NODES = 500;
const NEAR_CONFLICTS = 100;

/** Compares two literals of a growing graph: by truth tables, then by the nodes near them, then by their whole cones. */
export class SweepProver {
  /** The conflicts that went to pairs which stayed undecided. */
  wasted = 0;
  readonly #windows: Windows;
  readonly #near: ConeSolver;
  readonly #whole: ConeSolver;

  constructor(aig: Aig, capacity: number, deadline: Deadline, status: () => string) {
    this.#windows = new Windows(aig, capacity);
    this.#near = new ConeSolver(aig, capacity, deadline, status, NEAR_NODES);
    this.#whole = new ConeSolver(aig, capacity, deadline, status);
  }

  /** With no `conflicts` to spend, the solver is not asked. A model is one in which the literals differ. */
  async compare(a: AigLiteral, b: AigLiteral, conflicts: number): Promise<'equal' | 'undecided' | InputModel> {
    if (a === b || this.#windows.showEqual(a, b)) return 'equal';
    if (conflicts === 0) return 'undecided';
    if ((await this.#near.canDiffer(a, b, NEAR_CONFLICTS)) === 'unsatisfiable') return 'equal';
    const verdict = await this.#whole.canDiffer(a, b, conflicts);
    if (verdict !== 'unknown') return verdict === 'unsatisfiable' ? 'equal' : this.#whole.model();
    this.wasted += conflicts;
    return 'undecided';
  }

  close(): void {
    this.#near.close();
    this.#whole.close();
  }
}
