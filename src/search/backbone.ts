// The backbone, generalised to many values: for each value of some signals, decide whether any solution has it, and
// remove it from the problem's engine if none does. A value is *witnessed* once a solution is seen to have it, and *in
// doubt* until it is witnessed or removed. The cheap methods come first:
// 1. Simulate random variations of the known solution, which witnesses many values at a time.
// 2. Look for a solution with each remaining value by labelling, on a small budget and then on a larger one.
// 3. Ask the SAT solver about the rest.
//
// Invariant: a value is removed only when it is proved impossible, so the domains are sound whenever time runs out.

import { randomWords } from '../base/random.js';
import { counted } from '../base/words.js';
import { type Domain, firstValue, isOpen, only, sizeOf, valuesOf } from '../logic/domain.js';
import type { Signal } from '../netlist/module.js';
import { Simulator } from '../simulation/simulator.js';
import { randomise } from '../simulation/stimuli.js';
import type { Goal } from './circuit-solver.js';
import type { Problem } from './problem.js';

/** Gets a value that a solution has, and a way to read that solution's sources. Returns true to end the search. */
export type WitnessListener = (goal: Goal, sourceValue: (source: Signal) => Domain) => boolean | undefined;

/** The first try at each value is this share of the labelling budget. */
const FIRST_TRY = 1 / 2000;

export class Backbone {
  readonly #sampler: Sampler;
  readonly #witnessed: Int32Array;
  /** The signals with a value still in doubt. Those nearest the outputs come first, as they settle many others. */
  #doubtful: Signal[];
  #stopped = false;
  #workAtSample = 0;

  /** The problem must be satisfied already. */
  constructor(
    readonly problem: Problem,
    signals: Iterable<Signal>,
    readonly listener?: WitnessListener,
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

  /** Even a short try labels a whole cone, so the work spent on undecided tries is capped. */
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

  /** Simulates one sample of solutions. Returns how many new values that witnesses. */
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
    this.#stopped = this.listener?.(goal, sourceValue) === true;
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

/** For each word of a sample, an n: a source takes a random value, not its known one, with odds of 1 in 2ⁿ. */
const CHANGE_RARITY = [6, 4, 0, 0, 2, 3, 0, 0];

/** Makes hundreds of solutions at a time out of one, by changing sources at random and simulating. */
class Sampler {
  readonly simulator: Simulator;
  readonly #sources: readonly Signal[];
  readonly #partSources: readonly (readonly Signal[])[];
  readonly #random = randomWords();

  constructor(readonly problem: Problem) {
    const { live, split } = problem;
    this.#sources = live.sources();
    this.#partSources = split.parts.map(({ signals }) => problem.sourcesAmong(signals));
    this.simulator = new Simulator(live);
    this.simulator.layOut(this.#sources, live.cells, CHANGE_RARITY.length);
  }

  /** Fills the simulator with solutions. The first lane is the known one. */
  sample(): void {
    const { simulator } = this;
    const { live, split, solution } = this.problem;
    const restore = (source: Signal, word: number, lanes: number): void =>
      simulator.set(source, firstValue(solution[source]), word, lanes);

    randomise(simulator, this.#sources, this.#random);
    for (const source of this.#sources) {
      for (let word = 0; word < CHANGE_RARITY.length; word++) {
        let changed = word === 0 ? ~1 : -1;
        for (let i = 0; i < CHANGE_RARITY[word]; i++) changed &= this.#random();
        restore(source, word, ~changed);
      }
    }
    // Parts are independent, so where a lane breaks one, only that part goes back to the known solution.
    for (const [i, { constraints }] of split.parts.entries()) {
      simulator.revive();
      simulator.run(constraints);
      for (const source of this.#partSources[i]) {
        for (let word = 0; word < CHANGE_RARITY.length; word++) restore(source, word, ~simulator.alive[word]);
      }
    }
    simulator.revive();
    simulator.run(live.cells);
  }
}
