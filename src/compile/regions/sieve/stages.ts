import { sizeOf } from '../../../logic/domain.js';
import type { Signal } from '../../../netlist/module.js';
import type { LiveCircuit } from '../../../simulation/live-circuit.js';
import type { Window } from '../windows/window-finder.js';

/** A few more leaves of a window, and the checks that can be made once they have values. */
export interface Stage {
  readonly leaves: readonly Signal[];
  /** The cells behind the checks that depend only on the leaves of earlier stages. */
  readonly earlier: readonly number[];
  /** The other cells behind the checks, and the checks themselves. */
  readonly cells: readonly number[];
}

/** A stage's leaves have at most so many choices of values, unless it is one leaf. */
const MAX_CHOICES = 8;

/**
 * The stages that add a window's other leaves to the `known` ones. After `firstLeaves`, it always takes the check that
 * needs the fewest more, so that rows go as soon as they can.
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

/** Those of `cells` that are `roots` or feed one, in the same order. */
function conesOf(live: LiveCircuit, cells: readonly number[], roots: readonly number[]): number[] {
  const wanted = new Set(roots);
  for (let i = cells.length - 1; i >= 0; i--) {
    if (!wanted.has(cells[i])) continue;
    for (let pin = live.firstInput(cells[i]); pin < live.endOfInputs(cells[i]); pin++)
      wanted.add(live.dataflow.drivers[live.inputs[pin]]);
  }
  return cells.filter((cell) => wanted.has(cell));
}
