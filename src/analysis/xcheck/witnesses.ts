import { remember } from '../../base/remember.js';
import { type Domain, firstValue, type Value } from '../../logic/domain.js';
import { type Cone, Cones } from '../../netlist/cones.js';
import { dataflowOf } from '../../netlist/dataflow.js';
import type { Signal } from '../../netlist/module.js';
import type { Goal } from '../../search/circuit-solver.js';
import { evaluate } from '../../simulation/evaluate.js';
import type { Unknowns, XSimulation } from './x-simulation.js';

/** Values for the X sources that an output depends on, and the value that they give it. */
export interface Witness {
  readonly pattern: readonly Value[];
  readonly value: Value;
}

/** What the search has shown of one output: a witness for each value, over the same sources. */
export interface Evidence {
  readonly sources: readonly Signal[];
  readonly witnesses: readonly Witness[];
}

/** Keeps the solutions that show an X to be real, cut down to the sources that each output depends on. */
export class Witnesses {
  readonly #cones: Cones;
  /** Loops and relations can tie an output to sources outside its cone. */
  readonly #tied: readonly Signal[];
  readonly #found = new Map<Signal, Evidence & { witnesses: Witness[] }>();

  constructor(
    readonly simulation: XSimulation,
    readonly unknowns: Unknowns,
  ) {
    const { netlist } = simulation;
    this.#cones = new Cones(netlist);
    this.#tied = dataflowOf(netlist).checks.flatMap((cell) => Array.from(netlist.pins.at(cell)).filter(unknowns.has));
  }

  add({ signal, value }: Goal, sourceValue: (source: Signal) => Domain): void {
    const { sources, witnesses } = remember(this.#found, signal, () => ({
      sources: this.#coneOf(signal).sources.toSorted((a, b) => a - b),
      witnesses: [],
    }));
    witnesses.push({ pattern: sources.map((source) => firstValue(sourceValue(source))), value });
  }

  /** Two witnesses with different values, if so many have been found. */
  pairFor(output: Signal): Evidence | undefined {
    const { sources = [], witnesses = [] } = this.#found.get(output) ?? {};
    return witnesses.length < 2
      ? undefined
      : { sources, witnesses: witnesses.toSorted((a, b) => a.value - b.value).slice(0, 2) };
  }

  /** A pair that differs in a single source, and so shows an X that matters. It halves the way from one to the other. */
  oneFlipApart(output: Signal, evidence: Evidence): Evidence {
    if (this.#tied.length > 0) return evidence;
    const { netlist, values } = this.simulation;
    const { signals, gates } = this.#coneOf(output);
    const { sources } = evidence;
    const [from, to] = evidence.witnesses;
    const simulated = signals.map((signal) => values[signal]);
    const pair = [from, to];
    for (let [low, high] = [0, sources.length]; high - low > 1; ) {
      const middle = (low + high) >> 1;
      const pattern = sources.map((_, i) => (i < middle ? to : from).pattern[i]);
      for (const [i, source] of sources.entries()) values[source] = pattern[i];
      evaluate(netlist, gates, values);
      const witness = { pattern, value: values[output] };
      if (witness.value === from.value) [low, pair[0]] = [middle, witness];
      else [high, pair[1]] = [middle, witness];
    }
    for (const [i, signal] of signals.entries()) values[signal] = simulated[i];
    return { sources, witnesses: pair };
  }

  #coneOf(output: Signal): Cone {
    return this.#cones.of([output, ...this.#tied], this.unknowns.matters);
  }
}
