import { randomWords } from '../../../base/random.js';
import { isOpen, sizeOf } from '../../../logic/domain.js';
import { SOURCE } from '../../../netlist/graph.js';
import type { Signal } from '../../../netlist/module.js';
import { randomise } from '../../../simulation/stimuli.js';
import type { Finding, Pass } from '../region.js';
import type { RegionContext } from '../site.js';
import type { WindowTables } from './window-tables.js';

/** A whole cone may have this many times the rows of a cut, since one table then settles all the gates in it. */
const CONE_FACTOR = 16;
const SAMPLE_WORDS = 8;

/** The work allowed at the default effort, in words of rows times cells: so much, and so much more for each cell. */
const BASE_WORK = 200_000_000;
const WORK_PER_CELL = 2000;
/** What looking at one pin costs, in those units. */
const PIN_WORK = 8;

/** The signals of the window that each root last had, and when. */
type Tried = Map<number, { readonly signals: readonly Signal[]; readonly time: number }>;

/** Grows a window from each root, and lists every row of its table. One pass takes cuts, and the other whole cones. */
export class WindowPasses {
  readonly cuts = this.#pass((root) => this.site.finder.cut(root, this.site.rows));
  readonly cones = this.#pass((root) => this.site.finder.cone(root, CONE_FACTOR * this.site.rows));
  #sample: { readonly roots: readonly number[]; readonly time: number } | undefined;
  #work = 0;

  constructor(
    readonly site: RegionContext,
    readonly tables: WindowTables,
  ) {}

  #pass(leavesOf: (root: number) => Signal[] | undefined): Pass {
    const tried: Tried = new Map();
    return { findings: () => this.#sweep(leavesOf, tried) };
  }

  get #isSpent(): boolean {
    const { scale, finder, live } = this.site;
    return (
      this.#work + PIN_WORK * finder.work > Math.max(1, scale) * (BASE_WORK + WORK_PER_CELL * live.residuals.length)
    );
  }

  *#sweep(leavesOf: (root: number) => Signal[] | undefined, tried: Tried): Generator<Finding, undefined> {
    const { live, finder, simulator, deadline, narrowedAt, time } = this.site;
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
      this.#work += (cells.length * leaves.reduce((rows, leaf) => rows * sizeOf(live.domains[leaf]), 1)) / 32;
      for (let i = 0; i < signals.length; i++)
        if (supports[i] !== live.domains[signals[i]]) yield { signal: signals[i], keep: supports[i], parts: [cells] };
    }
  }

  /**
   * A table can remove a value only if the value never occurs, or if a cell rules out some rows. So the roots are the
   * cells that restrict their inputs, and those whose output misses a value in a random sample.
   */
  #roots(): readonly number[] {
    const { live, simulator, engine, time } = this.site;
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
      return (
        live.endOfInputs(cell) - live.firstInput(cell) > 1 && simulator.occurring(live.output(cell), domain) !== domain
      );
    });
    this.#sample = { roots, time };
    return roots;
  }

  #wasJustFixed(cell: number): boolean {
    const { live, engine } = this.site;
    return live.residuals[cell]?.computes === true && !isOpen(engine.domains[live.output(cell)]);
  }
}
