const range = (count: number) => [...new Array(count).keys()];

const FULL_ADDER = `circuit full_adder(i1, i2, i3 -> o1, o2) {
  x1 = xor(i1, i2); o2 = xor(x1, i3); o1 = or(and(i1, i2), and(i3, x1))
}
`;

export function rippleAdder(bits: number): string {
  const stages = range(bits).map((i) => `  c[${i + 1}], s[${i}] = full_adder(a[${i}], b[${i}], c[${i}])`);
  return `${FULL_ADDER}circuit adder(a[${bits}], b[${bits}], cin -> s[${bits}], cout) {
  c[0] = cin; cout = c[${bits}]
${stages.join('\n')}
}`;
}

/** An array multiplier, `p = a × b`, of full adders with the given definition. */
export function multiplier(bits: number, fullAdder = FULL_ADDER): string {
  const rows = range(bits).flatMap((j) => [
    `  c${j}[0] = 0; p[${j}] = s${j}[0]; s${j}[${bits}] = c${j}[${bits}]`,
    ...range(bits).map((i) => {
      const above = j === 0 ? '0' : `s${j - 1}[${i + 1}]`;
      return `  c${j}[${i + 1}], s${j}[${i}] = full_adder(and(a[${i}], b[${j}]), ${above}, c${j}[${i}])`;
    }),
  ]);
  return `${fullAdder}circuit multiplier(a[${bits}], b[${bits}] -> p[${2 * bits}]) {
${rows.join('\n')}
  p[${2 * bits - 1}:${bits}] = s${bits - 1}[${bits}:1]
}`;
}
