import { memoised, remember } from '../../../base/caches.js';
import { checkpoint } from '../../../base/deadline.js';
import { NONE } from '../../../base/lists.js';
import { bitsFor, type Value, valuesOf } from '../../../logic/domain.js';
import type { Signal } from '../../../netlist/module.js';
import type { LiveCircuit } from '../../../simulation/live-circuit.js';
import {
  BANK_SHIFT,
  FIRST_INPUT_BANK,
  ONES,
  OPERATION_SIZE,
  OUTPUT_BANK,
  REFUSED,
  type Residual,
} from '../../../simulation/residual.js';
import type { Simulator } from '../../../simulation/simulator.js';
import type { LiveCones } from '../live-cones.js';
import { ALL_ROWS, type Bdd, type BddManager, NO_ROWS } from './diagrams.js';

const INDEX_MASK = (1 << BANK_SHIFT) - 1;

/** Symbolic simulation: runs live cells on every assignment of the leaves at once, with a BDD for each plane. */
export class CircuitDiagrams {
  readonly bitCount: number;
  readonly live: LiveCircuit;
  /** For each signal, the first bit of the last leaf that it depends on.  */
  readonly #bits: Int32Array;
  readonly #planes: (Bdd[] | undefined)[];

  /** The first leaves of `order` are nearest the root. */
  constructor(
    readonly cones: LiveCones,
    order: readonly Signal[],
    readonly diagrams: BddManager,
  ) {
    const { live } = cones;
    this.live = live;
    this.#planes = new Array(live.domains.length).fill(undefined);
    this.#bits = new Int32Array(live.domains.length);
    this.bitCount = 0;
    for (const leaf of order) {
      this.#bits[leaf] = this.bitCount;
      this.bitCount += bitsFor(this.live.domains[leaf]);
    }
    for (const cell of cones.cells)
      if (live.residuals[cell]?.computes) this.#bits[live.output(cell)] = this.lastBitOf(cell);
  }

  /** How far from the root a cell's diagrams may reach. */
  lastBitOf(cell: number): number {
    const { live } = this;
    let last = 0;
    for (let i = live.firstInput(cell); i < live.endOfInputs(cell); i++)
      last = Math.max(last, this.#bits[live.inputs[i]]);
    return last;
  }

  /** The rows in which a signal has a value. */
  plane(signal: Signal, value: Value): Bdd {
    const { cones } = this;
    const planes = this.#planes;
    if (!planes[signal]) {
      for (const next of cones.coneOf([signal], (behind) => !planes[behind]))
        planes[next] = cones.isLeaf(next) ? this.#leafPlanes(next) : this.#outputPlanes(cones.driver(next));
    }
    return (planes[signal] as Bdd[])[value];
  }

  /** The costliest value's plane is the complement of the other planes, which in Boolean logic costs nothing. */
  #outputPlanes(cell: number): Bdd[] {
    checkpoint();
    const { diagrams, live } = this;
    const values = valuesOf(live.domains[live.output(cell)]);
    const writes = writesIn(live.residuals[cell] as Residual);
    const cost = (value: Value): number => writes.get(outputRegister(value))?.length ?? 0;
    const costliest = values.reduce((most, value) => (cost(value) > cost(most) ? value : most));
    const planes: Bdd[] = [];
    const registers = new Map<number, Bdd>();
    planes[costliest] = ALL_ROWS;
    for (const value of values) {
      if (value === costliest) continue;
      planes[value] = this.#register(cell, outputRegister(value), registers);
      planes[costliest] = diagrams.and(planes[costliest], diagrams.not(planes[value]));
    }
    return planes;
  }

