// The sieve: breadth-first enumeration of a window's table, with pruning. It adds a few leaves at each stage, extends
// every row by each choice of their values, and simulates the checks that those leaves complete. A rejected row is
// dropped at once, so only the surviving rows must fit in memory. That suits circuits whose known outputs nearly decide
// their inputs, such as a multiplier. A trial on a random sample of rows first estimates whether the table will fit.
//
// Invariant: after each stage, the rows pass every check so far, and no row of the whole table has been lost.

import { lowestBit, wordsFor } from '../../../base/bits.js';
import type { Deadline } from '../../../base/deadline.js';
import { randomWords } from '../../../base/random.js';
import { type Domain, sizeOf, type Value, valuesOf } from '../../../logic/domain.js';
import type { Signal } from '../../../netlist/module.js';
import type { LiveCircuit } from '../../../simulation/live-circuit.js';
import type { Simulator } from '../../../simulation/simulator.js';
import type { Window } from '../windows/window-finder.js';
import { SieveRows } from './sieve-rows.js';

/** Rows are simulated this many at a time, which keeps them in the processor's cache. */
const CHUNK_ROWS = 2048;
/** How many rows the trial keeps at each stage. */
const TRIAL_ROWS = 128;
/** What loading and copying a row costs, in words of rows times cells. */
const ROW_WORK = 8;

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
    let rows = seed;
    // How many rows of the real table each row of the trial stands for.
    let weight = 1;
    for (const stage of stages) {
      if (rows.count > TRIAL_ROWS) {
        const drawn = rows.widened([], this.simulator.live.domains);
        while (drawn.count < TRIAL_ROWS) drawn.add(rows, (random() >>> 1) % rows.count, drawn.pack([]));
        weight = (weight * rows.count) / TRIAL_ROWS;
        rows = drawn;
      }
      rows = this.#extend(rows, stage, Infinity) as SieveRows;
      if (weight * rows.count > this.maxRows) return false;
    }
    return true;
  }

  /** Extends each row by the values of a stage's leaves that pass its checks. Nothing if that exceeds `maxRows`. */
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

/** A few more leaves of a window, and the checks that can be made once they have values. */
interface Stage {
  readonly leaves: readonly Signal[];
  /** The cells behind the checks that depend only on the leaves of earlier stages. */
  readonly earlier: readonly number[];
  /** The other cells behind the checks, and the checks themselves. */
  readonly cells: readonly number[];
}

/** A stage's leaves have at most this many choices of values, unless it is one leaf. */
const MAX_CHOICES = 8;

/**
 * The stages that add a window's other leaves to the `known` ones. After `firstLeaves`, it always takes the check that
 * needs the fewest more, so that rows are dropped as early as possible.
 */
export function stagesOf(
  live: LiveCircuit,
  window: Window,
  known: readonly Signal[],
  firstLeaves: readonly Signal[],
): Stage[] {
  const inputsOf = (cell: number): Int32Array => live.inputs.subarray(live.firstInput(cell), live.endOfInputs(cell));
  // Sets of leaves, as bits: those that each signal depends on, and each cell.
  const bits = new Map(window.leaves.map((leaf, i) => [leaf, 1n << BigInt(i)]));
  const bitsOf = (signals: Iterable<Signal>): bigint =>
    [...signals].reduce((set, signal) => set | (bits.get(signal) as bigint), 0n);
  const needs = new Map<number, bigint>();
  for (const cell of window.cells) {
    needs.set(cell, bitsOf(inputsOf(cell)));
    if (live.residuals[cell]?.computes) bits.set(live.output(cell), needs.get(cell) as bigint);
  }
  const lacks = (cell: number, set: bigint): bigint => (needs.get(cell) as bigint) & ~set;

  const stages: Stage[] = [];
  let checks = window.cells.filter((cell) => live.residuals[cell]?.restricts);
  let taken = bitsOf(known);
  const addStage = (leaves: readonly Signal[]): void => {
    const before = taken;
    taken |= bitsOf(leaves);
    const due = checks.filter((check) => lacks(check, taken) === 0n);
    checks = checks.filter((check) => lacks(check, taken) !== 0n);
    const cells = due.length > 0 ? conesOf(live, window.cells, due) : [];
    // With no new leaves, a cell may be earlier by its leaves and yet read what a check of this stage computes.
    const isEarlier = (cell: number): boolean => leaves.length > 0 && lacks(cell, before) === 0n;
    stages.push({ leaves, earlier: cells.filter(isEarlier), cells: cells.filter((cell) => !isEarlier(cell)) });
  };
  const take = (set: bigint): void => {
    const leaves = window.leaves.filter((leaf) => (set & ~taken & (bits.get(leaf) as bigint)) !== 0n);
    while (leaves.length > 0) {
      let count = 1;
      for (let choices = sizeOf(live.domains[leaves[0]]); count < leaves.length; count++) {
        choices *= sizeOf(live.domains[leaves[count]]);
        if (choices > MAX_CHOICES) break;
      }
      addStage(leaves.splice(0, count));
    }
  };

  addStage([]);
  take(bitsOf(firstLeaves));
  while (checks.length > 0) {
    const sets = checks.map((check) => lacks(check, taken));
    const sizes = sets.map((set) => set.toString(2).replaceAll('0', '').length);
    take(sets[sizes.indexOf(Math.min(...sizes))]);
  }
  take(-1n);
  return stages;
}

/** The `cells` that are `roots` or feed one, in the same order. */
function conesOf(live: LiveCircuit, cells: readonly number[], roots: readonly number[]): number[] {
  const wanted = new Set(roots);
  for (let i = cells.length - 1; i >= 0; i--) {
    if (!wanted.has(cells[i])) continue;
    for (let pin = live.firstInput(cells[i]); pin < live.endOfInputs(cells[i]); pin++)
      wanted.add(live.dataflow.drivers[live.inputs[pin]]);
  }
  return cells.filter((cell) => wanted.has(cell));
}
