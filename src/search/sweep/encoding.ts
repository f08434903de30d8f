import type { Deadline } from '../../base/deadline.js';
import { type Domain, firstValue, isSubset, only, sizeOf, valuesOf } from '../../logic/domain.js';
import type { Signal } from '../../netlist/module.js';
import type { LiveCircuit } from '../../simulation/live-circuit.js';
import { type Nogood, nogoodsOf } from '../nogoods.js';
import { Aig, FALSE, type Literal, TRUE, wordOf } from './aig.js';

/**
 * A live circuit of any logic as an and-inverter graph, with a literal for each value of each signal. Just one of a
 * signal's literals is true under any inputs, so that every assignment of the graph is one of the circuit.
 */
export class Encoding {
  readonly aig: Aig;
  /** Whether the cells so far allow the sources' values. */
  allowed: Literal = TRUE;
  /** The literals of a signal's values start here in `#literals`. */
  readonly #starts: Int32Array;
  readonly #literals: Literal[] = [];

  constructor(
    readonly live: LiveCircuit,
    sources: readonly Signal[],
  ) {
    const { domains } = live;
    const bitsOf = (source: Signal): number => 32 - Math.clz32(sizeOf(domains[source]) - 1);
    this.aig = new Aig(sources.reduce((count, source) => count + bitsOf(source), 0));
    this.#starts = new Int32Array(domains.length);
    let input = 1;
    for (const source of sources) {
      this.#starts[source] = this.#literals.length;
      this.#decode(sizeOf(domains[source]), input, TRUE);
      input += bitsOf(source);
    }
  }

  /** It must come after the cells that it reads. */
  addCell(cell: number, deadline: Deadline): void {
    const { aig, live } = this;
    const residual = live.residuals[cell];
    if (!residual) return;
    const signals = live.network.signals.at(cell);
    const nogoods = nogoodsOf(live.network.propagators[cell].relation, deadline);
    const last = signals.length - 1;
    if (residual.computes) {
      // A gate has a value when no rule removes it, and its first when it has no other.
      const start = this.#literals.push(TRUE) - 1;
      for (const value of valuesOf(live.domains[signals[last]]).slice(1)) {
        const removing = nogoods.filter((nogood) => nogood[last] & only(value));
        const literal = this.#avoids(removing, signals, last);
        this.#literals.push(literal);
        this.#literals[start] = aig.and(this.#literals[start], literal ^ 1);
      }
      this.#starts[signals[last]] = start;
    }
    if (residual.restricts) this.allowed = aig.and(this.allowed, this.#avoids(nogoods, signals, signals.length));
  }

  /** The literal that says that a signal has one of some values. */
  within(signal: Signal, values: Domain): Literal {
    const domain = this.live.domains[signal];
    if (isSubset(domain, values)) return TRUE;
    if (2 * sizeOf(domain & values) > sizeOf(domain)) return this.within(signal, domain & ~values) ^ 1;
    let literal = FALSE;
    for (let rest = domain & values; rest !== 0; rest &= rest - 1) {
      const position = sizeOf(domain & (only(firstValue(rest)) - 1));
      literal = this.aig.or(literal, this.#literals[this.#starts[signal] + position]);
    }
    return literal;
  }

  /** A signal's value, as a domain, in the first lane of a simulation. */
  valueIn(signal: Signal, words: Int32Array): Domain {
    const values = valuesOf(this.live.domains[signal]);
    return only(values[values.findIndex((_, i) => wordOf(this.#literals[this.#starts[signal] + i], words) & 1)]);
  }

  /** That none of some nogoods holds on its first columns. */
  #avoids(nogoods: readonly Nogood[], signals: Int32Array, columns: number): Literal {
    let avoids = TRUE;
    for (const nogood of nogoods) {
      let holds = TRUE;
      for (let i = 0; i < columns; i++) holds = this.aig.and(holds, this.within(signals[i], nogood[i]));
      avoids = this.aig.and(avoids, holds ^ 1);
    }
    return avoids;
  }

  /** Each input halves the values that are left. */
  #decode(count: number, input: number, chosen: Literal): void {
    if (count === 1) this.#literals.push(chosen);
    else {
      this.#decode(count >> 1, input + 1, this.aig.and(chosen, 2 * input + 1));
      this.#decode(count - (count >> 1), input + 1, this.aig.and(chosen, 2 * input));
    }
  }
}
