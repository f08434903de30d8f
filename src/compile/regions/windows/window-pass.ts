// Region discovery by exhaustive simulation of windows. For each root cell, choose a few leaves behind it, take every
// live cell that those leaves decide (window-finder.ts), and simulate all assignments of the leaves, 32 to a word. A
// value that occurs in no row that passes the checks is removed. One pass takes a reconvergence-driven cut as the
// leaves, and the other the sources of the root's whole cone. A root is tried again only if a signal of its window has
// narrowed.

import { BoundedCache, remember } from '../../../base/caches.js';
import type { Deadline } from '../../../base/deadline.js';
import { randomWords } from '../../../base/random.js';
import { combinationsOf, type Domain, isOpen } from '../../../logic/domain.js';
import { SOURCE } from '../../../netlist/graph.js';
import type { Signal } from '../../../netlist/module.js';
import type { Residual } from '../../../simulation/residual.js';
import type { Simulator } from '../../../simulation/simulator.js';
import { Enumeration, randomise } from '../../../simulation/stimuli.js';
import type { Finding, Pass, RegionContext } from '../pass.js';
import type { Window } from './window-finder.js';

/** A whole cone may have this many times the rows of a cut, since one table then settles all the gates in it. */
const CONE_FACTOR = 16;
const SAMPLE_WORDS = 8;

/** The work allowed at the default effort, in words of rows times cells: a fixed amount, plus some for each cell. */
const BASE_WORK = 200_000_000;
const WORK_PER_CELL = 2000;
/** What looking at one pin costs, in those units. */
const PIN_WORK = 8;

/** The signals of the window that each root last had, and when. */
type Tried = Map<number, { readonly signals: readonly Signal[]; readonly time: number }>;

export class WindowPasses {
  readonly cuts = this.#pass((root) => this.context.finder.cut(root, this.context.rows));
  readonly cones = this.#pass((root) => this.context.finder.cone(root, CONE_FACTOR * this.context.rows));
  #sample: { readonly roots: readonly number[]; readonly time: number } | undefined;
  #work = 0;

  constructor(
    readonly context: RegionContext,
    readonly tables: WindowTables,
  ) {}

  #pass(leavesOf: (root: number) => Signal[] | undefined): Pass {
    const tried: Tried = new Map();
    return { findings: () => this.#sweep(leavesOf, tried) };
  }

  get #isSpent(): boolean {
    const { scale, finder, live } = this.context;
    const budget = Math.max(1, scale) * (BASE_WORK + WORK_PER_CELL * live.residuals.length);
    return this.#work + PIN_WORK * finder.work > budget;
  }

  *#sweep(leavesOf: (root: number) => Signal[] | undefined, tried: Tried): Generator<Finding, undefined> {
    const { live, finder, simulator, deadline, narrowedAt, time } = this.context;
    /** Cells in a window whose leaves are all sources. No other window of theirs could tell more. */
    const settled = new Set<number>();
    for (const root of this.#isSpent ? [] : this.#roots()) {
      if (this.#isSpent) break;
      if (settled.has(root) || this.#wasJustFixed(root)) continue;
      const last = tried.get(root);
      if (last?.signals.every((signal) => narrowedAt[signal] <= last.time)) continue;
      deadline.check();
      const leaves = leavesOf(root);
      if (!leaves) continue;
      const window = finder.grow(leaves);
      const { cells, signals } = window;
      tried.set(root, { signals, time });
      if (leaves.every((leaf) => live.dataflow.drivers[leaf] === SOURCE)) for (const cell of cells) settled.add(cell);
      if (!window.reconverges) continue;
      const supports = this.tables.supports(window, simulator, deadline);
      // Charged whether or not the table was shared, so that the result does not depend on earlier queries.
      this.#work += (cells.length * combinationsOf(leaves, live.domains)) / 32;
      for (let i = 0; i < signals.length; i++)
        if (supports[i] !== live.domains[signals[i]]) yield { signal: signals[i], keep: supports[i], parts: [cells] };
    }
  }

  /**
   * A table can remove a value only if the value never occurs, or if a cell rules out some rows. So the roots are the
   * cells that restrict their inputs, and those whose output misses a value in a random sample.
   */
  #roots(): readonly number[] {
    const { live, simulator, engine, time } = this.context;
    if (this.#sample?.time === time) return this.#sample.roots;
    const sources = live.sources();
    simulator.layOut(sources, live.cells, SAMPLE_WORDS);
    randomise(simulator, sources, randomWords());
    simulator.run(live.cells);
    simulator.revive();
    this.#work += live.cells.length * (SAMPLE_WORDS + PIN_WORK);
    const roots = live.cells.filter((cell) => {
      if (live.residuals[cell]?.restricts) return true;
      const domain = engine.domains[live.output(cell)];
      const inputCount = live.endOfInputs(cell) - live.firstInput(cell);
      return inputCount > 1 && simulator.occurring(live.output(cell), domain) !== domain;
    });
    this.#sample = { roots, time };
    return roots;
  }

  #wasJustFixed(cell: number): boolean {
    const { live, engine } = this.context;
    return live.residuals[cell]?.computes === true && !isOpen(engine.domains[live.output(cell)]);
  }
}

/** A table is worked out this many words of rows at a time, which keeps it in the processor's cache. */
const CHUNK_WORDS = 32;

/** Tabulates windows. Windows of the same shape share one result, which is only the values in each column. */
export class WindowTables {
  /** How many tables have been worked out. */
  count = 0;
  readonly #supports = new BoundedCache<readonly Domain[]>();
  readonly #columns: Int32Array;

  constructor(signalCount: number) {
    this.#columns = new Int32Array(signalCount);
  }

  /** For each of a window's signals, the values that it has in some row. */
  supports(window: Window, simulator: Simulator, deadline: Deadline): readonly Domain[] {
    const shape = this.#shapeOf(window, simulator);
    return remember(this.#supports, shape, () => this.#tabulate(window, simulator, deadline));
  }

  /** The cache key: the leaves' domains, and then each cell's program and the columns that it reads. */
  #shapeOf({ leaves, cells, signals }: Window, { live }: Simulator): string {
    for (let column = 0; column < signals.length; column++) this.#columns[signals[column]] = column;
    const words = [leaves.length];
    for (const leaf of leaves) words.push(live.domains[leaf]);
    for (const cell of cells) {
      words.push((live.residuals[cell] as Residual).id);
      for (let i = live.firstInput(cell), end = live.endOfInputs(cell); i < end; i++)
        words.push(this.#columns[live.inputs[i]]);
    }
    return BoundedCache.keyOf(words);
  }

  #tabulate({ leaves, cells, signals }: Window, simulator: Simulator, deadline: Deadline): Domain[] {
    const { domains } = simulator.live;
    const rows = new Enumeration(leaves, domains);
    const supports = signals.map(() => 0);
    let doubtful = signals.map((_, column) => column);
    this.count++;
    simulator.layOut(leaves, cells, Math.min(rows.wordCount, CHUNK_WORDS));
    // Once every value has been seen, the remaining rows cannot change the answer.
    for (let word = 0; word < rows.wordCount && doubtful.length > 0; word += simulator.words) {
      deadline.check();
      rows.load(simulator, word);
      simulator.run(cells);
      doubtful = doubtful.filter((column) => {
        const signal = signals[column];
        supports[column] |= simulator.occurring(signal, domains[signal] & ~supports[column]);
        return supports[column] !== domains[signal];
      });
    }
    return supports;
  }
}
