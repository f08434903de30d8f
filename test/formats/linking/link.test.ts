import { expect, test } from 'vitest';
import { readNetLogic } from '../../../src/formats/net/read-net.js';
import { sourceOf } from '../../../src/source/files.js';
import { designOf, faultsOf, netlistOf, notesOf } from '../../support/circuits.js';
import { truthTable } from '../../support/simulate.js';

const file = 'test.v';
const library = (text: string, name = 'cells.v') => ({ name, bytes: Buffer.from(text), directory: '.' });
const cell = (name: string, body: string) => `module ${name}(input a, output y); ${body} endmodule\n`;
const TOP = cell('top', 'part u(a, y);');

test('the top is the last module that no other uses, and a note names the others', () => {
  const { top, notes } = designOf(cell('spare', 'buf(y, a);') + TOP + cell('part', 'not(y, a);'), { file });
  expect(top.name).toBe('top');
  expect(notesOf({ notes })).toMatchObject([{ hint: '--top can choose spare' }]);
});

test('--top names another, or is told what there is', () => {
  expect(designOf(TOP + cell('part', 'not(y, a);'), { file, top: 'part' }).top.name).toBe('part');
  expect(faultsOf(() => designOf(TOP, { file, top: 'tip' }))).toMatchObject([{ hint: "did you mean 'top'?" }]);
});

test('a library may hold cells that are not read, so long as they are not used', () => {
  const libraries = [library(cell('part', 'not(y, a);') + cell('adder', 'always @* y = a + 1;'))];
  expect(truthTable(netlistOf(TOP, { file, libraries }))).toBe('1 0');
});

test('a cell that needs synthesis is refused with a hint of --yosys', () => {
  const [{ hint }] = faultsOf(() => designOf(TOP, { file, libraries: [library(cell('part', 'assign y = a + a;'))] }));
  expect(hint).toContain('add --yosys');
});

test("the file's own module hides a library's, unless it is empty", () => {
  const libraries = [library(cell('part', 'not(y, a);')), library(cell('part', 'buf(y, a);'))];
  expect(truthTable(netlistOf(TOP + cell('part', 'assign y = 0;'), { file, libraries }))).toBe('0 0');
  expect(truthTable(netlistOf(TOP + cell('part', ''), { file, libraries }))).toBe('1 0');
});

test("BLIF connects a library's bus bit by bit", () => {
  const libraries = [library('module pick(input [1:0] a, output y); assign y = a[1]; endmodule')];
  expect(
    truthTable(netlistOf('.inputs p q\n.outputs y\n.gate pick a[1]=p a[0]=q y=y', { file: 'a.blif', libraries })),
  ).toBe('0 0 1 1');
});

test('a black box hides a definition, and one that is never used earns a warning', () => {
  const text = TOP + cell('part', 'nmos(y, a, a);');
  const options = { file, blackBoxes: ['part', 'prat'] };
  expect(truthTable(netlistOf(text, options))).toBe('? ?');
  expect(designOf(text, options).notes).toMatchObject([
    { severity: 'warning', hint: "did you mean 'part'?" },
    { message: "'part' is a black box, so its pins are unconstrained" },
  ]);
});

test('an undefined cell is refused once, however often it is used', () => {
  expect(faultsOf(() => designOf(cell('m', 'X u(a), v(a); X w(y);'), { file }))).toHaveLength(1);
});

test('a module cannot contain itself, or be defined twice', () => {
  const [{ message }] = faultsOf(() => designOf(TOP + cell('part', 'top u(a, y);'), { file }));
  expect(message).toBe("'part' contains itself: part → top → part");
  expect(faultsOf(() => designOf(TOP + TOP, { file }))).toMatchObject([{ at: '2:8', also: '1:8' }]);
});

const tower = (height: number, body: (below: string) => string) =>
  Array.from({ length: height }, (_, level) => cell(`m${level}`, level ? body(`m${level - 1}`) : 'not(y, a);')).join(
    '',
  );

test('hierarchy may be 256 levels deep, and no more', () => {
  const single = (below: string) => `${below} u(a, y);`;
  expect(truthTable(netlistOf(tower(256, single), { file }))).toBe('1 0');
  expect(faultsOf(() => designOf(tower(5000, single), { file }))[0].message).toContain('limit of 256');
});

test('a design that doubles at every level is refused for its size', () => {
  const text = tower(100, (below) => `${below} u(a, n), v(n, y);`);
  expect(faultsOf(() => designOf(text, { file }))[0].message).toContain('is too large');
});

test("a gate that a user's logic lacks is refused where it stands", () => {
  const logic = readNetLogic(sourceOf('l.net', 'logic tiny { values 0 1; gate not(a -> y) { 0 1; 1 0 } }'));
  expect(faultsOf(() => designOf(cell('m', 'and(y, a, a);'), { file, logic }))).toMatchObject([
    { message: "the logic tiny has no gate 'and' with 2 inputs", at: '1:30' },
  ]);
});

test('--blackbox takes lists and patterns, but an exact name comes first', () => {
  const text = 'module m(input a); ram_1 p(a); ram_2 q(a); rom r(a); \\r*,x s(a); endmodule';
  const boxesFor = (...blackBoxes: string[]) => netlistOf(text, { file, blackBoxes }).scopes.length - 1;
  expect(boxesFor('ram_?, rom', 'r*,x')).toBe(4);
  expect(faultsOf(() => boxesFor('r*,x'))[0].message).toContain('3 undefined cells');
  expect(notesOf(designOf(text, { file, blackBoxes: ['r*,pll*'] }))).toContainEqual(
    expect.objectContaining({ message: "--blackbox: 'm' uses no cell 'pll*'" }),
  );
});

test('a module with no ports is the top only if there is no other, even if it uses one', () => {
  const text = `${cell('part', 'not(y, a);')} module bench; part p(a, y); endmodule`;
  expect(designOf(text, { file }).top.name).toBe('part');
});
