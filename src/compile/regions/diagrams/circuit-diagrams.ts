import { remember } from '../../../base/caches.js';
import { checkpoint } from '../../../base/deadline.js';
import { sizeOf, type Value, valuesOf } from '../../../logic/domain.js';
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

/** Runs live cells as the simulator does, but on every assignment of the leaves at once: each plane is a diagram. */
export class CircuitDiagrams {
  readonly bitCount: number;
  readonly live: LiveCircuit;
  /** For each signal, the first bit of the last leaf that it depends on. A leaf's bits count round its values. */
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
      this.bitCount += this.#width(leaf);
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
      for (const next of cones.behind([signal], (behind) => !planes[behind]))
        planes[next] = cones.isLeaf(next) ? this.#leafPlanes(next) : this.#outputPlanes(cones.driver(next));
    }
    return (planes[signal] as Bdd[])[value];
  }

  /** The output's costliest value is whatever the others leave, which in Boolean logic is free. */
  #outputPlanes(cell: number): Bdd[] {
    checkpoint();
    const { diagrams, live } = this;
    const values = valuesOf(live.domains[live.output(cell)]);
    const cost = (value: Value): number => writesOf(live.residuals[cell] as Residual, outputRegister(value)).length;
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
    const width = this.#width(leaf);
    const values = valuesOf(this.live.domains[leaf]);
    for (let code = 0; code < 1 << width; code++) {
      let lanes = -1;
      for (let bit = 0; bit < width; bit++) lanes &= (code >> bit) & 1 ? bits[first + bit] : ~bits[first + bit];
      simulator.set(leaf, values[code % values.length], word, lanes);
    }
  }

  #width(leaf: Signal): number {
    return 32 - Math.clz32(sizeOf(this.live.domains[leaf]) - 1);
  }

  #leafPlanes(leaf: Signal): Bdd[] {
    const { diagrams } = this;
    const first = this.#bits[leaf];
    const width = this.#width(leaf);
    const values = valuesOf(this.live.domains[leaf]);
    const planes: Bdd[] = [];
    for (let code = 0; code < 1 << width; code++) {
      let rows = ALL_ROWS;
      for (let bit = 0; bit < width; bit++) rows = diagrams.and(rows, diagrams.bit(first + bit) ^ (~(code >> bit) & 1));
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
    for (const i of writesOf(residual, register)) {
      const term = diagrams.and(
        this.#register(cell, program[i + 2], known),
        this.#register(cell, program[i + 3], known),
      );
      rows = diagrams.or(rows, term);
    }
    known.set(register, rows);
    return rows;
  }
}

function outputRegister(value: Value): number {
  return (OUTPUT_BANK << BANK_SHIFT) | value;
}

const writes = new WeakMap<Residual, Map<number, number[]>>();

/** Where the operations that write a register start in a program. */
function writesOf(residual: Residual, register: number): readonly number[] {
  return remember(writes, residual, indexWrites).get(register) ?? [];
}

function indexWrites({ program }: Residual): Map<number, number[]> {
  const index = new Map<number, number[]>();
  for (let i = 0; i < program.length; i += OPERATION_SIZE) remember(index, program[i], () => []).push(i);
  return index;
}
