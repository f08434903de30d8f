import { randomWords } from '../base/random.js';
import { firstValue } from '../logic/domain.js';
import type { Signal } from '../netlist/module.js';
import { Simulator } from '../simulation/simulator.js';
import { randomise } from '../simulation/stimuli.js';
import type { Problem } from './problem.js';

/** For each word of a sample, how far it strays from the known solution: a source changes with odds of 1 in 2^n. */
const STRAYING = [6, 4, 0, 0, 2, 3, 0, 0];

/** Makes hundreds of solutions at a time out of one, by changing sources at random and simulating. */
export class Sampler {
  readonly simulator: Simulator;
  readonly #sources: readonly Signal[];
  readonly #partSources: readonly (readonly Signal[])[];
  readonly #random = randomWords();

  constructor(readonly problem: Problem) {
    const { live, split } = problem;
    this.#sources = live.sources();
    this.#partSources = split.parts.map(({ signals }) => problem.sourcesAmong(signals));
    this.simulator = new Simulator(live);
    this.simulator.layOut(this.#sources, live.cells, STRAYING.length);
  }

  /** Fills the simulator with solutions. The first lane is the known one. */
  sample(): void {
    const { simulator } = this;
    const { live, split, solution } = this.problem;
    const restore = (source: Signal, word: number, lanes: number): void =>
      simulator.set(source, firstValue(solution[source]), word, lanes);

    randomise(simulator, this.#sources, this.#random);
    for (const source of this.#sources) {
      for (let word = 0; word < STRAYING.length; word++) {
        let changed = word === 0 ? ~1 : -1;
        for (let i = 0; i < STRAYING[word]; i++) changed &= this.#random();
        restore(source, word, ~changed);
      }
    }
    // Parts are independent, so where a lane breaks one, only that part goes back to the known solution.
    for (const [i, { constraints }] of split.parts.entries()) {
      simulator.revive();
      simulator.run(constraints);
      for (const source of this.#partSources[i]) {
        for (let word = 0; word < STRAYING.length; word++) restore(source, word, ~simulator.alive[word]);
      }
    }
    simulator.revive();
    simulator.run(live.cells);
  }
}
