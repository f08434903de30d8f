import { remember } from '../../base/caches.js';
import { checkpoint } from '../../base/deadline.js';
import { Marks } from '../../base/lists.js';
import { UnionFind } from '../../base/union-find.js';
import { inputsFirst } from '../../netlist/graph.js';
import type { Signal } from '../../netlist/module.js';
import type { LiveCircuit } from '../../simulation/live-circuit.js';
import type { Residual } from '../../simulation/residual.js';

/** Checks whose cones overlap: a connected component. No two groups share a signal. */
export interface ConeGroup {
  readonly checks: number[];
  readonly leaves: Signal[];
  /** The checks and their cones. */
  readonly cells: number[];
}

/** The live circuit as cones over some leaves: its sources, and any inner signals at which it is `cut`. */
export class LiveCones {
  readonly leaves: readonly Signal[];
  /** Each after the cells that it reads. */
  readonly cells: readonly number[];
  readonly groups: readonly ConeGroup[];
  /** For each signal in the cone of a check, its group. */
  readonly groupOf: (ConeGroup | undefined)[];
  /** For each cell, the most cells on a path from a leaf through it. */
  readonly depths: Int32Array;
  /** A copy of `live.inputs` in which each cell's deepest input comes first. */
  readonly inputs: Int32Array;
  readonly #isLeaf: Uint8Array;
  readonly #seen: Marks;

  constructor(
    readonly live: LiveCircuit,
    cut: readonly Signal[] = [],
  ) {
    this.leaves = [...cut, ...live.sources()];
    this.#isLeaf = new Uint8Array(live.domains.length);
    for (const leaf of this.leaves) this.#isLeaf[leaf] = 1;
    this.cells = live.cells.filter((cell) => !live.residuals[cell]?.computes || !this.isLeaf(live.output(cell)));
    this.#seen = new Marks(live.domains.length);
    this.depths = new Int32Array(live.residuals.length);
    this.inputs = live.inputs.slice();
    for (const cell of this.cells) this.#measure(cell);
    this.groupOf = new Array(live.domains.length).fill(undefined);
    this.groups = this.#group();
  }

  isLeaf(signal: Signal): boolean {
    return this.#isLeaf[signal] === 1;
  }

  driver(signal: Signal): number {
    return this.live.dataflow.drivers[signal];
  }

  depthOf(signal: Signal): number {
    return this.isLeaf(signal) ? 0 : this.depths[this.driver(signal)];
  }

  inputsOf(cell: number): Int32Array {
    return this.inputs.subarray(this.live.firstInput(cell), this.live.endOfInputs(cell));
  }

  /** The roots and their fan-in, each signal after its inputs. The walk takes only the signals that it `enters`. */
  coneOf(roots: Iterable<Signal>, enters: (signal: Signal) => boolean): Signal[] {
    const { live, inputs } = this;
    return inputsFirst([...roots], this.#seen, enters, (signal, stack) => {
      if (this.isLeaf(signal)) return;
      const cell = this.driver(signal);
      for (let i = live.firstInput(cell), end = live.endOfInputs(cell); i < end; i++) stack.push(inputs[i]);
    });
  }

  /** Sorts a cell's inputs, deepest first, and sets its depth. */
  #measure(cell: number): void {
    checkpoint();
    const { inputs, live } = this;
    const first = live.firstInput(cell);
    const end = live.endOfInputs(cell);
    for (let i = first + 1; i < end; i++) {
      const input = inputs[i];
      let to = i;
      for (; to > first && this.depthOf(inputs[to - 1]) < this.depthOf(input); to--) inputs[to] = inputs[to - 1];
      inputs[to] = input;
    }
    this.depths[cell] = 1 + (end > first ? this.depthOf(inputs[first]) : 0);
  }

  #group(): ConeGroup[] {
    const { live, inputs } = this;
    const isCheck = (residual?: Residual): boolean => residual?.restricts === true && residual.inputs.length > 0;
    const checks = this.cells.filter((cell) => isCheck(live.residuals[cell]));
    const checked = checks.flatMap((check) => [...this.inputsOf(check)]);
    const signals = this.coneOf(checked, () => true);
    const sets = new UnionFind();
    const link = (cell: number, signal: Signal): void => {
      checkpoint();
      for (let i = live.firstInput(cell), end = live.endOfInputs(cell); i < end; i++) sets.union(signal, inputs[i]);
    };
    for (const signal of signals) if (!this.isLeaf(signal)) link(this.driver(signal), signal);
    for (const check of checks) link(check, inputs[live.firstInput(check)]);

    const groups = new Map<number, ConeGroup>();
    for (const signal of signals) {
      const group = remember(groups, sets.find(signal), (): ConeGroup => ({ checks: [], leaves: [], cells: [] }));
      this.groupOf[signal] = group;
      if (this.isLeaf(signal)) group.leaves.push(signal);
      else if (!live.residuals[this.driver(signal)]?.restricts) group.cells.push(this.driver(signal));
    }
    for (const check of checks) {
      const group = this.groupOf[inputs[live.firstInput(check)]] as ConeGroup;
      group.checks.push(check);
      group.cells.push(check);
    }
    return [...groups.values()];
  }
}
