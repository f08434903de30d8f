import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { json, scratch } from '../support/cli.js';

const DESIGN = `
  module top(input c, g, r, s, e, input [1:0] a, b, output reg [1:0] plain, reset, both, loaded, open, shut, output [1:0] y);
    initial plain = 2'b10;
    always @(negedge c) if (e) plain <= a ^ b;
    always @(posedge c, negedge r) if (!r) reset <= 2'b01; else if (s) reset <= 0; else reset <= a & plain;
    always @(posedge c, posedge s) if (s) both <= 3; else both <= b;
    always @(posedge c, posedge e) if (e) loaded <= a; else loaded <= b;
    always @* if (g) open = a | b;
    always @* if (!r) shut = 0; else if (!g) shut = open;
    assign y = e ? shut : {both == reset, ^loaded};
  endmodule`;

const written = (design: string, script: string, writer: string) => {
  const path = scratch({ 'top.v': design });
  execFileSync('yosys', ['-q', '-p', `read_verilog top.v; ${script}; write_verilog ${writer} out.v`], { cwd: path() });
  return path('out.v');
};
const SOURCE = () => scratch({ 'top.v': DESIGN })('top.v');
const WRITERS = [
  '',
  '-noattr',
  '-noexpr',
  '-sv',
  '-noexpr -nodec -nohex',
  '-simple-lhs -attr2comment',
  '-noexpr -defparam',
];

test.each(
  ['synth', 'synth; abc -lut 3; opt_clean', 'proc; opt -nodffe -nosdff'].flatMap((script) =>
    WRITERS.map((writer) => [script, writer]),
  ),
)('registers are the same after %s; write_verilog %s', async (script, writer) => {
  expect(await json('equiv', SOURCE(), written(DESIGN, script, writer))).toMatchObject({ equivalent: true });
});

test.each([
  ["plain = 2'b10", "plain = 2'b11"],
  ['if (g) open', 'if (!g) open'],
  ['negedge c', 'posedge c'],
  ['posedge c, posedge s', 'posedge c'],
])('a change from %s to %s is found in what Yosys writes', async (from, to) => {
  for (const writer of ['', '-noexpr'])
    expect(await json('equiv', SOURCE(), written(DESIGN.replace(from, to), 'synth', writer))).toMatchObject({
      equivalent: false,
    });
});
