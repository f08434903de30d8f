import { expect, test } from 'vitest';
import { circle } from '../../../src/render/picture/figure.js';
import { wireMarks } from '../../../src/render/schematic/wiring.js';

const route = (...points) => points.map(([x, y]) => ({ x, y }));
const pathsOf = (...routes) => wireMarks(routes, 'open').map(({ path }) => path);

test('a corner has no dot', () => {
  expect(pathsOf(route([0, 0], [10, 0], [10, 20]))).toEqual(['M0 0H10M10 0V20']);
});

test('routes that share a stretch draw it once, with a dot where they part', () => {
  expect(pathsOf(route([0, 0], [30, 0]), route([0, 0], [10, 0], [10, 20], [30, 20]))).toEqual([
    'M0 0H30M10 20H30M10 0V20',
    circle({ x: 10, y: 0 }, 3),
  ]);
});

test('routes that turn a corner together make no dot there', () => {
  const [, dots] = pathsOf(route([0, 0], [10, 0], [10, 20], [30, 20]), route([0, 0], [10, 0], [10, 40], [30, 40]));
  expect(dots).toBe(circle({ x: 10, y: 20 }, 3));
});
