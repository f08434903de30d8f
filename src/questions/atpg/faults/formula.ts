import { GRAPH_FALSE, GRAPH_TRUE, type GraphLiteral } from './and-graph.js';
import type { GraphBuilder } from './graph-builder.js';

/** Adds a function of some literals to a graph. */
export type GraphFormula = (builder: GraphBuilder, variables: readonly GraphLiteral[]) => GraphLiteral;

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

/** The prime implicants of a value. On the way a product is numbered in base 3, with a 2 for a variable left out. */
export function primesOf(table: ArrayLike<number>, value: number): Product[] {
  const count = Math.log2(table.length);
  const weights = Array.from({ length: count }, (_, variable) => 3 ** variable);
  const digit = (product: number, variable: number): number => Math.floor(product / weights[variable]) % 3;
  const implies = new Uint8Array(3 ** count);
  for (let product = 0; product < implies.length; product++) {
    const free = weights.find((_, variable) => digit(product, variable) === 2);
    if (free) implies[product] = implies[product - free] & implies[product - 2 * free];
    else implies[product] = Number(table[weights.reduce((row, _, i) => row | (digit(product, i) << i), 0)] === value);
  }
  const primes: Product[] = [];
  for (let product = 0; product < implies.length; product++) {
    if (!implies[product]) continue;
    const named = [...weights.keys()].filter((variable) => digit(product, variable) < 2);
    if (named.some((variable) => implies[product + (2 - digit(product, variable)) * weights[variable]])) continue;
    primes.push(named.map((variable) => 2 * variable + 1 - digit(product, variable)));
  }
  return primes;
}
