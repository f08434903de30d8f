import { expect, test } from 'vitest';
import * as library from '../../src/index.js';
import { json } from '../support/cli.js';

const ADDER = 'circuits/adder.net';

test('the exports are those that were promised', () => {
  const promised = `InputError OutOfMemoryError TimeoutError atpg check count equiv explain formatPatterns loadCircuit
    parseCircuit rules solve table trace xcheck`;
  expect(Object.keys(library).sort()).toEqual(promised.split(/\s+/));
});

test('given values may be an object', async () => {
  const answer = await library.check(library.loadCircuit(ADDER), { inputs: { i1: 1, i2: ['1'] } });
  expect(answer).toEqual(await json('check', ADDER, '--inputs', 'i1=1,i2=1'));
});

test('bad input is an InputError with its faults as plain data', () => {
  const read = () => library.parseCircuit('circuit c(a -> y) {\n  y = nto(a)\n}', { file: 'c.net' });
  const fault = { message: "unknown gate 'nto'", hint: "did you mean 'not'?", file: 'c.net', line: 2, column: 7 };
  expect(read).toThrow(expect.objectContaining({ name: 'InputError', faults: [fault] }));
});
