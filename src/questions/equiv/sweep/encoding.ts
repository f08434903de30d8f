import { type Domain, firstValue, sizeOf, type Value, valuesOf } from '../../../logic/domain.js';
import type { Signal } from '../../../netlist/module.js';
import type { Netlist } from '../../../netlist/netlist.js';
import { AIG_FALSE, AIG_TRUE, type Aig, type AigLiteral } from './aig.js';
import { expansionOf } from './expansion.js';

/** How many inputs of a graph it takes to choose among some values. */
export function bitsFor(domain: Domain): number {
  return 32 - Math.clz32(sizeOf(domain) - 1);
}

/** For each of `size` values, that the inputs from `first` on choose it. Each of them halves what is left of `domain`. */
export function valueChoice(aig: Aig, first: number, domain: Domain, size: number): AigLiteral[] {
  const literals = new Array<AigLiteral>(size).fill(AIG_FALSE);
  const choose = (values: readonly Value[], input: number, chosen: AigLiteral): void => {
    if (values.length === 1) literals[values[0]] = chosen;
    else {
      choose(values.slice(0, values.length >> 1), input + 1, aig.and(chosen, 2 * input + 1));
      choose(values.slice(values.length >> 1), input + 1, aig.and(chosen, 2 * input));
    }
  };
  choose(valuesOf(domain), first, AIG_TRUE);
  return literals;
}

/**
 * The gates of a netlist, in any one logic, as an and-inverter graph with a literal for each value of each signal.
 * Just one of a signal's literals is true under any inputs.
 */
export class Encoding {
  readonly literals: Int32Array;
  readonly #size: number;
  readonly #full: Domain;

  constructor(
    readonly aig: Aig,
    readonly netlist: Netlist,
  ) {
    this.#size = netlist.logic.alphabet.size;
    this.#full = netlist.logic.alphabet.full;
    this.literals = new Int32Array(netlist.alphabets.length * this.#size);
  }

  literal(signal: Signal, value: Value): AigLiteral {
    return this.literals[signal * this.#size + value];
  }

  addSource(signal: Signal, literals: readonly AigLiteral[]): void {
    this.literals.set(literals, signal * this.#size);
  }

  /** It must come after the gates that it reads. */
  addGate(cell: number): void {
    const { aig } = this;
    const { cells, pins } = this.netlist;
    const { steps, outputs } = expansionOf(cells.gate(cell));
    const results = [AIG_FALSE, AIG_TRUE];
    for (const { pin, terms } of steps) {
      const signal = pins.items[pins.starts[cell] + pin];
      let result = AIG_FALSE;
      for (const { values, step } of terms)
        result = aig.or(result, aig.and(this.#within(signal, values), results[step]));
      results.push(result);
    }
    // Each value excludes those before it outright, so that a proof near a signal need not look behind it for that.
    let next = pins.last(cell) * this.#size;
    let none = AIG_TRUE;
    for (const step of outputs) {
      this.literals[next++] = aig.and(none, results[step]);
      none = aig.and(none, results[step] ^ 1);
    }
    this.literals[next] = none;
  }

  #within(signal: Signal, values: Domain): AigLiteral {
    if (2 * sizeOf(values) > this.#size) return this.#within(signal, this.#full & ~values) ^ 1;
    let literal = AIG_FALSE;
    for (let rest = values; rest !== 0; rest &= rest - 1)
      literal = this.aig.or(literal, this.literal(signal, firstValue(rest)));
    return literal;
  }
}
