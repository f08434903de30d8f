// Deductions whose regions have far more leaves than a listed table can.
import { expect, test } from 'vitest';
import { Deadline } from '../../../src/base/deadline.js';
import { derive } from '../../../src/deduction/derive.js';
import { solverFor } from '../../../src/deduction/explain/causes.js';
import { Explainer } from '../../../src/deduction/explain/explainer.js';
import { check, explain, parseCircuit } from '../../../src/index.js';
import { loaderOf } from '../../../src/library/circuit.js';
import { Names } from '../../../src/netlist/naming/names.js';
import { queryOf } from '../../support/circuits.js';
import { multiplier } from '../../support/generated.js';

const range = (count: number) => [...new Array(count).keys()];
const lines = (count: number, line: (i: number) => string) => range(count).map(line).join('\n');
const compound = async (circuit, inputs, options = {}) =>
  (await check(circuit, { inputs, levels: ['compound'], ...options })).levels.compound;

test('a value is refuted by a thin region among many leaves', async () => {
  const circuit = parseCircuit(`circuit c(s, a[20], b[20] -> y) {
    p[0] = buf(s); q[0] = not(s)
    ${lines(20, (i) => `p[${i + 1}] = and(p[${i}], a[${i}]); q[${i + 1}] = and(q[${i}], b[${i}])`)}
    y = and(p[20], q[20]) }`);
  const [step, ...rest] = (await explain(circuit, 'y')).steps;
  expect(rest).toEqual([]);
  expect(step).toMatchObject({ kind: 'region', if: {}, remove: { y: ['1'] } });
  expect(step.gates).toHaveLength(43);
});

/** The parity of 40 bits, from either end. `y` compares the two while `on` is 1. */
const parities = (logic: string) =>
  parseCircuit(`logic ${logic}\ncircuit c(on, off, a[40] -> y, z) {
    up[0] = buf(a[0]); down[0] = and(a[39], on); z = xor(off, up[20])
    ${lines(39, (i) => `up[${i + 1}] = xor(up[${i}], a[${i + 1}]); down[${i + 1}] = xor(down[${i}], a[${38 - i}])`)}
    y = xor(up[39], down[39]) }`);

test('two signals are seen to be equal over forty leaves, in any logic', async () => {
  expect((await compound(parities('boolean'), 'on=1')).signals.y).toEqual(['0']);
  expect((await compound(parities('kleene'), 'on=1')).signals.y).toEqual(['0', 'u']);
});

test('the rule of such a region is minimal, in its premise and in its gates', async () => {
  const { steps } = await explain(parities('boolean'), 'y', { inputs: 'on=1,off=0,z=1' });
  expect(steps).toHaveLength(1);
  expect(steps[0]).toMatchObject({ kind: 'region', remove: { y: ['1'] } });
  expect([steps[0].if, steps[0].gates.length, steps[0].minimal]).toEqual([{ on: ['1'] }, 81, undefined]);
});

test('such a region explains a conflict too', async () => {
  const { clash } = await explain(parities('boolean'), undefined, { inputs: 'off=0,on=1,z=1,y=1' });
  expect(clash).toEqual(['on=1', 'y=1']);
});

test("a multiplier's factors follow from its product", async () => {
  const { signals } = await compound(parseCircuit(multiplier(12)), `p=${3571 * 3571}`);
  const bus = (name) => range(12).map((bit) => signals[`${name}[${bit}]`].join(''));
  expect([bus('a'), bus('b')]).toEqual(new Array(2).fill(range(12).map((bit) => `${(3571 >> bit) & 1}`)));
  expect((await compound(parseCircuit(multiplier(12)), `p=${4099 * 3}`)).status).toBe('conflict');
});

test('once time is up, a rule is given as it stands, and the answer says that it is incomplete', async () => {
  const query = queryOf(loaderOf(parities('boolean')).netlist(), 'on=1,off=0');
  const derivation = derive(query.model, 'compound', query.givens);
  const late = { ...derivation, deadline: new Deadline({ seconds: 0 }) };
  const chain = new Explainer(late, await solverFor(late)).chainTo([Names.of(query.model.netlist).find('y')]);
  expect(chain).toMatchObject({ isCutShort: true, steps: [{ origin: { kind: 'region', isMinimal: false } }] });
});
