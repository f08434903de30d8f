import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scratch } from '../support/cli.js';
import { trials } from '../support/trials.js';
import {
  BOX_PINS,
  everyRun,
  holdsState,
  machineText,
  PORTS,
  simulateWithX,
  unknownMachine,
  unknownStimulus,
} from '../support/unknown-machines.js';

/** Plain `always` blocks, which wait for the gates to settle, and take no edge before the first step has set their pins. */
const MODELS = `module dff (input VDD, C, R, D, output reg Q);
  always @(posedge C, posedge R) #0 if (R) Q <= 0; else if ($time > 1) Q <= D;
endmodule
module dlatch (input VDD, C, R, D, output reg Q); always @(C, R, D) #0 if (R) Q <= 0; else if (C) Q <= D; endmodule
module box (input clk, output reg ${BOX_PINS}); endmodule`;

/** Every part's value after each step, as Icarus has it. `start` has values for the state at power-up. */
function icarus(path, machine, steps, start = {}) {
  const holders = machine.parts.filter((part) => holdsState(part) && part.output in start);
  const setting = ({ kind, output }) =>
    `${kind === 'loop' ? `force dut.${output}` : `dut.u_${output}.Q`} = ${start[output]};`;
  const assign = ([name, digit]) => `${BOX_PINS.includes(name) ? `dut.b.${name}` : name} = 1'b${digit};`;
  const show = `#1 $display("%b", {${machine.parts.map(({ output }) => `dut.${output}`)}});`;
  const [first, ...rest] = steps.map(({ changes }) => Object.entries(changes).map(assign).join(' '));
  const releases = holders.map(({ kind, output }) => (kind === 'loop' ? `release dut.${output};` : ''));
  writeFileSync(
    path('bench.v'),
    `${MODELS}\n${machineText(machine)}
    module bench; reg ${PORTS}; m dut (${PORTS.map((name) => `.${name}(${name})`)});
      initial begin ${first} #1 ${holders.map(setting).join(' ')} #1 ${releases.join(' ')} ${show}
        ${rest.map((step) => `${step} ${show}`).join('\n')}
      end
    endmodule`,
  );
  execFileSync('iverilog', ['-s', 'bench', '-o', path('bench'), path('bench.v')]);
  return execFileSync('vvp', ['-n', path('bench')], { encoding: 'utf8', timeout: 20_000 })
    .trim()
    .split('\n');
}

const wordsOf = (machine, history) =>
  history.map((values) => machine.parts.map(({ output }) => values[output]).join(''));

test("the slow simulator behind trace's random test agrees with Icarus, with X and on every run without", () => {
  const path = scratch();
  const bits = fc.array(fc.constantFrom('0', '1'), { minLength: 64, maxLength: 64 });
  const property = fc.property(unknownMachine, unknownStimulus, bits, (machine, drawn, choices) => {
    // Where a flip-flop closes a loop of gates, Icarus may let the data of that same edge through first.
    fc.pre(machine.parts.every(({ kind, clock }) => kind !== 'loop' || !/^(?:half|w)/.test(clock)));
    // These models know nothing of the supply.
    const steps = drawn.filter(({ changes }, i) => i === 0 || !('VDD' in changes));
    expect(icarus(path, machine, steps)).toEqual(wordsOf(machine, simulateWithX(machine, steps, 'behavioural')));

    const left = [...choices];
    const real = steps.map(({ changes }) => ({
      changes: Object.fromEntries(
        Object.entries(changes).map(([name, digit]) => [name, digit === 'x' ? left.pop() : digit]),
      ),
    }));
    const chosen = Object.fromEntries(machine.parts.filter(holdsState).map(({ output }) => [output, left.pop()]));
    const [start] = simulateWithX(machine, real.slice(0, 1), 'vendor', chosen);
    const printed = icarus(path, machine, real, start);
    const only = everyRun(machine, real, { allowed: (name) => [start[name]] });
    expect(only.map((valuesOf) => machine.parts.map(({ output }) => valuesOf(output)).join(''))).toEqual(printed);
    for (const [i, valuesOf] of everyRun(machine, steps).entries())
      for (const [bit, { output }] of machine.parts.entries()) expect(valuesOf(output)).toContain(printed[i][bit]);
  });
  fc.assert(property, { numRuns: trials(500), unbiased: true, endOnFailure: true });
});
