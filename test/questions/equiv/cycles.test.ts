import fc from 'fast-check';
import { expect, test } from 'vitest';
import { equiv, parseCircuit } from '../../../src/index.js';
import { builtInLogic } from '../../../src/logic/built-in.js';
import { allRuns, cellVerilogOf, timedMachine } from '../../support/cycles.js';
import { trials } from '../../support/trials.js';

const changed = (part) =>
  part.kind === 'gate' ? { ...part, type: part.type === 'or' ? 'xor' : 'or' } : { ...part, level: 1 - part.level };

test('over time, the verdict on a circuit with one part changed equals brute force', async () => {
  const verdicts = new Set();
  await fc.assert(
    fc.asyncProperty(timedMachine({ logics: ['boolean', 'kleene', 'verilog'] }), fc.nat(), async (first, pick) => {
      const { machine, logic, cycles, given, open } = first;
      const parts = machine.parts.map((part, i) => (i === pick % machine.parts.length ? changed(part) : part));
      const pair = [first, { ...first, machine: { ...machine, parts } }];
      const { values } = builtInLogic(logic).alphabet;
      const runs = pair.map((timed) => allRuns({ ...timed, withHigh: true }, values));
      fc.pre(runs.every(({ length }) => length === values.length ** open.length));
      const outputs = machine.outputs.flatMap((name) =>
        Array.from({ length: cycles }, (_, cycle) => [`${name}@${cycle}`, `${name}@${cycle}.rise`]).flat(),
      );
      const agree = runs[0].every((run, i) => outputs.every((name) => run[name] === runs[1][i][name]));
      const circuits = pair.map((timed) => parseCircuit(cellVerilogOf(timed.machine), { file: 'm.v', logic }));
      expect((await equiv(...circuits, { cycles, clock: ['clk'], inputs: given })).equivalent).toBe(agree);
      verdicts.add(agree);
    }),
    { numRuns: trials(40) },
  );
  expect(verdicts.size).toBe(2);
});

test('the ports are compared while the clock is high too', async () => {
  const circuit = (clock) =>
    parseCircuit(
      `module m(input clk, en, output s, output reg q); assign s = ${clock}; always @(posedge clk) q <= 0; endmodule`,
      { file: 'm.v' },
    );
  const { differences } = await equiv(circuit('clk & en'), circuit("1'b0"), { cycles: 2 });
  expect(differences).toEqual({ 's@0.rise': ['1', '0'] });
});
