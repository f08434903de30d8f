import { BoundedCache, remember } from '../../../base/caches.js';
import type { Deadline } from '../../../base/deadline.js';
import type { Domain } from '../../../logic/domain.js';
import type { Residual } from '../../../simulation/residual.js';
import type { Simulator } from '../../../simulation/simulator.js';
import { Enumeration } from '../../../simulation/stimuli.js';
import type { Window } from './window-finder.js';

/** A table is worked out this many words of rows at a time, which keeps it in the processor's cache. */
const CHUNK_WORDS = 32;

/** Tabulates windows. Those of the same shape share one table, of which only the values in each column are kept. */
export class WindowTables {
  /** How many tables have been worked out. */
  count = 0;
  readonly #supports = new BoundedCache<readonly Domain[]>();
  readonly #columns: Int32Array;

  constructor(signalCount: number) {
    this.#columns = new Int32Array(signalCount);
  }

  /** For each of a window's signals, the values that it has in some row. */
  supports(window: Window, simulator: Simulator, deadline: Deadline): readonly Domain[] {
    return remember(this.#supports, this.#shapeOf(window, simulator), () =>
      this.#tabulate(window, simulator, deadline),
    );
  }

  /** The leaves' domains, and then each cell's program and the columns that it reads. */
  #shapeOf({ leaves, cells, signals }: Window, { live }: Simulator): string {
    for (let column = 0; column < signals.length; column++) this.#columns[signals[column]] = column;
    const words = [leaves.length];
    for (const leaf of leaves) words.push(live.domains[leaf]);
    for (const cell of cells) {
      words.push((live.residuals[cell] as Residual).id);
      for (let i = live.firstInput(cell), end = live.endOfInputs(cell); i < end; i++)
        words.push(this.#columns[live.inputs[i]]);
    }
    return BoundedCache.keyOf(words);
  }

  #tabulate({ leaves, cells, signals }: Window, simulator: Simulator, deadline: Deadline): Domain[] {
    const { domains } = simulator.live;
    const rows = new Enumeration(leaves, domains);
    const supports = signals.map(() => 0);
    let doubtful = signals.map((_, column) => column);
    this.count++;
    simulator.layOut(leaves, cells, Math.min(rows.wordCount, CHUNK_WORDS));
    // Once every value has been seen, the remaining rows cannot change the answer.
    for (let word = 0; word < rows.wordCount && doubtful.length > 0; word += simulator.words) {
      deadline.check();
      rows.load(simulator, word);
      simulator.run(cells);
      doubtful = doubtful.filter((column) => {
        const signal = signals[column];
        supports[column] |= simulator.occurring(signal, domains[signal] & ~supports[column]);
        return supports[column] !== domains[signal];
      });
    }
    return supports;
  }
}
