import { Marks, NONE } from '../../../base/lists.js';
import { sizeOf } from '../../../logic/domain.js';
import { SOURCE } from '../../../netlist/graph.js';
import type { Signal } from '../../../netlist/module.js';
import type { LiveCircuit } from '../../../simulation/live-circuit.js';

/** Some open signals, the leaves, and the live cells that they decide. Each assignment of the leaves is a row. */
export interface Window {
  readonly leaves: readonly Signal[];
  /** Each after the cells that it reads. */
  readonly cells: readonly number[];
  /** The leaves, then the cells' open outputs. */
  readonly signals: readonly Signal[];
  /** Whether two paths meet in it. If none do, its cells' own rules already find all that its table would. */
  readonly reconverges: boolean;
}

/** How far back from its root a cut may move, and how many cells a window may have. */
const MAX_CUT_STEPS = 400;
const MAX_WINDOW_CELLS = 4096;

/** Picks leaves for a root cell, and grows them into a window. */
export class WindowFinder {
  /** How many cells and pins have been looked at. */
  work = 0;
  readonly #signals: Marks;
  readonly #cells: Marks;

  constructor(readonly live: LiveCircuit) {
    this.#signals = new Marks(live.domains.length);
    this.#cells = new Marks(live.residuals.length);
  }

  /**
   * A reconvergence-driven cut (Mishchenko and Brayton, 2006): starting from the root's inputs, replace the leaf
   * whose own inputs add the fewest rows, for as long as the table stays within `maxRows`.
   */
  cut(root: number, maxRows: number): Signal[] | undefined {
    const { domains, dataflow } = this.live;
    const leaves: Signal[] = [];
    this.#signals.clear();
    let rows = this.#newRows(root);
    if (rows > maxRows) return undefined;
    this.#addInputs(root, leaves);
    for (let step = 0; step < MAX_CUT_STEPS; step++) {
      let best = NONE;
      let fewest = maxRows + 1;
      for (let i = 0; i < leaves.length; i++) {
        const driver = dataflow.drivers[leaves[i]];
        if (driver === SOURCE) continue;
        const after = (rows / sizeOf(domains[leaves[i]])) * this.#newRows(driver);
        if (after < fewest) {
          best = i;
          fewest = after;
        }
      }
      this.work += leaves.length;
      if (best === NONE) break;
      rows = fewest;
      this.#addInputs(dataflow.drivers[leaves.splice(best, 1)[0]], leaves);
    }
    return leaves;
  }

  /** The sources that a root depends on, if their table is within `maxRows`. A cut may stop short of them. */
  cone(root: number, maxRows: number): Signal[] | undefined {
    const { domains, dataflow } = this.live;
    const sources: Signal[] = [];
    const pending: Signal[] = [];
    let rows = 1;
    this.#signals.clear();
    this.#addInputs(root, pending);
    for (let cells = 0; pending.length > 0; this.work++) {
      const signal = pending.pop() as Signal;
      if (dataflow.drivers[signal] === SOURCE) {
        sources.push(signal);
        rows *= sizeOf(domains[signal]);
      } else {
        this.#addInputs(dataflow.drivers[signal], pending);
        cells++;
      }
      if (rows > maxRows || cells > MAX_WINDOW_CELLS) return undefined;
    }
    return sources;
  }

  /** The window of some leaves. Cells beside the root belong to it too: they constrain its rows, or gain from them. */
  grow(leaves: readonly Signal[]): Window {
    const { live } = this;
    const { starts, items } = live.network.watchers;
    const signals = [...leaves];
    const cells: number[] = [];
    let pins = 0;
    this.#signals.clear();
    this.#cells.clear();
    for (const leaf of leaves) this.#signals.add(leaf);
    for (let next = 0; next < signals.length && cells.length < MAX_WINDOW_CELLS; next++) {
      const signal = signals[next];
      this.work += starts[signal + 1] - starts[signal];
      for (let i = starts[signal]; i < starts[signal + 1] && items[i] < live.residuals.length; i++) {
        const cell = items[i];
        const residual = live.residuals[cell];
        if (!residual || this.#cells.has(cell) || (residual.computes && this.#signals.has(live.output(cell)))) continue;
        if (this.#newRows(cell) > 1) continue;
        this.#cells.add(cell);
        cells.push(cell);
        pins += residual.inputs.length;
        if (residual.computes && this.#signals.add(live.output(cell))) signals.push(live.output(cell));
      }
    }
    // A connected graph of cells and signals is a tree just when it has one edge fewer than it has nodes.
    const reconverges = pins >= cells.length + leaves.length;
    return { leaves, cells, signals, reconverges };
  }

  /** The factor by which a cell's inputs, those not seen yet, would multiply the rows. */
  #newRows(cell: number): number {
    const { live } = this;
    let rows = 1;
    for (let i = live.firstInput(cell), end = live.endOfInputs(cell); i < end; i++) {
      if (!this.#signals.has(live.inputs[i])) rows *= sizeOf(live.domains[live.inputs[i]]);
    }
    return rows;
  }

  #addInputs(cell: number, to: Signal[]): void {
    const { live } = this;
    for (let i = live.firstInput(cell), end = live.endOfInputs(cell); i < end; i++) {
      if (this.#signals.add(live.inputs[i])) to.push(live.inputs[i]);
    }
  }
}
