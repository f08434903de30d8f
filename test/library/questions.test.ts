import { expect, test } from 'vitest';
import * as library from '../../src/index.js';
import { json } from '../support/cli.js';

const ADDER = 'circuits/adder.net';
const questions = { ...library };

test('the exports are those that were promised', () => {
  const promised = `InputError OutOfMemoryError TimeoutError atpg check count equiv explain formatPatterns loadCircuit
    parseCircuit rules solve table trace xcheck`;
  expect(Object.keys(library).sort()).toEqual(promised.split(/\s+/));
});

test.each([
  ['check', [], ['check']],
  ['explain', ['o1'], ['explain', 'o1']],
  ['solve', [], ['solve']],
  ['count', [], ['solve', '--count']],
  ['table', [], ['table']],
  ['rules', [], ['rules']],
  ['xcheck', [], ['xcheck']],
  ['equiv', [library.loadCircuit(ADDER)], ['equiv', ADDER]],
])('%s returns what the command prints', async (question, more, [command, ...argv]) => {
  const answer = await questions[question](library.loadCircuit(ADDER), ...more, { inputs: { i1: 1, i2: ['1'] } });
  expect(answer).toEqual(await json(command, ADDER, ...argv, '--inputs', 'i1=1,i2=1'));
});

test('bad input is an InputError with its faults as plain data', () => {
  const read = () => library.parseCircuit('circuit c(a -> y) {\n  y = nto(a)\n}', { file: 'c.net' });
  const fault = { message: "unknown gate 'nto'", hint: "did you mean 'not'?", file: 'c.net', line: 2, column: 7 };
  expect(read).toThrow(expect.objectContaining({ name: 'InputError', faults: [fault] }));
});
