import { remember } from '../../../base/caches.js';
import { type Domain, only } from '../../../logic/domain.js';
import type { Gate } from '../../../logic/gate.js';

const NEVER = 0;
const ALWAYS = 1;

/** True if, for one of its terms, the pin has one of the `values` and an earlier step is true. */
interface Step {
  readonly pin: number;
  readonly terms: readonly { readonly values: Domain; readonly step: number }[];
}

/**
 * A gate's table by Shannon's expansion, with equal cofactors shared. The steps are numbered from 2, after the two
 * constants. A sum of products would be larger, and its rarely true products are hard to tell from false.
 */
interface Expansion {
  readonly steps: readonly Step[];
  /** For each of the output's values but the last, the step that is true where the gate gives it. */
  readonly outputs: readonly number[];
}

const known = new WeakMap<Gate, Expansion>();

export function expansionOf(gate: Gate): Expansion {
  return remember(known, gate, () => {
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
        // A cofactor may also stand for the values whose own it implies, which makes a plain `or` of an `or`.
        const terms = [...new Set(cofactors)].map((cofactor) => ({
          values: cofactors.reduce((all, other, value) => ((cofactor & ~other) === 0n ? all | only(value) : all), 0),
          step: expand(cofactor, pin + 1),
        }));
        return steps.push({ pin, terms: terms.filter(({ step }) => step !== NEVER) }) + ALWAYS;
      });
    };

    const outputs = values.slice(0, -1).map((_, value) => {
      let bits = '';
      for (let row = gate.rowCount - 1; row >= 0; row--) bits += gate.value(row, gate.inputCount) === value ? '1' : '0';
      return expand(BigInt(`0b${bits}`), 0);
    });
    return { steps, outputs };
  });
}
