import { expect, test } from 'vitest';
import { groupByBus } from '../../src/render/buses.js';

test.each([
  ['a[0] b a[1] a[2]', 'a[2:0] b'],
  ['a[7] a[6] a[2]', 'a[7:6,2]'],
  ['a[0] a[2] a[4] a[6] a[8]', 'a[*]'],
  ['m[0][1] m[1][1] m[1][0]', 'm[*][*]'],
  ['u[0].q u[1].q v[3]', 'u[*].q v[3]'],
])('%s are grouped as %s', (names, groups) => {
  expect(groupByBus(names.split(' '), (name) => name).map(({ name }) => name)).toEqual(groups.split(' '));
});
