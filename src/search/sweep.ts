import { BoundedCache } from '../base/bounded-cache.js';
import { randomWords } from '../base/random.js';
import { figure } from '../base/words.js';
import { sizeOf, valuesOf } from '../logic/domain.js';
import type { Signal } from '../netlist/module.js';
import { Simulator } from '../simulation/simulator.js';
import { randomise } from '../simulation/stimuli.js';
import type { Goal } from './circuit-solver.js';
import type { Problem } from './problem.js';

const SIGNATURE_WORDS = 64;

/**
 * SAT sweeping: inner signals that simulate alike are proved equal from the inputs on, each proof helping the next.
 * Two versions of a multiplier are beyond a solver as one question, and easy as a few thousand small ones.
 */
export async function sweep(problem: Problem, targets: readonly Signal[]): Promise<void> {
  const { live, deadline } = problem;
  const { cells } = problem.reach(targets);
  const sources = live.sources();
  const simulator = new Simulator(live);
  simulator.layOut(sources, cells, SIGNATURE_WORDS);
  randomise(simulator, sources, randomWords());
  simulator.run(cells);

  const solver = await problem.solver();
  const firstWith = new Map<string, Goal>();
  for (const [position, cell] of cells.entries()) {
    await deadline.breathe(() => `matching inner signals: ${figure(position)} of ${figure(cells.length)}`);
    await solver.addCells([cell]);
    if (!live.residuals[cell]?.computes) continue;
    const signal = live.output(cell);
    for (const value of valuesOf(live.domains[signal])) {
      const start = simulator.plane(signal, value);
      const plane = simulator.planes.subarray(start, start + SIGNATURE_WORDS);
      // Rare values all simulate alike, and mostly differ.
      if (plane.every((word) => word === 0) || plane.every((word) => word === -1)) continue;
      const signature = BoundedCache.keyOf(plane);
      const twin = firstWith.get(signature);
      if (!twin) firstWith.set(signature, { signal, value });
      else if (solver.equate(twin, { signal, value }) && sizeOf(live.domains[signal]) === 2) break;
    }
  }
}
