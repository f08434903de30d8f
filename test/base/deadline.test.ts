import { expect, test } from 'vitest';
import { checkpoint, Deadline, TimeoutError } from '../../src/base/deadline.js';
import { netlistOf } from '../support/circuits.js';

const overdue = () => new Deadline({ seconds: -1, graceMs: 0 });
const turns = () => Array.from({ length: 10_000 }, checkpoint).length;

test('a checkpoint obeys the earliest limit of the preparations around it, and none outside them', () => {
  expect(new Deadline({ seconds: 1000, graceMs: 0 }).prepare(turns)).toBe(10_000);
  expect(() => overdue().prepare(turns)).toThrow(TimeoutError);
  expect(() => overdue().prepare(() => new Deadline().prepare(turns))).toThrow(TimeoutError);
  expect(turns()).toBe(10_000);
});

const chain = (line) => Array.from({ length: 3000 }, (_, i) => line(`n${i + 1}`, `n${i}`)).join('\n');

test.each([
  ['c.net', `circuit c(n0 -> n3000) {\n${chain((y, a) => `${y} = not(${a})`)}\n}`],
  ['c.bench', `INPUT(n0)\nOUTPUT(n3000)\n${chain((y, a) => `${y} = NOT(${a})`)}`],
  ['c.blif', `.model c\n.inputs n0\n.outputs n3000\n${chain((y, a) => `.names ${a} ${y}\n0 1`)}\n.end`],
  ['c.v', `module c(input n0, output n3000);\n${chain((y, a) => `not (${y}, ${a});`)}\nendmodule`],
])('a time limit ends the reading of %s', (file, text) => {
  expect(netlistOf(text, { file }).cells.count).toBe(3000);
  expect(() => overdue().prepare(() => netlistOf(text, { file }))).toThrow(TimeoutError);
});
