import { expect, test } from 'vitest';
import { tokenize } from '../../../src/formats/verilog/lexing/tokenize.js';
import { decode, readFile, sourceOf } from '../../../src/source/files.js';
import { faultsOf } from '../../support/circuits.js';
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
  ['`define A `A\n`A', /deeper than the limit of 256/],
  [`\`define M0\n${doubling((i) => `\`define M${i + 1} \`M${i} \`M${i}\n`).join('')}\`M60`, /more than the limit/],
  [`\`define D(a) a a\n${'`D('.repeat(60)}a${')'.repeat(60)}`, /more than the limit/],
])('fault %#', (text, message) => {
  expect(faultsOf(() => tokensOf(text))[0].message).toMatch(message);
});

test('files that include each other without end, or twice at every level, are refused', () => {
  const levels = doubling((i) => `\`include "${i + 1}.v"\n`.repeat(2)).map((text, i) => [`${i}.v`, text]);
  const path = scratch({ ...Object.fromEntries(levels), '60.v': '', 'loop.v': '`include "loop.v"' });
  const faultIn = (name: string) => faultsOf(() => tokensOf(decode(readFile(path(name)))))[0].message;
  expect(faultIn('loop.v')).toContain('deeper than the limit');
  expect(faultIn('0.v')).toContain('more than the limit');
});
