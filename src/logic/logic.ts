import type { Alphabet } from './alphabet.js';
import type { Value } from './domain.js';
import { Gate, pinNames } from './gate.js';

/** What a built-in logic and a user's `logic` block both come down to. */
interface LogicDefinition {
  readonly alphabet: Alphabet;
  readonly gates: readonly Gate[];
  /** What an imported netlist's constants 0 and 1 mean. */
  readonly falseValue: Value;
  readonly trueValue: Value;
  readonly summary?: string;
  /** What each value stands for, in print order. */
  readonly meanings?: readonly string[];
}

type Formula = (...inputs: Value[]) => Value;

interface Derivation {
  readonly pins: readonly string[];
  readonly from: readonly string[];
  readonly formula: (gates: readonly Formula[], isTruth: (value: Value) => boolean) => Formula;
}

const BINARY = pinNames(2);

function negationOf(gate: string): Derivation {
  return {
    pins: BINARY,
    from: ['not', gate],
    formula:
      ([not, inner]) =>
      (a, b) =>
        not(inner(a, b)),
  };
}

/** How to derive a standard gate for which a logic has no table. Each derivation may use the gates above it. */
const DERIVED: Readonly<Record<string, Derivation>> = {
  buf: { pins: pinNames(1), from: [], formula: () => (a) => a },
  xor: {
    pins: BINARY,
    from: ['not', 'and', 'or'],
    formula:
      ([not, and, or]) =>
      (a, b) =>
        or(and(a, not(b)), and(not(a), b)),
  },
  nand: negationOf('and'),
  nor: negationOf('or'),
  xnor: negationOf('xor'),
  implies: {
    pins: BINARY,
    from: ['not', 'or'],
    formula:
      ([not, or]) =>
      (a, b) =>
        or(not(a), b),
  },
  equiv: { pins: BINARY, from: ['xnor'], formula: ([xnor]) => xnor },
  mux: {
    pins: ['s', 'a', 'b', 'y'],
    from: ['not', 'and', 'or'],
    formula:
      ([not, and, or], isTruth) =>
      (s, a, b) => {
        const chosen = or(and(not(s), a), and(s, b));
        // With an undefined select, the consensus term passes on the value of two equal inputs.
        return isTruth(and(s, s)) ? chosen : or(chosen, and(a, b));
      },
  },
};

const PRINT_ORDER = ['buf', 'not', 'and', 'or', 'xor', 'nand', 'nor', 'xnor', 'implies', 'equiv', 'mux'];

/** A finite set of values with a table for each gate. */
export class Logic {
  readonly name: string;
  readonly alphabet: Alphabet;
  readonly falseValue: Value;
  readonly trueValue: Value;
  readonly summary: string | undefined;
  readonly meanings: readonly string[] | undefined;
  readonly #gates: Map<string, Gate>;

  constructor({ alphabet, gates, falseValue, trueValue, summary, meanings }: LogicDefinition) {
    this.name = alphabet.name;
    this.alphabet = alphabet;
    this.falseValue = falseValue;
    this.trueValue = trueValue;
    this.summary = summary;
    this.meanings = meanings;
    this.#gates = new Map(gates.map((gate) => [gate.name.toLowerCase(), gate]));
    // Any logic, a user's too, says how the drivers of a net combine by having a gate of this name.
    const resolve = this.#gates.get('resolve');
    if (resolve) this.#gates.set('resolve', resolve.withRole('resolver'));
    for (const [name, derivation] of Object.entries(DERIVED)) this.#derive(name, derivation);
  }

  /** The gate of this name, in any letter case. */
  gate(name: string): Gate | undefined {
    return this.#gates.get(name) ?? this.#gates.get(name.toLowerCase());
  }

  /** The standard gates first, then the logic's own. */
  get gates(): Gate[] {
    return [...new Set([...PRINT_ORDER, ...this.#gates.keys()])].flatMap((name) => this.#gates.get(name) ?? []);
  }

  #derive(name: string, { pins, from, formula }: Derivation): void {
    if (this.#gates.has(name)) return;
    const parts: Formula[] = [];
    for (const part of from) {
      const gate = this.#gates.get(part);
      if (gate?.inputCount !== (part === 'not' ? 1 : 2)) return;
      parts.push((...inputs) => gate.evaluate(inputs));
    }
    const evaluate = formula(parts, (value) => value === this.falseValue || value === this.trueValue);
    const gate = Gate.tabulate(name, this.alphabet, pins, (inputs) => evaluate(...inputs));
    this.#gates.set(name, gate);
  }
}
