import type { Gate } from '../../../logic/gate.js';
import type { Signal } from '../../../netlist/module.js';
import type { DumpHistory } from '../../../simulation/dump/history.js';

/** How long the simulation's cells take, as far as the dump shows. */
export class Delays {
  /** Whether any gate takes time, and not only the registers. */
  hasSlowGates = false;
  readonly #least: Float64Array;
  readonly #leastByKind = new Map<Gate | undefined, number>();
  #most = 0;

  constructor(readonly history: DumpHistory) {
    this.#least = new Float64Array(history.fabric.size).fill(Infinity);
  }

  /** A net that differs from its driver for longer than this is not merely late. */
  get longest(): number {
    return Math.min(2 * this.#most, this.history.period - 1);
  }

  add(signal: Signal, delay: number): void {
    // No gates take a whole cycle, and a register that takes half of one is on the other edge.
    const { fabric, period } = this.history;
    if (!(delay < (fabric.register(signal) ? period / 2 : period))) return;
    if (delay > this.#most) this.#most = delay;
    if (delay >= this.#least[signal]) return;
    this.#least[signal] = delay;
    const kind = fabric.gate(signal);
    this.#leastByKind.set(kind, Math.min(delay, this.#leastByKind.get(kind) ?? Infinity));
    this.hasSlowGates ||= delay > 0 && kind !== undefined;
  }

  /** For a delay during which another input changed, so that it may be that one's. A long one may be a wrong edge. */
  allow(delay: number): void {
    if (delay > this.#most && 4 * delay < this.history.period) this.#most = delay;
  }

  /** The least that a signal's driver takes. One that never changes is taken to be like the others of its kind. */
  of(signal: Signal): number {
    const { fabric, dumped } = this.history;
    if (this.#least[signal] < Infinity) return this.#least[signal];
    if (!dumped.has(signal)) return 0;
    // The buffer between a cell's state and its pin is on the same bit, and has no delay of its own.
    const isPin =
      fabric.gate(signal)?.inputCount === 1 && dumped.bits[fabric.fanIn.last(signal)] === dumped.bits[signal];
    return isPin ? 0 : (this.#leastByKind.get(fabric.gate(signal)) ?? 0);
  }
}
