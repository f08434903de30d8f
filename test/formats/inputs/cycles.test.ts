import { expect, test } from 'vitest';
import { readGivens } from '../../../src/formats/inputs/givens.js';
import { unroll } from '../../../src/netlist/views/unroll/unroll.js';
import { formatGivenRuns, formatGivens } from '../../../src/render/heading.js';
import { sourceOf } from '../../../src/source/files.js';
import { faultsOf, netlistOf } from '../../support/circuits.js';

const base = netlistOf(
  'module m(input clk, en, \\a@1 , \\x,y , input [1:0] w, output reg q); always @(posedge clk) q <= en; endmodule',
  { file: 'm.v' },
);
const view = unroll(base, { cycles: 3 });
const read = (items: string, netlist = view) => readGivens([sourceOf('--inputs', items)], netlist);

test.each([
  ['en@1=1', 'en@1=1'],
  ['en=1', 'en@0=1,en@1=1,en@2=1'],
  ['en@0..1=1', 'en@0=1,en@1=1'],
  ['en@1..=0', 'en@1=0,en@2=0'],
  ['en@..1 != 0', 'en@0=1,en@1=1'],
  ['w@2=2', 'w[1]@2=1,w[0]@2=0'],
  ['w[0:1]@0..1=1', 'w[0]@0=0,w[1]@0=1,w[0]@1=0,w[1]@1=1'],
  ['a@1=1', 'a@1@0=1,a@1@1=1,a@1@2=1'],
  ['a@1@2=1', 'a@1@2=1'],
  ['"x,y"@2=1,"x,y@0"=0', '"x,y@2"=1,"x,y@0"=0'],
  ['clk=0', ''],
])('%s gives %s, which reads back in either form', (items, expected) => {
  const spelled = (list: string) => formatGivens(read(list), view);
  expect(spelled(items).join()).toBe(expected);
  expect(spelled(expected).join()).toBe(expected);
  expect(spelled(formatGivenRuns(read(items), view).join()).sort()).toEqual(spelled(items).sort());
});

test('a run of equal values is written as a range', () => {
  expect(formatGivenRuns(read('en@0=0,en@1..=1'), view)).toEqual(['en@0=0', 'en@1..2=1']);
});

test('a name with an at sign needs no cycles', () => {
  expect(formatGivens(read('a@1=1', base), base)).toEqual(['a@1=1']);
});

test.each([
  ['q=0,en@3=1', view, '1:7', /no cycle 3: of 3 cycles, the last is 2/, /--cycles 4/],
  ['en@1..7=1', view, '1:3', /no cycle 7/, /--cycles 8/],
  ['en@2..1=1', view, '1:3', /backwards/, /@1\.\.2/],
  ['en@-1=1', view, '1:3', /'@-1' is not a cycle/, /q@3/],
  ['enn@1=1', view, '1:1', /unknown signal 'enn'/, /'en'/],
  ['clk@1=1', view, '1:1', /is the clock/, /--clock/],
  ['en@2=1', base, '1:3', /only one instant/, /add --cycles 3/],
  ['w[1]@0..=1', base, '1:5', /only one instant/, /add --cycles 1/],
])('%s is refused where the fault is', (items, netlist, at, message, hint) => {
  expect(faultsOf(() => read(items, netlist))).toMatchObject([
    { at, message: expect.stringMatching(message), hint: expect.stringMatching(hint) },
  ]);
});
