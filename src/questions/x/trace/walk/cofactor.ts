import { remember } from '../../../../base/caches.js';
import { HIGH, LOW, X, Z } from '../../../../formats/dump/change-log.js';
import { only, type Value } from '../../../../logic/domain.js';
import { Gate, joinsDrivers, pinNames } from '../../../../logic/gate.js';
import { areOpposite } from '../../../../simulation/four-values.js';
import { residualOf } from '../../../../simulation/residual.js';

/** A cofactor as a gate, in which any X input makes an X, as it did in the simulation. */
interface CofactorGate {
  readonly gate: Gate;
  readonly mayFloat: boolean;
  /** Whether real values can make an X, as in contention. The gate then has one more input, for what that X is. */
  readonly mayClash: boolean;
}

const cofactors = new WeakMap<Gate, Map<number, Cofactor>>();

/** What is left of a gate when some inputs are known, and each that is X stands for a real value. */
export class Cofactor {
  /** The open pins that can change the output. */
  readonly pins: readonly number[];
  /** The output with every open pin at 0, which is its only value if no pin matters. */
  readonly value: Value;
  /** Whether the output is the one pin that matters, or its negation. */
  readonly isWire: boolean;
  readonly #tables = new Map<string, CofactorGate>();

  static of(gate: Gate, values: readonly Value[]): Cofactor {
    const known = remember(cofactors, gate, () => new Map<number, Cofactor>());
    // The key is the row's number in the gate's four-valued table.
    const key = values.reduce((key, value) => 4 * key + value, 0);
    return remember(known, key, () => new Cofactor(gate, [...values]));
  }

  private constructor(
    readonly gate: Gate,
    readonly values: readonly Value[],
  ) {
    const open = only(LOW) | only(HIGH) | (joinsDrivers(gate) ? only(Z) : 0);
    const domains = values.map((value) => (value === X ? open : only(value)));
    this.pins = residualOf(gate, [...domains, gate.alphabet.full], true).inputs;
    this.value = this.#evaluate([], []);
    this.isWire = this.pins.length === 1 && areOpposite(this.value, this.#evaluate(this.pins, [HIGH]));
  }

  /** The gate over some of the open pins, which include all that matter. */
  table(pins: readonly number[], mayFloat: readonly boolean[]): CofactorGate {
    return remember(this.#tables, `${pins}:${mayFloat}`, () => {
      const outputs = new Set<Value>();
      const tabulate = (extra: number): Gate =>
        Gate.tabulate(this.gate.name, this.gate.alphabet, pinNames(pins.length + extra), (row) => {
          if (row.some((value, i) => value === X || (value === Z && !mayFloat[i]))) return X;
          const output = this.#evaluate(pins, row);
          outputs.add(output);
          return output === X && extra > 0 ? row[pins.length] : output;
        });
      const gate = tabulate(0);
      return { gate: outputs.has(X) ? tabulate(1) : gate, mayFloat: outputs.has(Z), mayClash: outputs.has(X) };
    });
  }

  #evaluate(pins: readonly number[], row: readonly Value[]): Value {
    return this.gate.evaluate(this.values.map((value, pin) => row[pins.indexOf(pin)] ?? (value === X ? LOW : value)));
  }
}
