import { NONE } from '../../../base/lists.js';
import { type Gate, joinsDrivers } from '../../../logic/gate.js';
import type { Relation } from '../../../logic/relation.js';
import { gateDrivers } from '../../../netlist/graph.js';
import type { Composite, Module, Signal } from '../../../netlist/module.js';
import type { Register } from '../../../netlist/register.js';

/** Tells a module's gates, as its file has them, from the cells that a reader has made of them. */
export class WrittenGates {
  /** The composites by their last cell, each with all its cells. */
  readonly composites = new Map<number, Composite & { readonly cells: readonly number[] }>();
  /** The cells that are only a part of a composite or of a register. */
  readonly inner = new Set<number>();
  /** By their outputs: the cells that only say how an `if` or an edge reads an `x`. Each belongs to the pin behind it. */
  readonly levelTests = new Map<Signal, number>();

  constructor(readonly module: Module) {
    const { cells, composites, registers } = module;
    const isLevelTest = (relation: Relation): boolean => (relation as Gate).role === 'level test';
    const named = new Set(cells.kinds.some(isLevelTest) ? module.names.values() : []);
    for (let cell = 0; named.size > 0 && cell < cells.count; cell++) {
      if (!isLevelTest(cells.relation(cell)) || named.has(cells.pins.last(cell))) continue;
      this.levelTests.set(cells.pins.last(cell), cell);
      this.inner.add(cell);
    }
    for (const composite of composites) this.#addComposite(composite);
    for (const register of registers) this.#addLoadMuxes(register);
  }

  /** In a `.net` file, `resolve` is a gate that the user wrote like any other. */
  isJoint(gate: Gate): boolean {
    return joinsDrivers(gate) && !this.module.isDeclarative;
  }

  #addComposite(composite: Composite): void {
    const { cells } = this.module;
    const drivers = gateDrivers(this.module);
    const inputs = new Set(composite.inputs);
    const last = drivers[composite.output];
    if (last === NONE || inputs.has(composite.output) || this.isJoint(cells.gate(last))) return;
    const members = new Set([last]);
    for (const cell of members)
      for (const input of cells.inputs(cell))
        if (!inputs.has(input) && drivers[input] !== NONE) members.add(drivers[input]);
    for (const cell of members) if (cell !== last) this.inner.add(cell);
    this.composites.set(last, { ...composite, cells: [...members] });
  }

  /** The multiplexers that `foldLoads` put between a register's data and its `d`. */
  #addLoadMuxes({ d, data, loads }: Register): void {
    let output = d;
    for (const { isActiveHigh } of data === undefined ? [] : loads.toReversed()) {
      const mux = gateDrivers(this.module)[output];
      this.inner.add(mux);
      output = this.module.cells.inputs(mux)[isActiveHigh ? 1 : 2];
    }
  }
}