  /** The rows that a cell does not rule out. */
  accepted(cell: number): Bdd {
    return this.diagrams.not(this.#register(cell, REFUSED, new Map()));
  }

  /** Gives a leaf, in one word of a simulator, the values that its bits spell. */
  load(simulator: Simulator, leaf: Signal, word: number, bits: Int32Array): void {
    const first = this.#bits[leaf];
    const width = bitsFor(this.live.domains[leaf]);
    const values = valuesOf(this.live.domains[leaf]);
    for (let code = 0; code < 1 << width; code++) {
      let lanes = -1;
      for (let bit = 0; bit < width; bit++) lanes &= (code >> bit) & 1 ? bits[first + bit] : ~bits[first + bit];
      simulator.set(leaf, values[code % values.length], word, lanes);
    }
  }

  /** A leaf's bits are a binary code for its value. Spare codes wrap round, so that every code means some value. */
  #leafPlanes(leaf: Signal): Bdd[] {
    const { diagrams } = this;
    const first = this.#bits[leaf];
    const width = bitsFor(this.live.domains[leaf]);
    const values = valuesOf(this.live.domains[leaf]);
    const planes: Bdd[] = [];
    for (let code = 0; code < 1 << width; code++) {
      let rows = ALL_ROWS;
      for (let bit = 0; bit < width; bit++) {
        const isSet = diagrams.bit(first + bit);
        rows = diagrams.and(rows, (code >> bit) & 1 ? isSet : diagrams.not(isSet));
      }
      const value = values[code % values.length];
      planes[value] = diagrams.or(planes[value] ?? NO_ROWS, rows);
    }
    return planes;
  }

  /** Runs only as much of a cell's program as one register needs. */
  #register(cell: number, register: number, known: Map<number, Bdd>): Bdd {
    const { diagrams, live } = this;
    const input = (register >>> BANK_SHIFT) - FIRST_INPUT_BANK;
    if (input >= 0) return this.plane(live.inputs[live.firstInput(cell) + input], register & INDEX_MASK);
    if (register === ONES) return ALL_ROWS;
    let rows = known.get(register);
    if (rows !== undefined) return rows;
    const residual = live.residuals[cell] as Residual;
    const { program } = residual;
    rows = NO_ROWS;
    for (const i of writesIn(residual).get(register) ?? []) {
      const left = this.#register(cell, program[i + 2], known);
      const right = this.#register(cell, program[i + 3], known);
      rows = diagrams.or(rows, diagrams.and(left, right));
    }
    known.set(register, rows);
    return rows;
  }
}

function outputRegister(value: Value): number {
  return (OUTPUT_BANK << BANK_SHIFT) | value;
}

/** For each register, where the operations that write it start in a program. */

const writesIn = memoised(({ program }: Residual): Map<number, number[]> => {
  const index = new Map<number, number[]>();
  for (let i = 0; i < program.length; i += OPERATION_SIZE) remember(index, program[i], () => []).push(i);
  return index;
});

/**
 * A variable order, by interleaving, in which BDDs tend to stay small (Fujii, Ootomo and Hori, 1993). It goes depth
 * first from the deepest checks, and puts each new leaf right after the last one that it passed, so that the bits of
 * two numbers that are added or compared come to lie side by side.
 */
export function leafOrder(cones: LiveCones): Signal[] {
  const { live, depths, inputs } = cones;
  const head = live.domains.length;
  const next = new Int32Array(head + 1).fill(NONE);
  /** For each signal, the latest root to reach it, and the last leaf that its first visit passed. */
  const roots = new Int32Array(head).fill(NONE);
  const lastLeaves = new Int32Array(head);
  let tail = head;

  // `~signal` on the stack marks the end of that signal's cone.
  const stack: number[] = [];
  const enter = (cell: number): void => {
    for (let i = live.endOfInputs(cell) - 1; i >= live.firstInput(cell); i--) stack.push(inputs[i]);
  };
  const visit = (root: number): void => {
    let last = tail;
    for (enter(root); stack.length > 0; ) {
      checkpoint();
      const signal = stack.pop() as number;
      if (signal < 0) lastLeaves[~signal] = last;
      else if (roots[signal] !== NONE) last = roots[signal] === root ? last : lastLeaves[signal];
      else if (cones.isLeaf(signal)) {
        next[signal] = next[last];
        next[last] = signal;
        if (tail === last) tail = signal;
        last = lastLeaves[signal] = signal;
      } else {
        stack.push(~signal);
        enter(cones.driver(signal));
      }
      if (signal >= 0) roots[signal] = root;
    }
  };

  const deepestFirst = cones.cells.toReversed().sort((a, b) => depths[b] - depths[a]);
  for (const cell of deepestFirst) if (live.residuals[cell]?.restricts) visit(cell);
  for (const cell of deepestFirst)
    if (!live.residuals[cell]?.restricts && roots[live.output(cell)] === NONE) visit(cell);
  const order: Signal[] = [];
  for (let leaf = next[head]; leaf !== NONE; leaf = next[leaf]) order.push(leaf);
  return order.concat(cones.leaves.filter((leaf) => roots[leaf] === NONE));
}
