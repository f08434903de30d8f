import { remember } from '../base/caches.js';
import type { Deadline } from '../base/deadline.js';
import type { Network, Propagator } from '../engine/network.js';
import { type Domain, isOpen } from '../logic/domain.js';
import { type Dataflow, SOURCE } from '../netlist/graph.js';
import type { Signal } from '../netlist/module.js';
import { type Residual, residualOf } from './residual.js';

/** The most values whose domains, side by side, still make an exact number. */
const MAX_NUMERIC_KEY = 2 ** 52;

const residuals = new WeakMap<Propagator, Map<number | string, Residual>>();

/**
 * What is left of a circuit once the known values are folded in: an `and` with one input at 1 is a wire, and one
 * with an input at 0 is gone. The cells that remain are live.
 */
export class LiveCircuit {
  readonly domains: Int32Array;
  /** Each after the cells that it reads. */
  cells: number[];
  /** Nothing for a cell that is not live. */
  readonly residuals: (Residual | undefined)[];
  /** A live cell's inputs, from where its signals start in the network. */
  readonly inputs: Int32Array;

  /** The `domains` must be a fixpoint, so that a cell whose signals are all known is satisfied. */
  constructor(
    readonly network: Network,
    readonly dataflow: Dataflow,
    domains: Int32Array,
    private readonly deadline?: Deadline,
  ) {
    this.domains = domains.slice();
    this.residuals = new Array(network.basicCount).fill(undefined);
    this.inputs = new Int32Array(network.signals.starts[network.basicCount]);
    this.cells = [];
    const { order, checks } = dataflow;
    for (let i = 0; i < order.length; i++) if (this.#refresh(order[i])) this.cells.push(order[i]);
    for (const cell of checks) if (this.#refresh(cell)) this.cells.push(cell);
  }

  /** Folds in more knowledge. */
  narrow(domains: Int32Array, changed: Iterable<Signal>): void {
    const { starts, items } = this.network.watchers;
    const stale = new Set<number>();
    for (const signal of changed) {
      this.domains[signal] = domains[signal];
      for (let i = starts[signal]; i < starts[signal + 1]; i++) if (this.residuals[items[i]]) stale.add(items[i]);
    }
    for (const cell of stale) this.#refresh(cell);
    this.cells = this.cells.filter((cell) => this.residuals[cell]);
  }

  /** The open signals that no gate computes, in the dataflow's order. */
  sources(): Signal[] {
    const { signals, drivers } = this.dataflow;
    const sources: Signal[] = [];
    for (let i = 0; i < signals.length; i++) {
      if (drivers[signals[i]] === SOURCE && isOpen(this.domains[signals[i]])) sources.push(signals[i]);
    }
    return sources;
  }

  firstInput(cell: number): number {
    return this.network.signals.starts[cell];
  }

  endOfInputs(cell: number): number {
    return this.network.signals.starts[cell] + (this.residuals[cell] as Residual).inputs.length;
  }

  output(cell: number): Signal {
    return this.network.signals.last(cell);
  }

  /** Returns whether the cell is live. */
  #refresh(cell: number): boolean {
    const { starts, items } = this.network.signals;
    const start = starts[cell];
    let open = start;
    while (open < starts[cell + 1] && !isOpen(this.domains[items[open]])) open++;
    const residual = open < starts[cell + 1] ? this.#residualOf(cell) : undefined;
    const isLive = residual !== undefined && (residual.computes || residual.restricts);
    this.residuals[cell] = isLive ? residual : undefined;
    for (let i = 0; isLive && i < residual.inputs.length; i++)
      this.inputs[start + i] = items[start + residual.inputs[i]];
    return isLive;
  }

  #residualOf(cell: number): Residual {
    const { signals, propagators, domains: full } = this.network;
    const output = signals.last(cell);
    const computes = this.dataflow.drivers[output] === cell && isOpen(this.domains[output]);
    let number = computes ? 1 : 0;
    for (let i = signals.starts[cell]; i < signals.starts[cell + 1]; i++) {
      number = number * ((full[signals.items[i]] >>> 0) + 1) + (this.domains[signals.items[i]] >>> 0);
    }
    const key = number <= MAX_NUMERIC_KEY ? number : `${computes} ${this.#domainsOf(cell)}`;
    const known = remember(residuals, propagators[cell], () => new Map());
    return remember(known, key, () =>
      residualOf(propagators[cell].relation, this.#domainsOf(cell), computes, this.deadline),
    );
  }

  #domainsOf(cell: number): Domain[] {
    return Array.from(this.network.signals.at(cell), (signal) => this.domains[signal]);
  }
}
