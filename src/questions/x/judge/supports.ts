import { lowestBit } from '../../../base/bits.js';
import { type Cone, graphOf } from '../../../netlist/graph.js';
import type { Signal } from '../../../netlist/module.js';
import type { Netlist } from '../../../netlist/netlist.js';
import type { UnknownSignals } from './x-simulation.js';

/** The cones of a processor's registers are nearly one, so outputs are taken together, a bit of a word for each. */
export const BATCH = 32;

/** The X sources that each of some outputs depends on. */
export class Supports {
  /** Loops and relations can tie an output to sources outside its cone. */
  readonly tied: readonly Signal[];
  readonly #positions: Map<Signal, number>;
  readonly #found: (Signal[] | undefined)[];
  /** For each signal, the outputs of a batch that it reaches. */
  readonly #reached: Int32Array;

  constructor(
    readonly netlist: Netlist,
    readonly unknowns: UnknownSignals,
    readonly outputs: readonly Signal[],
  ) {
    this.tied = graphOf(netlist).checkedSignals.filter(unknowns.has);
    this.#positions = new Map(outputs.map((output, position) => [output, position]));
    this.#found = new Array(outputs.length).fill(undefined);
    this.#reached = new Int32Array(netlist.alphabets.length);
  }

  /** In rising order. */
  of(output: Signal): readonly Signal[] {
    const position = this.#positions.get(output) as number;
    if (!this.#found[position]) this.#findBatch(position - (position % BATCH));
    return this.#found[position] as Signal[];
  }

  coneOf(outputs: readonly Signal[]): Cone {
    return graphOf(this.netlist).cone(outputs.concat(this.tied), this.unknowns.matters);
  }

  #findBatch(first: number): void {
    const { starts, items } = this.netlist.pins;
    const reached = this.#reached;
    const batch = this.outputs.slice(first, first + BATCH);
    const { signals, sources, gates } = this.coneOf(batch);
    for (const [lane, output] of batch.entries()) reached[output] |= 1 << lane;
    for (const signal of this.tied) reached[signal] = -1 >>> (BATCH - batch.length);
    for (let i = gates.length - 1; i >= 0; i--) {
      const last = starts[gates[i] + 1] - 1;
      for (let pin = starts[gates[i]]; pin < last; pin++)
        if (this.unknowns.matters(items[pin], gates[i])) reached[items[pin]] |= reached[items[last]];
    }
    const found = batch.map((): Signal[] => []);
    for (const source of Int32Array.from(sources).sort())
      for (let lanes = reached[source]; lanes !== 0; lanes &= lanes - 1) found[lowestBit(lanes)].push(source);
    for (const [lane, support] of found.entries()) this.#found[first + lane] = support;
    for (const signal of signals) reached[signal] = 0;
  }
}
