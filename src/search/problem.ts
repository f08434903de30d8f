// The search that follows propagation, shared by the backbone, enumeration and counting. What is still open splits into
// independent *parts* (splitter.ts), free signals, and gates that only compute. A question first goes to labelling
// (backtracking with propagation), and then to the SAT solver once the labelling budget is spent. The problem keeps one
// solution, and a new goal changes it only in the goal's cone and in the parts which that cone touches.

import type { Deadline } from '../base/deadline.js';
import { counted } from '../base/words.js';
import { Engine } from '../engine/engine.js';
import { Labelling } from '../engine/labelling.js';
import type { Network } from '../engine/network.js';
import { isOpen, only } from '../logic/domain.js';
import { graphOf, type NetlistGraph, SOURCE } from '../netlist/graph.js';
import type { Signal } from '../netlist/module.js';
import type { Netlist } from '../netlist/netlist.js';
import { LiveCircuit } from '../simulation/live-circuit.js';
import { CircuitSolver, type Goal } from './circuit-solver.js';
import { type Split, Splitter, type Subproblem } from './splitter.js';

/** How many revisions labelling may spend on hard questions before the solver takes over. */
export const DEFAULT_LABELLING_BUDGET = 4_000_000;
const WORK_BETWEEN_CHECKS = 10_000;

interface SearchOptions {
  readonly netlist: Netlist;
  readonly deadline: Deadline;
  /** At 0 the solver does all the searching. */
  readonly labellingBudget?: number;
  readonly hidden?: ReadonlySet<Signal>;
}

/** Enough revisions to label some signals if there is hardly a wrong turn. */
export function leastWork(signals: readonly Signal[]): number {
  return 8 * signals.length;
}

/** The signals and cells that a goal depends on, each after those that it reads. Some may be listed twice. */
interface GoalCone {
  readonly signals: readonly Signal[];
  readonly cells: readonly number[];
}

export class Problem {
  readonly splitter: Splitter;
  readonly split: Split;
  readonly live: LiveCircuit;
  readonly deadline: Deadline;
  readonly labellingBudget: number;
  /** Listing and counting are projected onto the other signals: for these, any one assignment will do. */
  readonly hidden: ReadonlySet<Signal>;
  /** Every source's value, as a domain. It is a solution once `satisfy` has succeeded. */
  readonly solution: Int32Array;
  readonly #partOf: (Subproblem | undefined)[];
  readonly #graph: NetlistGraph;
  /** The solver keeps what it learns from one goal to the next. */
  #solver: CircuitSolver | undefined;

  /** `network` must have all the inclusion rules. Nothing if they refute the `domains`. */
  static of(network: Network, domains: Int32Array, options: SearchOptions): Problem | undefined {
    const engine = new Engine(network, domains);
    engine.enable(network.basicCount);
    return engine.propagate() ? new Problem(engine, options) : undefined;
  }

  private constructor(
    readonly engine: Engine,
    { netlist, deadline, labellingBudget = DEFAULT_LABELLING_BUDGET, hidden = new Set() }: SearchOptions,
  ) {
    const { domains, network } = engine;
    const dataflow = graphOf(netlist);
    this.deadline = deadline;
    this.labellingBudget = labellingBudget;
    this.live = new LiveCircuit(network, dataflow, domains, deadline);
    this.hidden = hidden;
    // What a hidden signal feeds does not follow from the other signals, so its gate must stay a constraint.
    const readsHidden = (cell: number): boolean => netlist.cells.inputs(cell).some((input) => hidden.has(input));
    const computing = (cell: number, signal: Signal): number =>
      cell !== SOURCE && !hidden.has(signal) && readsHidden(cell) ? SOURCE : cell;
    this.splitter = new Splitter(engine, hidden.size > 0 ? dataflow.drivers.map(computing) : dataflow.drivers);
    this.split = this.splitter.split(this.live.cells, dataflow.signals);
    this.solution = domains.map((domain) => domain & -domain);
    this.#graph = dataflow;
    this.#partOf = new Array(domains.length).fill(undefined);
    for (const part of this.split.parts) for (const signal of part.signals) this.#partOf[signal] = part;
  }

  sourcesAmong(signals: readonly Signal[]): Signal[] {
    return signals.filter((signal) => this.live.dataflow.drivers[signal] === SOURCE);
  }

  /** Finds a first solution, a part at a time. Returns false if there is none. */
  async satisfy(): Promise<boolean> {
    const hard: Subproblem[] = [];
    for (const part of this.split.parts) {
      await this.deadline.yieldAndCheck();
      // Each hard part halves the labelling budget for the rest, so that together they take no more than all of it.
      const found = this.#label(part.signals, this.labellingBudget / 2 ** (hard.length + 1));
      if (found === false) return false;
      if (!found) hard.push(part);
    }
    if (hard.length === 0) return true;
    const cone = {
      signals: hard.flatMap(({ signals }) => signals),
      cells: hard.flatMap(({ constraints }) => constraints),
    };
    return this.#solve(cone, () => `the solver is looking for a solution of ${counted(cone.cells.length, 'gate')}`);
  }

  /** Changes the solution to meet a goal, by labelling. False if none can, and `undefined` if `work` runs out. */
  labelFor(goal: Goal, work: number): boolean | undefined {
    const start = this.engine.trail.length;
    try {
      return (
        this.engine.assume(goal.signal, only(goal.value)) && this.#label(this.#coneOf([goal.signal]).signals, work)
      );
    } finally {
      this.engine.undo(start);
    }
  }

  /** Changes the solution to meet a goal, with the solver. False if none does. */
  solveFor(goal: Goal, status: () => string): Promise<boolean> {
    return this.#solve(this.#coneOf([goal.signal]), status, goal);
  }

  /** A solver with no cells yet, for the caller to close. */
  openSolver(): Promise<CircuitSolver> {
    return CircuitSolver.open(this.engine.network, this.live.domains, this.deadline);
  }

  close(): void {
    this.#solver?.close();
  }

  #label(signals: readonly Signal[], work: number): boolean | undefined {
    const { engine } = this;
    const labelling = new Labelling(engine, signals, this.solution);
    const end = engine.work + (this.labellingBudget > 0 ? work + leastWork(signals) : 0);
    try {
      while (engine.work < end) {
        const outcome = labelling.next(Math.min(WORK_BETWEEN_CHECKS, end - engine.work));
        if (outcome === 'found') for (const signal of signals) this.solution[signal] = engine.domains[signal];
        if (outcome !== 'paused') return outcome === 'found';
        this.deadline.check();
      }
      return undefined;
    } finally {
      labelling.retract();
    }
  }

  async #solve({ signals, cells }: GoalCone, status: () => string, goal?: Goal): Promise<boolean> {
    this.#solver ??= await this.openSolver();
    const solver = this.#solver;
    await solver.addCells(cells);
    const sources = this.sourcesAmong(signals);
    const values = await solver.solve(sources, status, goal);
    for (const [i, value] of values?.entries() ?? []) this.solution[sources[i]] = value;
    return values !== undefined;
  }

  /** The cone of some open signals, and the whole of every part that it touches. */
  #coneOf(targets: readonly Signal[]): GoalCone {
    const { domains } = this.live;
    const { signals, gates } = this.#graph.cone(targets, (signal) => isOpen(domains[signal]));
    const parts = [...new Set(signals.map((signal) => this.#partOf[signal]))].filter((part) => part !== undefined);
    return {
      signals: signals.concat(parts.flatMap((part) => part.signals)),
      cells: gates.concat(parts.flatMap((part) => part.constraints)),
    };
  }
}
