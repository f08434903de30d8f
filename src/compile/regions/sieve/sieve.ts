import { lowestBit, wordsFor } from '../../../base/bits.js';
import type { Deadline } from '../../../base/deadline.js';
import { randomWords } from '../../../base/random.js';
import { type Domain, type Value, valuesOf } from '../../../logic/domain.js';
import type { Signal } from '../../../netlist/module.js';
import type { Simulator } from '../../../simulation/simulator.js';
import type { Window } from '../windows/window-finder.js';
import { SieveRows } from './sieve-rows.js';
import { type Stage, stagesOf } from './stages.js';

/** Rows are simulated this many at a time, which keeps them in the processor's cache. */
const CHUNK_ROWS = 2048;
/** A trial with so many rows, drawn at random at each stage, tells whether all of them would fit. */
const TRIAL_ROWS = 128;
/** What loading and copying a row costs, in words of rows times cells. */
const ROW_WORK = 8;

/**
 * Tabulates a window a few leaves at a time, and drops a row as soon as a cell rules it out. So what must fit is the
 * rows that are left, not all the ways to set the leaves.
 */
export class Sieve {
  /** In words of rows times cells. */
  work = 0;

  constructor(
    readonly simulator: Simulator,
    readonly maxRows: number,
    readonly deadline: Deadline,
  ) {}

  /**
   * The rows of a window's table, over its leaves, unless they do not fit. It starts with `firstLeaves`, and from
   * `seed`, which must have at least every row that the table has over the seed's leaves.
   */
  rowsOf(window: Window, firstLeaves: readonly Signal[], seed = SieveRows.unit()): SieveRows | undefined {
    const stages = stagesOf(this.simulator.live, window, seed.leaves, firstLeaves);
    let rows = this.#seemsToFit(seed, stages) ? seed : undefined;
    for (const stage of stages) rows &&= this.#extend(rows, stage, this.maxRows);
    return rows;
  }

  /** For each of a window's signals, the values that it has in some row. */
  supports({ leaves, cells, signals }: Window, rows: SieveRows): Domain[] {
    const { simulator } = this;
    const supports = signals.map(() => 0);
    this.#inChunks(rows, leaves, cells, (_, lanes) => {
      this.#run(cells, lanes);
      for (let i = 0; i < signals.length; i++)
        supports[i] |= simulator.occurring(signals[i], simulator.live.domains[signals[i]] & ~supports[i]);
    });
    return supports;
  }

  #seemsToFit(seed: SieveRows, stages: readonly Stage[]): boolean {
    const random = randomWords();
    let [rows, weight] = [seed, 1];
    for (const stage of stages) {
      if (rows.count > TRIAL_ROWS) {
        const drawn = rows.widened([], this.simulator.live.domains);
        while (drawn.count < TRIAL_ROWS) drawn.add(rows, (random() >>> 1) % rows.count, drawn.pack([]));
        [rows, weight] = [drawn, (weight * rows.count) / TRIAL_ROWS];
      }
      rows = this.#extend(rows, stage, Infinity) as SieveRows;
      if (weight * rows.count > this.maxRows) return false;
    }
    return true;
  }

  /** Each row with each choice of values for a stage's leaves that its checks let through, unless those are too many. */
  #extend(rows: SieveRows, stage: Stage, maxRows: number): SieveRows | undefined {
    const { simulator } = this;
    const { domains } = simulator.live;
    const wider = rows.widened(stage.leaves, domains);
    const choices = stage.leaves.reduce(
      (tuples: Value[][], leaf) => tuples.flatMap((tuple) => valuesOf(domains[leaf]).map((value) => [...tuple, value])),
      [[]],
    );
    this.#inChunks(rows, wider.leaves, [...stage.earlier, ...stage.cells], (first, lanes) => {
      if (wider.count > maxRows) return;
      this.#run(stage.earlier, lanes);
      for (const values of choices) {
        for (let word = 0; word < simulator.words; word++)
          for (let i = 0; i < values.length; i++) simulator.set(stage.leaves[i], values[i], word, -1);
        this.#run(stage.cells, lanes);
        addAlive(simulator.alive, rows, first, wider, wider.pack(values));
      }
    });
    return wider.count > maxRows ? undefined : wider;
  }

  /** Loads the rows into the simulator, a chunk at a time. */
  #inChunks(
    rows: SieveRows,
    leaves: readonly Signal[],
    cells: readonly number[],
    work: (first: number, lanes: number) => void,
  ): void {
    this.simulator.layOut(leaves, cells, wordsFor(Math.min(rows.count, CHUNK_ROWS)));
    for (let first = 0; first < rows.count; first += CHUNK_ROWS) {
      this.deadline.check();
      const lanes = Math.min(CHUNK_ROWS, rows.count - first);
      rows.load(this.simulator, first, lanes);
      this.work += ROW_WORK * lanes;
      work(first, lanes);
    }
  }

  #run(cells: readonly number[], lanes: number): void {
    const { simulator } = this;
    simulator.revive(0);
    simulator.alive.fill(-1, 0, lanes >>> 5);
    if (lanes % 32 !== 0) simulator.alive[lanes >>> 5] = ~(-1 << lanes);
    simulator.run(cells);
    this.work += cells.length * simulator.words;
  }
}

function addAlive(alive: Int32Array, rows: SieveRows, first: number, wider: SieveRows, packed: Int32Array): void {
  for (let word = 0; word < alive.length; word++)
    for (let rest = alive[word]; rest !== 0; rest &= rest - 1)
      wider.add(rows, first + 32 * word + lowestBit(rest), packed);
}
