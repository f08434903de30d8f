import fc from 'fast-check';
import { expect, test } from 'vitest';
import { check, parseCircuit, table } from '../../src/index.js';
import { builtInLogic, LOGIC_NAMES } from '../../src/logic/built-in.js';
import { ignoresOrder } from '../../src/logic/wide-gate.js';
import { evaluate } from '../support/brute-force.js';
import { trials } from '../support/trials.js';

const anyGate = fc.constantFrom('and', 'or', 'xor', 'nand', 'nor', 'xnor');

test.each(LOGIC_NAMES)('a wide gate of %s is its two-input gate folded from the left', async (logic) => {
  const anyValue = fc.constantFrom(...builtInLogic(logic).alphabet.values);
  const anyInputs = fc.array(anyValue, { minLength: 14, maxLength: 14 });
  // Some signals stand on several pins, and the widest gates are past the size of one table.
  const anyPins = fc.array(fc.nat(13), { minLength: 3, maxLength: 16, size: 'max' });
  await fc.assert(
    fc.asyncProperty(anyGate, anyPins, anyInputs, async (gate, pins, values) => {
      const names = values.map((_, i) => `i${i}`);
      const circuit = parseCircuit(`circuit c(${names} -> y) { y = ${gate}(${pins.map((i) => names[i])}) }`, { logic });
      const inputs = Object.fromEntries(names.map((name, i) => [name, values[i]]));
      const { basic } = (await check(circuit, { inputs, levels: ['basic'] })).levels;
      const operands = pins.map((i) => values[i]);
      expect(basic.signals.y).toEqual([evaluate(logic, gate, operands)]);
    }),
    { numRuns: trials(12) },
  );
});

test("the order of a wide and matters in Roth's logic alone", async () => {
  const circuit = parseCircuit('circuit c(a, b, c -> y) { y = and(a, b, c) }', { logic: 'roth' });
  expect((await table(circuit, { inputs: 'a=d,b=dn,c=x' })).rows).toEqual([['d', 'dn', 'x', '0']]);
  expect((await table(circuit, { inputs: 'a=x,b=d,c=dn' })).rows).toEqual([['x', 'd', 'dn', 'x']]);
  expect(LOGIC_NAMES.filter((name) => !ignoresOrder(builtInLogic(name).gate('and')))).toEqual(['roth']);
});
