// Prime implicants, as in Quine and McCluskey's method but over a table of all 3ⁿ cubes: a cube implies the function if
// both its halves do, and is prime if no cube with one more input left open does.

/**
 * All the prime implicants of a function, each with a `0`, a `1` or a `-` for every input. `truth` has the function's
 * value for each tuple of inputs, the first input being the lowest bit.
 */
export function primeImplicants(truth: ArrayLike<number>, inputCount: number): string[] {
  // A cube is a number in base 3, with the digit 2 for an input that it leaves open.
  const weights = Array.from({ length: inputCount }, (_, input) => 3 ** input);
  const digit = (cube: number, weight: number): number => Math.floor(cube / weight) % 3;
  const implies = new Uint8Array(3 ** inputCount);
  for (let cube = 0, row = 0; cube < implies.length; cube++) {
    const open = weights.find((weight) => digit(cube, weight) === 2);
    implies[cube] = open ? implies[cube - open] & implies[cube - 2 * open] : truth[row++];
  }
  const primes: string[] = [];
  for (let cube = 0; cube < implies.length; cube++) {
    const widens = (weight: number): boolean =>
      digit(cube, weight) < 2 && implies[cube + (2 - digit(cube, weight)) * weight] === 1;
    if (implies[cube] && !weights.some(widens))
      primes.push(weights.map((weight) => '01-'[digit(cube, weight)]).join(''));
  }
  return primes;
}
