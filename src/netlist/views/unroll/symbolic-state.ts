import { type Lists, NONE } from '../../../base/lists.js';
import type { Gate } from '../../../logic/gate.js';
import { graphOf, SOURCE } from '../../graph.js';
import type { Signal } from '../../module.js';
import type { Sample } from '../../timeline.js';
import { Folder, type Wire } from './fold.js';
import type { UnrolledBuilder } from './unrolled-builder.js';

/** Stands for no wire yet, and differs from every wire. */
export const UNSET: Wire = -3;

/**
 * What each signal of the base carries at present. A gate is copied only when its output is asked for and its inputs
 * have changed, so between two cycles nothing is copied but what the registers look at.
 */
export class SymbolicState {
  readonly folder: Folder;
  /** Up to date for sources, and for the signals that are not stale. */
  readonly wires: Int32Array;
  readonly #isStale: Uint8Array;
  /** For each of the base's pins, the wire that it had when its cell was last worked out. */
  readonly #pinWires: Int32Array;
  readonly #drivers: Int32Array;
  readonly #readers: Lists;
  readonly #isRestless: Uint8Array;
  /** When the restless signals last changed. */
  #changed: Omit<Sample, 'source' | 'signal'> = { moment: 0, round: 0 };

  constructor(
    readonly builder: UnrolledBuilder,
    readonly restless: readonly Signal[],
  ) {
    const { alphabets, pins, logic } = builder.base;
    this.folder = new Folder(logic);
    this.#drivers = graphOf(builder.base).drivers;
    this.wires = new Int32Array(alphabets.length).fill(UNSET);
    this.#isStale = new Uint8Array(alphabets.length).map((_, signal) => Number(this.#drivers[signal] !== SOURCE));
    this.#pinWires = new Int32Array(pins.items.length).fill(UNSET);
    this.#readers = graphOf(builder.base).cellsOn;
    this.#isRestless = new Uint8Array(alphabets.length);
    for (const signal of restless) this.#isRestless[signal] = 1;
  }

  set(source: Signal, wire: Wire): void {
    if (this.wires[source] === wire && !this.#isStale[source]) return;
    this.wires[source] = wire;
    this.#isStale[source] = 0;
    this.#spoilReaders(source);
  }

  /** Lets every restless signal change. Its new value is made only if something reads it. */
  stir(round: number): void {
    this.#changed = { moment: this.builder.moment, round };
    for (const signal of this.restless) {
      if (this.#isStale[signal]) continue;
      this.#isStale[signal] = 1;
      this.#spoilReaders(signal);
    }
  }

  isRestless(signal: Signal): boolean {
    return this.#isRestless[signal] === 1;
  }

  #spoilReaders(source: Signal): void {
    const { pins } = this.builder.base;
    const { starts, items } = this.#readers;
    for (const stack = [source]; stack.length > 0; ) {
      const signal = stack.pop() as Signal;
      for (let i = starts[signal]; i < starts[signal + 1]; i++) {
        const output = pins.last(items[i]);
        if (output === signal || this.#isStale[output] || this.#drivers[output] !== items[i]) continue;
        this.#isStale[output] = 1;
        stack.push(output);
      }
    }
  }

  get(root: Signal): Wire {
    if (!this.#isStale[root]) return this.wires[root];
    const { starts, items } = this.builder.base.pins;
    for (const stack = [root]; stack.length > 0; ) {
      const depth = stack.length;
      const signal = stack[depth - 1];
      const cell = this.#drivers[signal];
      const isRestless = this.isRestless(signal);
      for (let pin = starts[cell]; !isRestless && pin < starts[cell + 1] - 1; pin++)
        if (this.#isStale[items[pin]]) stack.push(items[pin]);
      if (stack.length > depth) continue;
      stack.pop();
      if (!this.#isStale[signal]) continue;
      this.wires[signal] = isRestless ? this.builder.sample(signal, this.#changed) : this.outputOf(cell);
      this.#isStale[signal] = 0;
    }
    return this.wires[root];
  }

  /** What a gate makes of its inputs. */
  outputOf(cell: number): Wire {
    const { cells, pins } = this.builder.base;
    const [first, last] = [pins.starts[cell], pins.starts[cell + 1] - 1];
    if (this.#readInputs(cell) || this.#pinWires[last] === UNSET) {
      const gate = cells.gate(cell);
      this.#pinWires[last] =
        this.folder.fold(gate, this.#pinWires, first) ??
        this.add(gate, Array.from(this.#pinWires.subarray(first, last)), pins.items[last], cell, NONE);
    }
    return this.#pinWires[last];
  }

  /** Records `wire` as a gate's output for the inputs that the gate has now. */
  assume(cell: number, wire: Wire): void {
    this.#readInputs(cell);
    this.#pinWires[this.builder.base.pins.starts[cell + 1] - 1] = wire;
  }

  /** Takes over a cycle's own copy of a gate, so that the next steps need none while its inputs stay. */
  adopt(cell: number, copy: Signal): void {
    const { cells, pins } = this.builder.base;
    this.#readInputs(cell);
    const wire = this.folder.fold(cells.gate(cell), this.#pinWires, pins.starts[cell]) ?? copy;
    this.#pinWires[pins.starts[cell + 1] - 1] = this.wires[pins.last(cell)] = wire;
    this.#isStale[pins.last(cell)] = 0;
  }

  /** A new gate, whose output is a value of the signal `of`. */
  add(gate: Gate, inputs: readonly Wire[], of: Signal, cell: number, register: number): Signal {
    const pins = [...inputs.map((wire) => this.builder.carrier(wire)), this.builder.signal(of)];
    this.builder.add(gate, pins, cell, register);
    return pins[inputs.length];
  }

  /** Returns whether any has changed. */
  #readInputs(cell: number): boolean {
    const { starts, items } = this.builder.base.pins;
    let hasChanged = false;
    for (let pin = starts[cell]; pin < starts[cell + 1] - 1; pin++) {
      const wire = this.get(items[pin]);
      if (wire !== this.#pinWires[pin]) hasChanged = true;
      this.#pinWires[pin] = wire;
    }
    return hasChanged;
  }
}
