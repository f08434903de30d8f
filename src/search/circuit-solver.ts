import type { Deadline } from '../base/deadline.js';
import { Engine } from '../engine/engine.js';
import type { Network } from '../engine/network.js';
import { type Domain, only, type Value, valuesOf } from '../logic/domain.js';
import type { Signal } from '../netlist/module.js';
import { Cnf } from './cnf.js';
import { Sat, WrongModel } from './sat.js';

/** The requirement that a signal has a value. */
export interface Goal {
  readonly signal: Signal;
  readonly value: Value;
}

/** The SAT solver in a circuit's terms. It is given only the cells that a question needs, each once. */
export class CircuitSolver {
  readonly cnf: Cnf;
  readonly #added = new Set<number>();
  #checker: Engine | undefined;

  static async open(network: Network, domains: Int32Array, deadline: Deadline): Promise<CircuitSolver> {
    return new CircuitSolver(await Sat.open(), network, domains, deadline);
  }

  private constructor(
    private readonly sat: Sat,
    network: Network,
    domains: Int32Array,
    private readonly deadline: Deadline,
  ) {
    this.cnf = new Cnf(network, domains, (clause) => sat.add(clause));
  }

  async addCells(cells: Iterable<number>): Promise<void> {
    for (const cell of cells) {
      if (this.#added.has(cell)) continue;
      this.cnf.addCell(cell, this.deadline);
      if (this.#added.add(cell).size % 1024 === 0) await this.deadline.yieldAndCheck();
    }
  }

  /** The values of `signals`, the open sources of the cells so far, in some solution that meets the `goal`. */
  async solve(signals: readonly Signal[], status: () => string, goal?: Goal): Promise<Domain[] | undefined> {
    const { cnf } = this;
    // A signal has its last value if it has none of the others.
    const values = signals.map((signal) => valuesOf(cnf.domains[signal]));
    const wanted = signals.flatMap((signal, i) => values[i].slice(0, -1).map((value) => cnf.literal(signal, value)));
    const assumptions = goal ? [cnf.literal(goal.signal, goal.value)] : [];
    const truths = await this.sat.solve(assumptions, wanted, this.deadline, status);
    if (!truths) return undefined;
    let next = 0;
    const solution = values.map((options) => {
      const position = truths.slice(next, next + options.length - 1).indexOf(true);
      next += options.length - 1;
      return only(options[position < 0 ? options.length - 1 : position]);
    });
    this.#confirm(signals, solution, goal);
    return solution;
  }

  /** Yields the values of some signals in each solution that is not forbidden, and then blocks them with a clause. */
  async *enumerate(signals: readonly Signal[], status: () => string): AsyncGenerator<Domain[]> {
    for (let values = await this.solve(signals, status); values; values = await this.solve(signals, status)) {
      yield values;
      this.cnf.forbid(signals, values);
    }
  }

  close(): void {
    this.sat.close();
  }

  /** Runs the circuit on a model, so that no answer rests on trusting the solver or the clauses. */
  #confirm(signals: readonly Signal[], values: readonly Domain[], goal?: Goal): void {
    const { network, domains } = this.cnf;
    this.#checker ??= new Engine(network, domains);
    const checker = this.#checker;
    checker.enable(network.basicCount);
    const holds =
      signals.every((signal, i) => checker.narrow(signal, values[i])) &&
      checker.propagate() &&
      (!goal || checker.domains[goal.signal] === only(goal.value));
    checker.undo(0);
    if (!holds) throw new WrongModel();
  }
}
