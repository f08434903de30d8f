import { remember } from '../../../base/caches.js';
import type { Value } from '../../../logic/domain.js';
import type { Gate } from '../../../logic/gate.js';
import type { Logic } from '../../../logic/logic.js';
import { primeImplicants } from '../../../logic/primes.js';
import { meaningOf } from '../../../logic/special-gates.js';
import { GRAPH_FALSE, GRAPH_TRUE, type GraphLiteral, UNKNOWN } from './and-graph.js';
import type { GraphBuilder } from './graph-builder.js';

/** A signal in a graph: what a gate reads from it, and whether it is `z`. While it is, the value is unknown. */
export interface Rails {
  readonly value: GraphLiteral;
  readonly floats: GraphLiteral;
}

/** How to lower a gate. The variables are the inputs' values, then whether each of `floating` is `z`, then an unknown if it needs one. */
interface Recipe {
  readonly floating: readonly number[];
  readonly needsUnknown: boolean;
  readonly value: GraphFormula;
  readonly floats: GraphFormula;
}

/** Turns gates into parts of a graph, from their tables alone. Any result but 0 and 1 reads as unknown. */
export class Lowering {
  readonly #recipes = new Map<Gate, Map<number, Recipe>>();
  readonly #levels: readonly Value[];
  readonly #z: Value | undefined;

  constructor(
    readonly builder: GraphBuilder,
    logic: Logic,
  ) {
    this.#levels = [logic.falseValue, logic.trueValue];
    this.#z = meaningOf(logic, 'z');
  }

  add(gate: Gate, inputs: readonly Rails[]): Rails {
    const mayFloat = inputs.reduce((pins, { floats }, pin) => (floats === GRAPH_FALSE ? pins : pins | (1 << pin)), 0);
    const known = remember(this.#recipes, gate, () => new Map<number, Recipe>());
    const { floating, needsUnknown, value, floats } = remember(known, mayFloat, () => this.#recipe(gate, mayFloat));
    const variables = inputs.map((input) => input.value);
    for (const pin of floating) variables.push(inputs[pin].floats);
    if (needsUnknown) variables.push(this.builder.node(UNKNOWN));
    return { value: value(this.builder, variables), floats: floats(this.builder, variables) };
  }

  #recipe(gate: Gate, mayFloat: number): Recipe {
    const pins = Array.from({ length: gate.inputCount }, (_, pin) => pin).filter((pin) => mayFloat & (1 << pin));
    const floating = pins.filter((pin) => this.#heedsZ(gate, pin, pins));
    const results = this.#rows(gate, floating).map((row) => gate.evaluate(row));
    const needsUnknown = results.some((result) => !this.#levels.includes(result));
    const tables = (needsUnknown ? [0, 1] : [0]).flatMap((unknown) =>
      results.map((result) => (this.#levels.includes(result) ? this.#levels.indexOf(result) : unknown)),
    );
    const floats = formulaOf(Uint8Array.from(results, (result) => Number(result === this.#z)));
    return { floating, needsUnknown, value: formulaOf(Uint8Array.from(tables)), floats };
  }

  /** Whether the gate tells a `z` on a pin from an unknown 0 or 1. */
  #heedsZ(gate: Gate, pin: number, floating: readonly number[]): boolean {
    // A simulator's `if` takes a `z` for false, but a real gate may read it either way.
    if (gate.role === 'level test' && new Set(this.#levels.map((level) => gate.evaluate([level]))).size > 1)
      return false;
    const isFirm = (result: Value): boolean => result === this.#z || this.#levels.includes(result);
    return this.#rows(gate, floating).some((row) => {
      if (row[pin] !== this.#z) return false;
      const [low, high] = this.#levels.map((level) => gate.evaluate(row.with(pin, level)));
      return isFirm(gate.evaluate(row)) ? low !== high || low !== gate.evaluate(row) : low === high && isFirm(low);
    });
  }

  /** The gate's inputs for each assignment of a recipe's variables. */
  #rows({ inputCount }: Gate, floating: readonly number[]): Value[][] {
    return Array.from({ length: 2 ** (inputCount + floating.length) }, (_, bits) => {
      const row = Array.from({ length: inputCount }, (_, pin) => this.#levels[(bits >> pin) & 1]);
      for (const [i, pin] of floating.entries()) if (bits & (1 << (inputCount + i))) row[pin] = this.#z as Value;
      return row;
    });
  }
}

/** Adds a function of some literals to a graph. */
type GraphFormula = (builder: GraphBuilder, variables: readonly GraphLiteral[]) => GraphLiteral;

/** Each entry is twice a variable's number, plus one if it is negated. */
type Product = readonly number[];

/** Listing prime implicants takes a step for each of 3ⁿ products. */
const MAX_LISTED = 10;

/**
 * A formula for a truth table, in whose index variable `i` is bit `i`. It has every prime implicant, so that with
 * unknown variables it is unknown only where two completions differ.
 */
export function formulaOf(table: Uint8Array): GraphFormula {
  const count = Math.log2(table.length);
  if (table.every((bit) => bit === table[0])) return () => (table[0] ? GRAPH_TRUE : GRAPH_FALSE);
  const [low, high] = [table.subarray(0, table.length / 2), table.subarray(table.length / 2)];
  if (count > 2 && low.every((bit, row) => bit !== high[row])) {
    const rest = formulaOf(low);
    return (builder, variables) => {
      const [a, b] = [rest(builder, variables), variables[count - 1]];
      return builder.or([builder.and([a, b ^ 1]), builder.and([a ^ 1, b])]);
    };
  }
  if (count > MAX_LISTED) {
    const halves = [low, high].map(formulaOf);
    return (builder, variables) => {
      const [[a, b], select] = [halves.map((half) => half(builder, variables)), variables[count - 1]];
      return builder.or([builder.and([select ^ 1, a]), builder.and([select, b]), builder.and([a, b])]);
    };
  }
  const [offSet, onSet] = [0, 1].map((value) => primesOf(table, value));
  const isNegated = offSet.flat().length < onSet.flat().length;
  const products = isNegated ? offSet : onSet;
  return (builder, variables) =>
    builder.or(products.map((product) => builder.and(product.map((term) => variables[term >> 1] ^ (term & 1))))) ^
    Number(isNegated);
}

/** The prime implicants of the rows in which a table has `value`. */
export function primesOf(table: ArrayLike<number>, value: number): Product[] {
  const truth = Array.from(table, (entry) => Number(entry === value));
  return primeImplicants(truth, Math.log2(table.length)).map((cube) =>
    [...cube].flatMap((digit, variable) => (digit === '-' ? [] : 2 * variable + Number(digit === '0'))),
  );
}
