import { lowestBit } from '../../../base/bits.js';
import { remember } from '../../../base/caches.js';
import type { Deadline } from '../../../base/deadline.js';
import type { Engine } from '../../../engine/engine.js';
import { type Domain, firstValue, isOpen, type Value } from '../../../logic/domain.js';
import { RowIndex } from '../../../logic/row-index.js';
import { type Cone, graphOf } from '../../../netlist/graph.js';
import type { Signal } from '../../../netlist/module.js';
import type { Netlist } from '../../../netlist/netlist.js';
import type { Goal } from '../../../search/circuit-solver.js';
import { LiveCircuit } from '../../../simulation/live-circuit.js';
import { Simulator } from '../../../simulation/simulator.js';
import type { UnknownSignals } from './x-simulation.js';

/** The cones of many outputs overlap almost wholly, so outputs are handled in batches, with one bit of a word each. */
const BATCH = 32;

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

/** Values for the X sources that an output depends on, and the value that they give it. */
interface Witness {
  readonly pattern: Uint8Array;
  readonly value: Value;
}

/** What the search has shown of one output: a witness for each value, over the same sources. */
export interface Evidence {
  readonly sources: readonly Signal[];
  readonly witnesses: readonly Witness[];
}

/** Keeps the solutions that show an X to be real, cut down to the sources that each output depends on. */
export class Witnesses {
  readonly #found = new Map<Signal, Witness[]>();

  constructor(readonly supports: Supports) {}

  add({ signal, value }: Goal, sourceValue: (source: Signal) => Domain): void {
    const sources = this.supports.of(signal);
    const pattern = new Uint8Array(sources.length);
    for (let i = 0; i < sources.length; i++) pattern[i] = firstValue(sourceValue(sources[i]));
    remember(this.#found, signal, () => []).push({ pattern, value });
  }

  /** Two witnesses with different values, for each output that has them. */
  pairs(): Map<Signal, Evidence> {
    const pairs = new Map<Signal, Evidence>();
    for (const output of this.supports.outputs) {
      const witnesses = (this.#found.get(output) ?? []).toSorted((a, b) => a.value - b.value).slice(0, 2);
      if (witnesses.length === 2) pairs.set(output, { sources: this.supports.of(output), witnesses });
    }
    return pairs;
  }
}

/**
 * Brings each output's two witnesses to differ in a single source, and so show an X that matters. `engine` holds what
 * the sources' real values lead to. Pairs are replaced in place, for as long as there is time.
 */
export function bringOneFlipApart(
  pairs: Map<Signal, Evidence>,
  supports: Supports,
  engine: Engine,
  deadline: Deadline,
): void {
  if (pairs.size === 0) return;
  const { netlist } = supports;
  const live = new LiveCircuit(engine.network, graphOf(supports.netlist), engine.domains);
  const simulator = new Simulator(live);
  const { domains } = engine;
  const checks = graphOf(netlist).checks.filter((cell) => netlist.pins.at(cell).some((pin) => isOpen(domains[pin])));
  const holdsIn = (lane: number, cell: number): boolean => {
    const index = RowIndex.of(netlist.cells.relation(cell));
    index.select(
      netlist.pins.at(cell).map((pin) => (isOpen(domains[pin]) ? simulator.valueIn(pin, lane) : domains[pin])),
    );
    return index.selectedCount > 0;
  };
  const outputs = [...pairs.keys()];
  for (let first = 0; first < outputs.length && !deadline.expired; first += BATCH) {
    const batch = outputs.slice(first, first + BATCH);
    const { sources, gates } = supports.coneOf(batch);
    const cells = gates.filter((gate) => live.residuals[gate]);
    simulator.layOut(sources, cells, 1);
    const searches = batch.map((output, lane) => new Bisection(simulator, lane, output, pairs.get(output) as Evidence));
    for (let open = searches; open.length > 0; open = open.filter((search) => search.narrow())) {
      for (const search of open) search.tryMiddle();
      simulator.run(cells);
    }
    let valid = searches;
    // With a loop or a relation, a mixture of two solutions need not be one.
    for (const end of checks.length > 0 ? (['low', 'high'] as const) : []) {
      for (const search of valid) search.tryEnd(end);
      simulator.run(cells);
      valid = valid.filter(({ lane }) => checks.every((cell) => holdsIn(lane, cell)));
    }
    for (const search of valid) pairs.set(search.output, search.pair());
  }
}

/** Turn one witness into the other a source at a time, and the output must change. Binary search finds where, in one lane. */
class Bisection {
  /** How many sources have the second witness's values, before the change and after it. */
  #low = 0;
  #high: number;
  #valueAfter: number;

  constructor(
    readonly simulator: Simulator,
    readonly lane: number,
    readonly output: Signal,
    readonly evidence: Evidence,
  ) {
    this.#high = evidence.sources.length;
    this.#valueAfter = evidence.witnesses[1].value;
  }

  tryMiddle(): void {
    this.#try(this.#middle, this.#low, this.#high);
  }

  tryEnd(end: 'low' | 'high'): void {
    this.#try(end === 'low' ? this.#low : this.#high, 0, this.evidence.sources.length);
  }

  /** Sets some of the sources as they are once the first `count` have the second witness's values. */
  #try(count: number, from: number, to: number): void {
    const { sources, witnesses } = this.evidence;
    for (let i = from; i < to; i++)
      this.simulator.set(sources[i], witnesses[i < count ? 1 : 0].pattern[i], 0, 1 << this.lane);
  }

  /** Returns whether there is more to halve. */
  narrow(): boolean {
    const value = firstValue(this.simulator.valueIn(this.output, this.lane));
    if (value === this.evidence.witnesses[0].value) this.#low = this.#middle;
    else [this.#high, this.#valueAfter] = [this.#middle, value];
    return this.#high - this.#low > 1;
  }

  pair(): Evidence {
    const { sources, witnesses } = this.evidence;
    const patternAt = (count: number): Uint8Array => {
      const pattern = witnesses[0].pattern.slice();
      pattern.set(witnesses[1].pattern.subarray(0, count));
      return pattern;
    };
    const before = { pattern: patternAt(this.#low), value: witnesses[0].value };
    return { sources, witnesses: [before, { pattern: patternAt(this.#high), value: this.#valueAfter }] };
  }

  get #middle(): number {
    return (this.#low + this.#high) >> 1;
  }
}
