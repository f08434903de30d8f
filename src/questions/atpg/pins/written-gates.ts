import { NONE } from '../../../base/lists.js';
import type { Gate } from '../../../logic/gate.js';
import type { Logic } from '../../../logic/logic.js';
import type { Relation } from '../../../logic/relation.js';
import { overrideGate, passingMux } from '../../../logic/special-gates.js';
import type { Composite, Module, Signal } from '../../../netlist/module.js';
import type { Register } from '../../../netlist/register.js';

/** Tells a module's gates, as its file has them, from the cells that a reader has made of them. */
export class WrittenGates {
  /** The composites by their last cell, each with all its cells. */
  readonly composites = new Map<number, Composite & { readonly cells: readonly number[] }>();
  /** The cells that are only a part of a composite or of a register. */
  readonly inner = new Set<number>();
  /** Each register's data input, from before its asynchronous controls were folded in. */
  readonly data: readonly (Signal | undefined)[];
  /** By their outputs: the cells that only say how an `if` or an edge reads an `x`. Each belongs to the pin behind it. */
  readonly levelTests = new Map<Signal, number>();
  readonly #drivers: Int32Array;

  constructor(
    readonly module: Module,
    readonly logic: Logic,
  ) {
    const { cells, alphabets, composites, registers } = module;
    this.#drivers = new Int32Array(alphabets.length).fill(NONE);
    for (let cell = 0; cell < cells.count; cell++) this.#drivers[cells.pins.last(cell)] = cell;
    const named = new Set(cells.kinds.some(isLevelTest) && !module.isDeclarative ? module.names.values() : []);
    for (let cell = 0; named.size > 0 && cell < cells.count; cell++) {
      if (!isLevelTest(cells.relation(cell)) || named.has(cells.pins.last(cell))) continue;
      this.levelTests.set(cells.pins.last(cell), cell);
      this.inner.add(cell);
    }
    for (const composite of composites) this.#gather(composite);
    this.data = registers.map((register) => this.#unfold(register));
  }

  driverOf(signal: Signal): number | undefined {
    return this.#drivers[signal] === NONE ? undefined : this.#drivers[signal];
  }

  constantOn(signal: Signal): Gate | undefined {
    const relation = this.#drivers[signal] === NONE ? undefined : this.module.cells.relation(this.#drivers[signal]);
    return relation?.arity === 1 ? (relation as Gate) : undefined;
  }

  /** Whether a cell is no gate, but the meeting of a net's drivers. */
  isJoint(relation: Relation): boolean {
    const isResolved = this.logic.gate('resolve') !== undefined && !this.module.isDeclarative;
    return isResolved && (relation.name === 'resolve' || relation === overrideGate(this.logic));
  }

  #gather(composite: Composite): void {
    const { pins } = this.module.cells;
    const inputs = new Set(composite.inputs);
    const last = this.#drivers[composite.output];
    if (last === NONE || inputs.has(composite.output) || this.isJoint(this.module.cells.relation(last))) return;
    const cells = new Set([last]);
    for (const cell of cells) {
      for (const input of pins.at(cell).subarray(0, -1))
        if (!inputs.has(input) && this.#drivers[input] !== NONE) cells.add(this.#drivers[input]);
    }
    for (const cell of cells) if (cell !== last) this.inner.add(cell);
    this.composites.set(last, { ...composite, cells: [...cells] });
  }

  #unfold({ d, loads }: Register): Signal | undefined {
    const { cells } = this.module;
    const muxes: number[] = [];
    let data = d;
    for (const { signal, isActiveHigh } of loads.toReversed()) {
      const mux = this.#drivers[data];
      if (mux === NONE || cells.relation(mux) !== passingMux(this.logic) || cells.pins.at(mux)[0] !== signal)
        return undefined;
      muxes.push(mux);
      data = cells.pins.at(mux)[isActiveHigh ? 1 : 2];
    }
    for (const mux of muxes) this.inner.add(mux);
    return data;
  }
}

function isLevelTest({ name, arity }: Relation): boolean {
  return arity === 2 && /^is_[01x]+$/.test(name);
}
