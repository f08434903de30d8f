import { counted } from '../base/words.js';
import { type Domain, isOpen, only, sizeOf, valuesOf } from '../logic/domain.js';
import type { Signal } from '../netlist/module.js';
import type { Goal } from './circuit-solver.js';
import type { Problem } from './problem.js';
import { Sampler } from './sampler.js';

/** Gets a value that a solution has, and a way to read that solution's sources. Returns true to end the search. */
export type WitnessListener = (goal: Goal, sourceValue: (source: Signal) => Domain) => boolean | undefined;

interface BackboneOptions {
  readonly listener?: WitnessListener;
}

/** The first try at each value is this share of the labelling budget. */
const FIRST_TRY = 1 / 2000;

/**
 * Decides, for each value of some signals, whether a solution has it, and removes it from the problem's engine if
 * none does. The cheap ways come first: simulation, a little labelling, more labelling, and only then the solver.
 */
export class Backbone {
  readonly #sampler: Sampler;
  readonly #witnessed: Int32Array;
  /** The signals with a value still in doubt. The last in the dataflow come first: they settle many before them. */
  #doubtful: Signal[];
  #stopped = false;
  #workAtSample = 0;

  /** The problem must be satisfied already. */
  constructor(
    readonly problem: Problem,
    signals: Iterable<Signal>,
    readonly options: BackboneOptions = {},
  ) {
    const { domains } = problem.engine;
    const wanted = new Uint8Array(domains.length);
    for (const signal of signals) wanted[signal] = 1;
    this.#doubtful = Array.from(
      problem.live.dataflow.signals.filter((signal) => wanted[signal] && isOpen(domains[signal])).reverse(),
    );
    this.#witnessed = new Int32Array(domains.length);
    this.#sampler = new Sampler(problem);
  }

  async run(): Promise<void> {
    const { problem } = this;
    while (this.#sample() > 1) await problem.deadline.yieldAndCheck(() => this.#status('simulating'));
    await this.#labelEach(problem.labellingBudget * FIRST_TRY);
    const share = problem.labellingBudget / Math.max(1, this.#valuesInDoubt());
    if (share > 4 * problem.labellingBudget * FIRST_TRY) await this.#labelEach(share);
    await this.#decideEach('solving', async (goal) => {
      const found = await problem.solveFor(goal, () => this.#status('solving'));
      if (found) this.#sample();
      return found;
    });
  }

  /** Even a short try labels a whole cone, so where cones are large, the tries that lead nowhere must be few. */
  #labelEach(work: number): Promise<void> {
    const { problem } = this;
    let wasted = 0;
    return this.#decideEach('labelling', (goal) => {
      if (wasted > problem.labellingBudget) return undefined;
      const start = problem.engine.work;
      const found = problem.labelFor(goal, work);
      if (found === undefined) wasted += problem.engine.work - start;
      return found;
    });
  }

  async #decideEach(activity: string, decide: (goal: Goal) => boolean | undefined | Promise<boolean>): Promise<void> {
    const { engine, live, solution, deadline } = this.problem;
    for (const signal of this.#doubtful) {
      for (const value of valuesOf(this.#inDoubt(signal))) {
        if (this.#stopped) return;
        if ((this.#inDoubt(signal) & only(value)) === 0) continue;
        await deadline.yieldAndCheck(() => this.#status(activity));
        const found = await decide({ signal, value });
        if (found === false) engine.assume(signal, ~only(value));
        if (!found) continue;
        this.#witness({ signal, value }, (source) => solution[source]);
        // A sample costs a pass over the circuit, so one is taken only after about as much other work.
        if (engine.work - this.#workAtSample > live.cells.length) this.#sample();
      }
    }
  }

  /** Returns how many values it was the first to witness. */
  #sample(): number {
    const { simulator } = this.#sampler;
    let gained = 0;
    this.#workAtSample = this.problem.engine.work;
    if (this.#stopped || this.#doubtful.length === 0) return 0;
    this.#sampler.sample();
    this.#doubtful = this.#doubtful.filter((signal) => {
      for (const value of valuesOf(simulator.occurring(signal, this.#inDoubt(signal)))) {
        gained++;
        this.#witness({ signal, value }, (source) => simulator.valueIn(source, simulator.laneWith(signal, value)));
      }
      return this.#inDoubt(signal) !== 0;
    });
    return gained;
  }

  #witness(goal: Goal, sourceValue: (source: Signal) => Domain): void {
    if (this.#stopped || (this.#witnessed[goal.signal] & only(goal.value)) !== 0) return;
    this.#witnessed[goal.signal] |= only(goal.value);
    this.#stopped = this.options.listener?.(goal, sourceValue) === true;
  }

  #inDoubt(signal: Signal): Domain {
    return this.problem.engine.domains[signal] & ~this.#witnessed[signal];
  }

  #valuesInDoubt(): number {
    return this.#doubtful.reduce((count, signal) => count + sizeOf(this.#inDoubt(signal)), 0);
  }

  #status(activity: string): string {
    return `${activity}: ${counted(this.#valuesInDoubt(), 'value')} still in doubt`;
  }
}
