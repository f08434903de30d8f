import { expect, test } from 'vitest';
import { CHIP, mapped } from '../components/library.js';
import { flawsOf, useDrawing } from './picture.js';

const draw = useDrawing();
const labelsOf = ({ texts }, start) =>
  texts.filter(({ group }) => group?.tooltip.startsWith(start)).map(({ text }) => text);
const symbolsOf = ({ paths }) => [
  ...new Set(paths.filter(({ style }) => style.includes('body')).map(({ group }) => group.tooltip)),
];
const blamed = (picture) => symbolsOf({ paths: picture.paths.filter(({ style }) => style.includes('blamed')) });

test("each library cell is one symbol, with its pins and the netlist's own names and line", async () => {
  const picture = await draw(mapped(CHIP));
  expect(symbolsOf(picture)).toHaveLength(7);
  expect(labelsOf(picture, 'u1 (or2) chip.v:2')).toEqual(['A', 'B', 'Y', 'u1', 'or2', 'n1', '{0,1}']);
  expect(labelsOf(picture, 'u5 (ff) chip.v:6')).toEqual(['u5', 'ff', 'CK', 'D', 'RB', 'Q', 'q', '{0,1}']);
  expect(picture.words.join(' ')).not.toMatch(/#|u\d\./);
  expect(flawsOf(picture)).toEqual([]);
});

test('a depth counts cells, and a cone ends at the data of a flip-flop', async () => {
  expect(symbolsOf(await draw(mapped(CHIP), { cone: ['y'], depth: 2 }))).toEqual([
    'u6 (c4) chip.v:7',
    'u7 (c5) chip.v:8',
  ]);
  expect(symbolsOf(await draw(mapped(CHIP), { cone: ['q'] }))).toEqual(['u5 (ff) chip.v:6']);
});

test('a conflict within a cell, or at its asynchronous reset, is laid to the cell', async () => {
  expect(blamed(await draw(mapped(CHIP), { inputs: 'a=0,n1=0' }))).toEqual(['u1 (or2) chip.v:2']);
  expect(blamed(await draw(mapped(CHIP), { inputs: 'rb=0,q=1' }))).toEqual(['u5 (ff) chip.v:6']);
});

test('a black box has its pins, and a cone stops at it', async () => {
  const source = 'module top(input a, output y); lib__c5 u(a, n); ram m(.A(n), .DO(y)); endmodule';
  const netlist = mapped(source, { blackBoxes: ['ram'] });
  const whole = await draw(netlist);
  expect(labelsOf(whole, 'm (ram)')).toEqual(['m', 'ram', 'A ↔', 'DO ↔']);
  expect(whole.words).toContain('a black box');
  expect(symbolsOf(await draw(netlist, { cone: ['y'] }))).toEqual(['m (ram) chip.v:1']);
});
