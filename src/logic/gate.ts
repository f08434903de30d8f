import { memoised } from '../base/caches.js';
import type { Alphabet } from './alphabet.js';
import type { Value } from './domain.js';
import { type Column, Relation } from './relation.js';

/**
 * The purpose of a gate that is not an ordinary gate of the circuit. A `resolver` joins the drivers of a net, and a
 * `pull` lets a weak driver yield. A `level test` says how an `if` or an edge reads an x. A `store` chooses a
 * register's next state in an unrolled netlist. A `test` gate injects a fault, or observes its effect.
 */
export type GateRole = 'resolver' | 'pull' | 'level test' | 'store' | 'test';

export type GateFunction = (inputs: readonly Value[]) => Value;

/** A total function as a relation: one row for each tuple of inputs, in counting order, with the output last. */
export class Gate extends Relation {
  constructor(
    name: string,
    columns: readonly Column[],
    entries: Uint8Array,
    readonly role?: GateRole,
  ) {
    super(name, columns, entries);
  }

  /** `pins` names the inputs and then the output. `evaluate` must not keep the array that it is given. */
  static tabulate(name: string, alphabet: Alphabet, pins: readonly string[], evaluate: GateFunction): Gate {
    const inputs = new Array<Value>(pins.length - 1).fill(0);
    const entries = new Uint8Array(alphabet.size ** inputs.length * pins.length);
    for (let start = 0; start < entries.length; start += pins.length) {
      entries.set(inputs, start);
      entries[start + inputs.length] = evaluate(inputs);
      for (let pin = inputs.length - 1; pin >= 0 && ++inputs[pin] === alphabet.size; pin--) inputs[pin] = 0;
    }
    const columns = pins.map((pin) => ({ name: pin, alphabet }));
    return new Gate(name, columns, entries);
  }

  withRole(role: GateRole | undefined, name = this.name): Gate {
    return new Gate(name, this.columns, this.entries, role);
  }

  get inputCount(): number {
    return this.arity - 1;
  }

  get alphabet(): Alphabet {
    return this.columns[this.inputCount].alphabet;
  }

  evaluate(inputs: ArrayLike<Value>): Value {
    const { size } = this.alphabet;
    let row = 0;
    for (let pin = 0; pin < this.inputCount; pin++) row = row * size + inputs[pin];
    return this.value(row, this.inputCount);
  }
}

/** Whether a gate only combines the drivers of a net, and so is no part of the user's circuit. */
export function joinsDrivers(gate: Gate | undefined): boolean {
  return gate?.role === 'resolver' || gate?.role === 'pull';
}

/** The usual names for a gate's pins: `a`, `b`, … and `y`. */
export function pinNames(inputCount: number): string[] {
  return [...'abcdefghijklmnopqrstuvwx'.slice(0, inputCount), 'y'];
}

/** The gate with no inputs that gives `value`, and is named for it. */
export const constantGate = memoised(
  (alphabet: Alphabet, value: Value) => Gate.tabulate(alphabet.values[value], alphabet, ['y'], () => value),
  Number,
);
