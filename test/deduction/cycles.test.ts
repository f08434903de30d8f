import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { check, count, parseCircuit, solve, xcheck } from '../../src/index.js';
import { equiv } from '../../src/library/questions.js';
import { builtInLogic } from '../../src/logic/built-in.js';
import { allRuns, cellVerilogOf, runCycles, timedMachine } from '../support/cycles.js';
import { isRegister } from '../support/state-machines.js';
import { trials } from '../support/trials.js';

const numRuns = trials(40);
const LOGICS = ['boolean', 'kleene', 'verilog', 'bochvar', 'belnap'];

const circuitOf = ({ machine, logic }) => parseCircuit(cellVerilogOf(machine), { file: 'm.v', logic });
const optionsOf = ({ cycles, given }) => ({ cycles, clock: ['clk'], inputs: given });
const valuesIn = (runs, name) => [...new Set(runs.map((run) => run[name]))].sort();

test('over time, exact, solve and its count equal brute force over all initial states and open inputs', async () => {
  await fc.assert(
    fc.asyncProperty(timedMachine({ logics: LOGICS }), async (timed) => {
      const [circuit, options] = [circuitOf(timed), optionsOf(timed)];
      const runs = allRuns(timed, builtInLogic(timed.logic).alphabet.values);
      const names = Object.keys(runs[0] ?? {});
      const distinct = (some) => [...new Set(some.map((run) => names.map((name) => run[name]).join('')))].sort();
      const { solutions } = await solve(circuit, { ...options, limit: Infinity });
      expect(distinct(solutions)).toEqual(distinct(runs));
      expect((await count(circuit, options)).count).toBe(solutions.length);
      expect(solutions).toHaveLength(distinct(runs).length);

      // What is known of the last cycle must tell of the earlier ones too.
      const output = `${timed.machine.outputs[1]}@${timed.cycles - 1}`;
      const value = runs.at(-1)?.[output] ?? '0';
      const inputs = { ...timed.given, [output]: value };
      const { exact } = (await check(circuit, { ...options, inputs, levels: ['exact'] })).levels;
      const fitting = runs.filter((run) => run[output] === value);
      expect(exact.status).toBe(fitting.length > 0 ? 'ok' : 'conflict');
      for (const name of names) expect(exact.signals[name].toSorted(), name).toEqual(valuesIn(fitting, name));
    }),
    { numRuns },
  );
});

test('over time, each verdict of xcheck equals brute force, and its witnesses show it', async () => {
  await fc.assert(
    fc.asyncProperty(timedMachine({ logics: ['kleene', 'verilog'], maxOpen: 4, bitsOnly: true }), async (timed) => {
      const x = timed.logic === 'verilog' ? 'x' : 'u';
      const [simulated] = allRuns(timed, [x]);
      const runs = allRuns(timed, ['0', '1']);
      fc.pre(simulated !== undefined && runs.length === 2 ** timed.open.length);
      const answer = await xcheck(circuitOf(timed), optionsOf(timed));
      const atLast = (names) => names.map((name) => `${name}@${timed.cycles - 1}`);
      const outputs = atLast(timed.machine.outputs);
      const registers = atLast(timed.machine.parts.filter(isRegister).map(({ output }) => output));
      const isX = (name) => simulated[name] === x;
      const isReal = (name) => valuesIn(runs, name).length > 1;
      expect(Object.keys(answer.outputs).sort()).toEqual(outputs.filter(isX).sort());
      expect(Object.keys(answer.registers).sort()).toEqual(registers.filter(isX).sort());
      const hidden = [...new Set([...outputs, ...registers])].filter((name) => !isX(name) && isReal(name));
      expect(Object.keys(answer.hidden ?? {}).sort()).toEqual(hidden.sort());

      for (const [name, verdict] of Object.entries({ ...answer.outputs, ...answer.registers, ...answer.hidden })) {
        expect(verdict.x, name).toBe(isReal(name) ? 'real' : 'false');
        if (verdict.x === 'false') {
          const history = Array.from({ length: timed.cycles }, (_, cycle) => name.replace(/\d+$/, `${cycle}`));
          expect(verdict).toMatchObject({ value: runs[0][name], since: history.findLastIndex(isReal) + 1 });
          continue;
        }
        const others = Object.fromEntries(timed.open.map((source) => [source, '0']));
        const shown = verdict.witnesses.map(
          (witness) => runCycles(timed, { ...timed.given, ...others, ...witness })[name],
        );
        expect(shown).toEqual(verdict.values);
        expect(shown.toSorted()).toEqual(['0', '1']);
      }
    }),
    { numRuns },
  );
});

describe('a black box that changes within a cycle', () => {
  const text = `module ram(input clk, output o); endmodule
    module m(input clk, output y); wire o; reg p, n; ram r (clk, o);
      always @(posedge clk) p <= o; always @(negedge clk) n <= o; assign y = p ^ n; endmodule`;
  const circuit = (source = text) => parseCircuit(source, { file: 'm.v' });

  test('may show one value to each edge, unless it is given one', async () => {
    const valuesOfY = async (inputs) =>
      (await check(circuit(), { cycles: 2, inputs, levels: ['exact'] })).levels.exact.signals['y@1'];
    expect([await valuesOfY([]), await valuesOfY(['o@0=1'])]).toEqual([['0', '1'], ['0']]);
    expect((await xcheck(circuit(), { cycles: 2 })).outputs['y@1'].x).toBe('real');
  });

  test('adds no solutions that agree in every cycle', async () => {
    // Free are o in both cycles, p and n at the start, and what n reads.
    expect((await count(circuit(), { cycles: 2 })).count).toBe(32);
    const always = circuit(text.replace('n <= o', 'n <= o | ~o'));
    expect([(await count(always, { cycles: 2 })).count, (await solve(always, { cycles: 2, limit: 99 })).count]).toEqual(
      [16, 16],
    );
  });

  test('does so alike in both circuits of a comparison', async () => {
    const verdictOn = async (other) => (await equiv(circuit(), circuit(other), { cycles: 3 })).equivalent;
    expect([await verdictOn(text), await verdictOn(text.replace('negedge', 'posedge'))]).toEqual([true, false]);
  });
});

test('xcheck tells of a register that simulates as one value and always has the other', async () => {
  const text = `module m(input clk, rn, output reg q); reg half; always @(posedge clk) half <= ~half;
    always @(posedge half, negedge rn) if (!rn) q <= 0; else q <= 1; endmodule`;
  const answer = await xcheck(parseCircuit(text, { file: 'm.v' }), {
    cycles: 6,
    clock: ['clk'],
    inputs: 'rn@0=0,rn@1..=1',
  });
  expect(answer.hidden['q@5']).toMatchObject({ x: 'false', value: '1', simulated: '0' });
});
