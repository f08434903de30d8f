import { remember } from '../../../base/caches.js';
import type { Deadline } from '../../../base/deadline.js';
import type { Engine } from '../../../engine/engine.js';
import { type Domain, firstValue, type Value } from '../../../logic/domain.js';
import { graphOf } from '../../../netlist/graph.js';
import type { Signal } from '../../../netlist/module.js';
import type { Goal } from '../../../search/circuit-solver.js';
import { LiveCircuit } from '../../../simulation/live-circuit.js';
import { Simulator } from '../../../simulation/simulator.js';
import { BATCH, type Supports } from './supports.js';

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

  /** Two witnesses with different values, if so many have been found. */
  pairFor(output: Signal): Evidence | undefined {
    const witnesses = this.#found.get(output) ?? [];
    if (witnesses.length < 2) return undefined;
    return {
      sources: this.supports.of(output),
      witnesses: witnesses.toSorted((a, b) => a.value - b.value).slice(0, 2),
    };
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
  if (supports.tied.length > 0 || pairs.size === 0) return;
  const live = new LiveCircuit(engine.network, graphOf(supports.netlist), engine.domains);
  const simulator = new Simulator(live);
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
    for (const search of searches) pairs.set(search.output, search.pair());
  }
}

/** On the way from one witness to the other, a source at a time, the output must change. This halves the way, in one lane. */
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
    const { sources, witnesses } = this.evidence;
    const middle = this.#middle;
    for (let i = this.#low; i < this.#high; i++)
      this.simulator.set(sources[i], witnesses[i < middle ? 1 : 0].pattern[i], 0, 1 << this.lane);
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
