import { writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { loadCircuit, trace, xcheck } from '../../../src/index.js';
import { scratch } from '../../support/cli.js';
import { vcdOf } from '../../support/dumps.js';
import { trials } from '../../support/trials.js';
import {
  BOX_PINS,
  CELLS,
  everyRun,
  holdsState,
  machineText,
  PORTS,
  simulateWithX,
  unknownMachine,
  unknownStimulus,
} from '../../support/unknown-machines.js';

/** A verdict that names one of these is about fewer runs than the slow simulator tries. */
const NARROWING =
  /glitches|pulses more than once|the dump is right|always goes the same way|old value is stored|nothing kept|does not cancel/;

function share(tally, kinds: string[]) {
  const sum = (names) => names.reduce((total, name) => total + (tally[name] ?? 0), 0);
  return sum(kinds) / sum(Object.keys(tally));
}

/** The values that a witness of `trace` allows a root: those that it has for it at any time. */
function allowedBy(witness) {
  return (name) => {
    const digits = Object.entries(witness).flatMap(([key, digit]) => (key.split('@')[0] === name ? digit : []));
    return digits.length > 0 ? [...new Set(digits)] : ['0', '1'];
  };
}

test("trace's verdicts are those of trying every start, and all that each X may do", async () => {
  const tally = {};
  const path = scratch({ 'cells.v': CELLS });
  const cases = fc.record({
    machine: unknownMachine,
    steps: unknownStimulus,
    model: fc.constantFrom('vendor', 'vendor', 'behavioural'),
    isWhole: fc.constantFrom(true, true, false),
  });
  const property = fc.asyncProperty(cases, async ({ machine, steps, model, isWhole }) => {
    const shown = simulateWithX(machine, steps, model);
    const truth = everyRun(machine, steps);
    const inner = isWhole ? machine.parts.map(({ output }) => output) : machine.outputs;
    const waveOf = (name) => Object.fromEntries(steps.map(({ time }, i) => [time, shown[i][name]]));
    const waves = Object.fromEntries([...PORTS, ...BOX_PINS, ...inner].map((name) => [name, waveOf(name)]));
    writeFileSync(path('m.v'), machineText(machine));
    writeFileSync(path('m.vcd'), `${vcdOf(waves)}#${steps.at(-1).time + 2}\n`);
    const circuit = loadCircuit(path('m.v'), { lib: [path('cells.v')], logic: 'verilog' });
    for (const index of [3, 11, 17, steps.length - 1].filter((i) => shown[i].VDD === '1')) {
      const { signals, assumptions } = await trace(circuit, path('m.vcd'), undefined, { at: steps[index].time + 1 });
      const isNarrowed = assumptions.some((text) => NARROWING.test(text));
      for (const [name, traced] of Object.entries(signals)) {
        const told = `${name} at ${steps[index].time + 1}: ${JSON.stringify({ ...traced, assumptions })}`;
        const real = truth[index](name);
        const claimed = traced.x === 'false' ? [traced.value] : ['0', '1'];
        const kind = isNarrowed && `${real}` !== `${claimed}` ? 'assumed' : traced.x;
        tally[kind] = (tally[kind] ?? 0) + 1;
        if (kind === 'assumed' || kind === 'undecided') continue;
        expect([traced.x === 'setup', real], told).toEqual([false, claimed]);
        for (const [i, witness] of traced.x === 'real' && index === 11 && !isNarrowed
          ? traced.witnesses.entries()
          : []) {
          const runs = everyRun(machine, steps.slice(0, index + 1), { allowed: allowedBy(witness) });
          expect(runs[index](name), told).toContain(traced.values[i]);
        }
      }
    }
  });
  await fc.assert(property, { numRuns: trials(150), unbiased: true, endOnFailure: true });
  if (process.env.TALLY) console.log(tally);
  expect(share(tally, ['false'])).toBeGreaterThan(0.03);
  expect(share(tally, ['undecided', 'assumed'])).toBeLessThan(0.2);
});

test("xcheck's verdicts over cycles are too", async () => {
  const tally = {};
  const path = scratch({ 'cells.v': CELLS });
  const digit = fc.constantFrom('0', '1', '0', '1', 'x');
  const cycle = fc.record({
    c0: digit,
    rst: fc.constantFrom('0', '0', '0', '1'),
    i0: digit,
    i1: digit,
    VDD: fc.constantFrom(...'11111110'),
  });
  const property = fc.asyncProperty(
    unknownMachine,
    fc.array(cycle, { minLength: 2, maxLength: 4 }),
    async (machine, drawn) => {
      const cycles = drawn.with(-1, { ...drawn.at(-1), VDD: '1' });
      const steps = cycles.flatMap((inputs, i) => [
        ...(i > 0 ? [{ changes: { clk: '1' } }, { changes: { clk: '0' } }] : []),
        { changes: { ...inputs, ...(i === 0 && { clk: '0', bo: 'x', bclk: 'x' }) } },
      ]);
      const truth = everyRun(machine, steps, { restless: BOX_PINS }).at(-1);
      writeFileSync(path('m.v'), machineText(machine));
      const circuit = loadCircuit(path('m.v'), { lib: [path('cells.v')], logic: 'verilog' });
      const inputs = cycles.flatMap((values, i) =>
        Object.entries(values).map(([name, value]) => `${name}@${i}=${value}`),
      );
      const answer = await xcheck(circuit, { cycles: cycles.length, clock: ['clk'], inputs });
      const verdicts = { ...answer.outputs, ...answer.registers, ...answer.hidden };
      const isNarrowed = answer.assumptions.some((text) => NARROWING.test(text));
      for (const name of new Set([
        ...machine.outputs,
        ...machine.parts.filter(holdsState).map(({ output }) => output),
      ])) {
        const verdict = verdicts[`${name}@${cycles.length - 1}`];
        const real = truth(name);
        const claimed = verdict?.x === 'real' ? ['0', '1'] : [verdict?.value ?? real[0]];
        const kind = isNarrowed && `${real}` !== `${claimed}` ? 'assumed' : (verdict?.x ?? 'known');
        tally[kind] = (tally[kind] ?? 0) + 1;
        if (kind !== 'assumed') expect(real, `${name}: ${JSON.stringify(verdict)} ${inputs}`).toEqual(claimed);
      }
    },
  );
  await fc.assert(property, { numRuns: trials(150), unbiased: true, endOnFailure: true });
  if (process.env.TALLY) console.log(tally);
  expect(share(tally, ['false'])).toBeGreaterThan(0.01);
  expect(share(tally, ['undecided', 'assumed'])).toBeLessThan(0.02);
});
