import { expect, test } from 'vitest';
import { sliceNames } from '../../src/netlist/buses.js';

test.each([
  ['a[0] b a[1] a[2]', 'a[2:0] b', 'a[2:0] b'],
  ['a[7] a[6] a[2]', 'a[7:6,2]', 'a[7:6,2]'],
  ['a[0] a[2] a[4] a[6] a[8]', 'a[8,6,4,2,0]', 'a[*]'],
  ['m[0][1] m[1][1] m[1][0]', 'm[0][1] m[1][1:0]', 'm[*][*]'],
  ['u[0].q u[1].q v[3]', 'u[0].q u[1].q v[3]', 'u[*].q v[3]'],
])('%s are grouped as %s, and in brief as %s', (names, exact, brief) => {
  expect(sliceNames(names.split(' ')).join(' ')).toBe(exact);
  expect(sliceNames(names.split(' '), { isBrief: true }).join(' ')).toBe(brief);
});
