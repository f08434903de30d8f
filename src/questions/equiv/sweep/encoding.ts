import { memoised, remember } from '../../../base/caches.js';
import { type Domain, firstValue, only, sizeOf, type Value, valuesOf } from '../../../logic/domain.js';
import type { Gate } from '../../../logic/gate.js';
import type { Signal } from '../../../netlist/module.js';
import type { Netlist } from '../../../netlist/netlist.js';
import { AIG_FALSE, AIG_TRUE, type Aig, type AigLiteral } from './aig.js';

/** For each of `size` values, a literal: the inputs from `first` on encode that value. Each halves the `domain`. */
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
    // Each value's literal excludes the earlier values explicitly, so that a local proof can see that only one is true.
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

const NEVER = 0;
const ALWAYS = 1;
const FIRST_STEP = 2;

/** True if, for one of its terms, the pin has one of the `values` and an earlier step is true. */
interface Step {
  readonly pin: number;
  readonly terms: readonly { readonly values: Domain; readonly step: number }[];
}

/**
 * A gate's table by Shannon's expansion, with equal cofactors shared. The steps are numbered after the two
 * constants. A sum of products would be larger, and its rarely true products are hard to tell from false.
 */
interface Expansion {
  readonly steps: readonly Step[];
  /** For each of the output's values but the last, the step that is true where the gate gives it. */
  readonly outputs: readonly number[];
}

const expansionOf = memoised((gate: Gate): Expansion => {
  const { size, values } = gate.alphabet;
  const steps: Step[] = [];
  const made = gate.columns.map(() => new Map<bigint, number>());

  // A table has a bit for each row of the pins from `pin` on.
  const expand = (table: bigint, pin: number): number => {
    const rows = size ** (gate.inputCount - pin);
    if (table === 0n) return NEVER;
    if (BigInt.asIntN(rows, table) === -1n) return ALWAYS;
    return remember(made[pin], table, () => {
      const cofactors = values.map((_, value) => BigInt.asUintN(rows / size, table >> BigInt((value * rows) / size)));
      // A term also covers each value whose cofactor contains its own. So an `or` gate becomes a + b, not a + ¬a·b.
      const terms = [...new Set(cofactors)].map((cofactor) => ({
        values: cofactors.reduce((all, other, value) => ((cofactor & ~other) === 0n ? all | only(value) : all), 0),
        step: expand(cofactor, pin + 1),
      }));
      steps.push({ pin, terms: terms.filter(({ step }) => step !== NEVER) });
      return FIRST_STEP + steps.length - 1;
    });
  };

  const outputs = values.slice(0, -1).map((_, value) => {
    let bits = '';
    for (let row = gate.rowCount - 1; row >= 0; row--) bits += gate.value(row, gate.inputCount) === value ? '1' : '0';
    return expand(BigInt(`0b${bits}`), 0);
  });
  return { steps, outputs };
});
