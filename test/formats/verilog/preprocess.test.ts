import { expect, test } from 'vitest';
import { tokenize } from '../../../src/formats/verilog/lexing/tokenize.js';
import { decode, readFile, sourceOf } from '../../../src/source/files.js';
import { faultsOf, netlistOf } from '../../support/circuits.js';
import { scratch } from '../../support/cli.js';

function tokensOf(source) {
  const { tokens } = tokenize(typeof source === 'string' ? sourceOf('test.v', source) : source, {
    macros: new Map(),
    folders: [],
  });
  return Array.from({ length: tokens.length - 1 }, (_, index) => tokens.at(index).text).join(' ');
}

test.each([
  ["`define W 4 // bits\n`W'b0", "4 'b0"],
  ['`define A a \\\n b\n`define B (`A)\n`B', '( a b )'],
  ['`define F(p, q) q & p\n`F({a, b}, `F(c, d))', 'd & c & { a , b }'],
  ['`define A\n`ifdef A a `else b `endif `ifndef A c `elsif A d `else e `endif', 'a d'],
  ['`ifdef A `ifndef B a `else b `endif `UNKNOWN `include "none" `else c `endif', 'c'],
  ['`define A\n`undef A\n`ifdef A\n`define B\n`endif `ifdef B b `endif c', 'c'],
  ['`timescale 1ns/1ps /* a\n b */ `default_nettype none `celldefine c', 'c'],
  ['`define A(p) p``_out = !p``_in; // p``\n`A(a)', 'a_out = ! a_in ;'],
  ["`define A(p, q) p `` q \\\n 4'b``q \\p``x \n`A(n, 01)", "n 01 4 'b01 nx"],
  ['`define P pre\n`define A(p) p``_out\n`A(`P) `A(`A(k)) `A(a b)', 'pre_out k_out_out a b_out'],
  ['`define P pre\n`define B(p) `P``_``p `p\n`define E x``y\n`B(E)', 'pre_E xy'],
  ['`define P pre\n`define C(p) `"p // `\\`"p`\\`" `P`" "p"\n`C(a + b)', '"a + b // \\"a + b\\" pre" "p"'],
  ['`define K(p) end``p\n`K(module) `K(\\a+b )', 'endmodule end a+b'],
  ['// `ifdef A\n(* a = "b" *) @(*) \\x`y ', '@ ( * ) x`y'],
])('%j', (text, tokens) => {
  expect(tokensOf(text)).toBe(tokens);
});

test('a file is included relative to the one that asks for it, and may guard itself', () => {
  const path = scratch({
    'top.v': '`include "sub/a.v" `include "sub/a.v" `B',
    'sub/a.v': '`ifndef A\n`define A\n`include "b.v" a `include "a.v"\n`endif',
    'sub/b.v': '`define B b',
  });
  expect(tokensOf(decode(readFile(path('top.v'))))).toBe('a b');
});

const doubling = (use: (level: number) => string) => Array.from({ length: 60 }, (_, level) => use(level));

test.each([
  ['`ifdef A', /never closed/],
  ['`endif', /has no `ifdef/],
  ['`define F(a) a\n`F(1, 2)', /takes 1 argument, but is given 2/],
  ['`include "none.v"', /cannot read/],
  ['`define A `A``x\n`A', /deeper than the limit of 256/],
  [`\`define D(a) a\`\`a\n${'`D('.repeat(60)}a${')'.repeat(60)}`, /more than the limit/],
  ['`define A `A\n`A', /deeper than the limit of 256/],
  [`\`define M0\n${doubling((i) => `\`define M${i + 1} \`M${i} \`M${i}\n`).join('')}\`M60`, /more than the limit/],
  [`\`define D(a) a a\n${'`D('.repeat(60)}a${')'.repeat(60)}`, /more than the limit/],
])('fault %#', (text, message) => {
  expect(faultsOf(() => tokensOf(text))[0].message).toMatch(message);
});

test('a fault in pasted text is shown where the macro is used', () => {
  const text = '`define A(p) assign p``_out = ;\nmodule m(output a_out);\n  `A(a)\nendmodule';
  expect(faultsOf(() => netlistOf(text, { file: 'm.v' }))).toMatchObject([{ at: '3:3' }]);
});

test('files that include each other without end, or twice at every level, are refused', () => {
  const levels = doubling((i) => `\`include "${i + 1}.v"\n`.repeat(2)).map((text, i) => [`${i}.v`, text]);
  const path = scratch({ ...Object.fromEntries(levels), '60.v': '', 'loop.v': '`include "loop.v"' });
  const faultIn = (name: string) => faultsOf(() => tokensOf(decode(readFile(path(name)))))[0].message;
  expect(faultIn('loop.v')).toContain('deeper than the limit');
  expect(faultIn('0.v')).toContain('more than the limit');
});
