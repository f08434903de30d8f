import type { Deadline } from '../../base/deadline.js';
import { randomWords } from '../../base/random.js';
import { counted } from '../../base/words.js';
import type { Engine } from '../../engine/engine.js';
import { isOpen, sizeOf } from '../../logic/domain.js';
import { type Dataflow, SOURCE } from '../../netlist/dataflow.js';
import type { Signal } from '../../netlist/module.js';
import type { RuleKind } from '../../rules/rule.js';
import { LiveCircuit } from '../../simulation/live-circuit.js';
import { Simulator } from '../../simulation/simulator.js';
import { randomise } from '../../simulation/stimuli.js';
import { type Region, RegionFinder } from './region-finder.js';
import type { RegionTables } from './region-tables.js';

/** A cut's table has at most 2 to this power rows. */
export const DEFAULT_EFFORT = 12;
export const MAX_EFFORT = 20;
/** A whole cone may have this many times the rows of a cut, since one table then settles all the gates in it. */
const CONE_FACTOR = 16;
const SAMPLE_WORDS = 8;

/** The work allowed at the default effort, in words of rows times cells: so much, and so much more for each cell. */
const BASE_WORK = 200_000_000;
const WORK_PER_CELL = 2000;
/** What looking at one pin costs, in those units. */
const PIN_WORK = 8;

export interface DiscoveryOptions {
  readonly dataflow: Dataflow;
  readonly kind: RuleKind;
  readonly effort: number;
  readonly tables: RegionTables;
  readonly deadline?: Deadline;
}

/** One way of choosing leaves. It remembers the signals of the region that each root last had, and when. */
interface Pass {
  leavesOf(root: number): Signal[] | undefined;
  readonly tried: Map<number, { readonly signals: readonly Signal[]; readonly round: number }>;
}

/**
 * Finds compounds in a flat netlist, and propagates their tables. It looks at the circuit that the known values leave,
 * where a few leaves span many gates, and looks again whenever that shrinks.
 */
export class Discovery {
  /** The regions that removed something. Region `i` is on the trail as the reason `constraintCount + i`. */
  readonly regions: Region[] = [];
  readonly #live: LiveCircuit;
  readonly #finder: RegionFinder;
  readonly #simulator: Simulator;
  /** For each signal, the last round that narrowed it. */
  readonly #narrowedIn: Int32Array;
  readonly #budget: number;
  #round = 1;
  #tableWork = 0;

  /** The engine must be at a fixpoint. */
  constructor(
    readonly engine: Engine,
    readonly options: DiscoveryOptions,
  ) {
    this.#live = new LiveCircuit(engine.network, options.dataflow, this.#premises());
    this.#finder = new RegionFinder(this.#live);
    this.#simulator = new Simulator(this.#live);
    this.#narrowedIn = new Int32Array(engine.domains.length);
    const scale = 2 ** Math.max(0, options.effort - DEFAULT_EFFORT);
    this.#budget = scale * (BASE_WORK + WORK_PER_CELL * engine.network.basicCount);
  }

  /** Returns false on a conflict. */
  run(): boolean {
    const { trail } = this.engine;
    const rows = 2 ** this.options.effort;
    const passes: Pass[] = [
      { leavesOf: (root) => this.#finder.cut(root, rows), tried: new Map() },
      { leavesOf: (root) => this.#finder.cone(root, CONE_FACTOR * rows), tried: new Map() },
    ];
    let roots = this.#roots();
    // Any gain sends us back to the smallest regions, whose rules are the easiest to read.
    for (let pass = 0; pass < passes.length; this.#round++) {
      const start = trail.length;
      if (!this.#sweep(passes[pass], roots)) return false;
      pass = trail.length > start ? 0 : pass + 1;
      if (pass > 0) continue;
      const narrowed = Array.from({ length: trail.length - start }, (_, i) => trail.signal(start + i));
      for (const signal of narrowed) this.#narrowedIn[signal] = this.#round;
      this.#live.narrow(this.#premises(), narrowed);
      roots = this.#roots();
    }
    return true;
  }

  /** The domains that rules may draw on: an equality rule's premise can name only a signal with one value left. */
  #premises(): Int32Array {
    const { domains, network } = this.engine;
    if (this.options.kind === 'inclusion') return domains;
    return domains.map((domain, signal) => (isOpen(domain) ? network.domains[signal] : domain));
  }

  /**
   * A table can remove a value only if the value never occurs, or if a cell rules out some rows. So the roots are the
   * cells that restrict their inputs, and those whose output misses a value in a random sample.
   */
  #roots(): number[] {
    const live = this.#live;
    const simulator = this.#simulator;
    const sources = live.sources();
    simulator.layOut(sources, live.cells, SAMPLE_WORDS);
    randomise(simulator, sources, randomWords());
    simulator.run(live.cells);
    simulator.revive();
    this.#tableWork += live.cells.length * (SAMPLE_WORDS + PIN_WORK);
    return live.cells.filter((cell) => {
      if (live.residuals[cell]?.restricts) return true;
      const domain = this.engine.domains[live.output(cell)];
      return (
        live.endOfInputs(cell) - live.firstInput(cell) > 1 && simulator.occurring(live.output(cell), domain) !== domain
      );
    });
  }

  #sweep({ leavesOf, tried }: Pass, roots: readonly number[]): boolean {
    const { dataflow, deadline } = this.options;
    /** Cells in a region whose leaves are all sources. No other region of theirs could tell more. */
    const settled = new Set<number>();
    for (const root of roots) {
      if (this.#tableWork + PIN_WORK * this.#finder.work > this.#budget) break;
      if (settled.has(root) || this.#wasJustFixed(root)) continue;
      const last = tried.get(root);
      if (last?.signals.every((signal) => this.#narrowedIn[signal] < last.round)) continue;
      deadline?.check(() => `compound: ${counted(this.regions.length, 'region')} of use so far`);
      const leaves = leavesOf(root);
      if (!leaves) continue;
      const region = this.#finder.grow(leaves);
      tried.set(root, { signals: region.signals, round: this.#round });
      if (leaves.every((leaf) => dataflow.drivers[leaf] === SOURCE)) for (const cell of region.cells) settled.add(cell);
      if (region.reconverges && !this.#apply(region)) return false;
    }
    return true;
  }

  /** The live circuit is brought up to date only between rounds. */
  #wasJustFixed(cell: number): boolean {
    const output = this.#live.output(cell);
    return this.#live.residuals[cell]?.computes === true && !isOpen(this.engine.domains[output]);
  }

  #apply(region: Region): boolean {
    const { engine } = this;
    const supports = this.options.tables.supports(region, this.#simulator, this.options.deadline);
    // Charged whether or not the table was shared, so that the result does not depend on earlier queries.
    const rows = region.leaves.reduce((product, leaf) => product * sizeOf(this.#live.domains[leaf]), 1);
    this.#tableWork += (region.cells.length * rows) / 32;
    const reason = engine.network.constraintCount + this.regions.length;
    // One signal at a time, so that the gates' own rules account for whatever follows from it.
    for (const [column, signal] of region.signals.entries()) {
      if ((engine.domains[signal] & ~supports[column]) === 0) continue;
      this.regions[reason - engine.network.constraintCount] = region;
      if (!engine.narrow(signal, supports[column], reason) || !engine.propagate()) return false;
    }
    return true;
  }
}
