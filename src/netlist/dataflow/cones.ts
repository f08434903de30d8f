import { Marks } from '../../base/marks.js';
import type { Signal } from '../module.js';
import type { Netlist } from '../netlist.js';
import { dataflowOf, SOURCE } from './dataflow.js';

/** What some signals are computed from. Each signal and gate comes after those that it reads. */
export interface Cone {
  readonly signals: readonly Signal[];
  readonly sources: readonly Signal[];
  readonly gates: readonly number[];
}

/** Walks back through a netlist's dataflow. A walk costs only as much as its cone is large. */
export class Cones {
  readonly #seen: Marks;

  constructor(readonly netlist: Netlist) {
    this.#seen = new Marks(netlist.alphabets.length);
  }

  /** The cone of some signals, entering only the inputs that it `follows`. */
  of(roots: readonly Signal[], follows: (input: Signal, gate: number) => boolean = () => true): Cone {
    const { drivers } = dataflowOf(this.netlist);
    const { starts, items } = this.netlist.pins;
    const signals: Signal[] = [];
    this.#seen.clear();
    // A complemented entry stands for a signal whose inputs are done.
    for (const stack = roots.toReversed(); stack.length > 0; ) {
      const entry = stack.pop() as number;
      if (entry < 0) signals.push(~entry);
      else if (this.#seen.add(entry)) {
        const gate = drivers[entry];
        stack.push(~entry);
        if (gate === SOURCE) continue;
        for (let pin = starts[gate + 1] - 2; pin >= starts[gate]; pin--)
          if (follows(items[pin], gate)) stack.push(items[pin]);
      }
    }
    const gates = signals.map((signal) => drivers[signal]).filter((gate) => gate !== SOURCE);
    return { signals, sources: signals.filter((signal) => drivers[signal] === SOURCE), gates };
  }
}
