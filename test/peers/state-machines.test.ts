import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scratch } from '../support/cli.js';
import { INPUTS, simulate, stateMachine, stimulus, verilogOf } from '../support/state-machines.js';

const CELLS = `module box(input a, b, output y); xor (y, a, b); endmodule
module \\$_DLATCH_P_ (input E, D, output reg Q); always @* if (E) Q <= D; endmodule
module \\$_DLATCH_N_ (input E, D, output reg Q); always @* if (!E) Q <= D; endmodule`;

/** Icarus starts at X, so the state at power-up is put in once the inputs have their first values. */
function testbench({ parts }, { toggles }, first) {
  const deposits = parts.map(({ kind, output }) => {
    if (kind === 'loop') return `force dut.${output} = ${first[output]};`;
    const variable = { 'flip-flop': output, latch: `u_${output}.Q` }[kind];
    return variable ? `dut.${variable} = ${first[output]};` : '';
  });
  const releases = parts.map(({ kind, output }) => (kind === 'loop' ? `release dut.${output};` : ''));
  const show = `#1 $display("%b", {${parts.map(({ output }) => `dut.${output}`)}});`;
  return `module bench;
    reg ${INPUTS.map((name) => `${name} = ${first[name]}`)};
    m dut(${INPUTS.map((name) => `.${name}(${name})`)});
    initial begin
      #1 ${deposits.join(' ')} #1 ${releases.join(' ')} ${show}
      ${toggles.map((name) => `${name} = !${name}; ${show}`).join('\n')}
    end
  endmodule`;
}

test("the step-by-step simulator behind equiv's mutation test agrees with Icarus", () => {
  const property = fc.property(stateMachine(), stimulus, (machine, run) => {
    // A latch that reads itself through an inverter oscillates for ever in Icarus.
    fc.pre(machine.parts.every(({ kind, a, output }) => kind !== 'latch' || !reaches(machine, output, a)));
    const history = simulate(machine, run);
    const path = scratch({ 'bench.v': [CELLS, verilogOf(machine), testbench(machine, run, history[0])].join('\n') });
    execFileSync('iverilog', ['-s', 'bench', '-o', path('bench'), path('bench.v')]);
    const printed = execFileSync('vvp', ['-n', path('bench')], { encoding: 'utf8', timeout: 20_000 });
    expect(printed.trim().split('\n')).toEqual(
      history.map((values) => machine.parts.map(({ output }) => values[output]).join('')),
    );
  });
  fc.assert(property, { numRuns: 150, unbiased: true });
});

/** Whether a signal reaches another with no flip-flop between. */
function reaches({ parts }, from, to) {
  const reached = new Set([from]);
  for (const signal of reached)
    for (const { kind, a, b, output } of parts)
      if (kind !== 'flip-flop' && [a, b].includes(signal)) reached.add(output);
  return reached.has(to);
}
