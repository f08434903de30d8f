import fc from 'fast-check';
import { expect, test } from 'vitest';
import { equiv, parseCircuit } from '../../../src/index.js';
import { Names } from '../../../src/netlist/naming/names.js';
import { originOfCell } from '../../../src/netlist/origin.js';
import { cellTypes, netlistOf } from '../../support/circuits.js';
import { json, scratch } from '../../support/cli.js';
import { outputsFor } from '../../support/simulate.js';
import { trials } from '../../support/trials.js';
import { inputs, libertyOf, library, output, registersOf } from './support.js';

const vendor = (text: string) => `\`celldefine\n${text}\n\`endcelldefine\n`;
const linked = (user: string, cells: string, logic = 'verilog') =>
  netlistOf(user, { file: 'm.v', logic, libraries: [library('cells.v', cells)] });

const USER = 'module m(input a, b, c, output y, z);\n lib__cell u(.A(a), .B(b), .C(c), .Y(y), .Z(z)); endmodule';
const cell = (body: string) => `module lib__cell(output Y, Z, input A, B, C); ${body} endmodule`;

test("each output is one gate, named for the cell, over just the pins that it depends on, at the netlist's line", () => {
  const netlist = linked(USER, vendor(cell('nand (n, C, A); not (Y, n); and (dead, n, B); or (Z, B, 0);')));
  const columns = [0, 1].map((index) =>
    netlist.cells
      .relation(index)
      .columns.map(({ name }) => name)
      .join(),
  );
  expect([cellTypes(netlist), columns]).toEqual([
    ['cell', 'cell'],
    ['A,C,Y', 'B,Z'],
  ]);
  const { type, instance, at } = originOfCell(netlist, 0);
  expect([type, instance, at.source.name, at.source.position(at.offset).line]).toEqual(['cell', 'u', 'm.v', 2]);
  expect(['u.A', 'u.n'].map((name) => Names.of(netlist).find(name))).toEqual([Names.of(netlist).find('a'), undefined]);
});

test('a condensed model has exactly the four-valued table of its gates', () => {
  const gate = fc.tuple(fc.constantFrom('and', 'nor', 'xor', 'bufif0', 'notif1'), fc.nat(), fc.nat());
  fc.assert(
    fc.property(fc.array(gate, { minLength: 2, maxLength: 8 }), (gates) => {
      const nets = [...'ABC', ...gates.slice(2).map((_, index) => `n${index}`), ...'YZ'];
      const text = cell(
        gates
          .map(([type, a, b], i) => `${type} (${nets[i + 3]}, ${nets[a % (i + 3)]}, ${nets[b % (i + 3)]});`)
          .join(' '),
      );
      const [plain, ...condensed] = [
        linked(`${USER} ${text}`, 'module unused; endmodule'),
        linked(USER, vendor(text)),
        linked(USER, text),
      ];
      for (let row = 0; row < 64; row++) {
        const values = [4, 2, 0].map((shift) => '01xz'[(row >> shift) & 3]).join('');
        for (const netlist of condensed) expect(outputsFor(netlist, values)).toBe(outputsFor(plain, values));
      }
    }),
    { numRuns: trials(25) },
  );
});

test("a plain library's inner names can still be given and seen", async () => {
  const path = scratch({ 'm.v': USER, 'cells.v': cell('wire n = ~(A & B); assign Y = ~(n | C), Z = A;') });
  const answer = await json('check', path('m.v'), '--lib', path('cells.v'), '--inputs', 'u.n=1', '--level', 'basic');
  expect(JSON.stringify(answer)).toMatch(/"y":\["0"\].*"u.n":\["1"\]/);
});

test('a large module of a library is a part of the design, and no cell', () => {
  const chain = Array.from({ length: 40 }, (_, index) => `not (n${index + 1}, n${index});`).join(' ');
  const { scopes } = linked(USER, cell(`buf (n0, A); ${chain} assign Y = n40, Z = B;`));
  expect(scopes[1].module.isLibraryCell).toBeUndefined();
});

test('a cell with a loop keeps its gates', () => {
  const netlist = linked(USER, vendor(cell('nor (Y, A, Z); nor (Z, B, Y);')));
  expect([cellTypes(netlist), originOfCell(netlist, 1).type]).toEqual([['nor', 'nor'], 'cell']);
});

test("a model's register is on the netlist's own nets", () => {
  const body =
    'reg s; not (r, B); always @(posedge A or posedge r) if (r) s <= 0; else s <= C; buf (Y, s); not (Z, s);';
  expect(registersOf(linked(USER, vendor(cell(body)), 'boolean'))).toEqual([
    { kind: 'flip-flop', q: 'y', clock: 'a', loads: ["!b → '0'"] },
  ]);
});

test.each([
  [
    'only an inverted output',
    `ff (IQ, IQN) { clocked_on : A; next_state : "!B"; } ${output('Y', 'IQ')}`,
    'reg s; always @(posedge A) s <= B; not (Y, s);',
  ],
  [
    'a hidden latch',
    `latch (IQ, IQN) { enable : "!A"; data_in : B; } ${output('Y', 'IQ & A')}`,
    'reg s; always @* if (!A) s = ~B; assign Y = A & ~s;',
  ],
])(
  'two descriptions of a cell with %s are equivalent, though they hold opposite states',
  async (_, liberty, verilog) => {
    const path = scratch({
      'cells.lib': libertyOf(inputs('A, B') + liberty),
      'cells.v': vendor(`module c(input A, B, output Y); ${verilog} endmodule`),
    });
    const user = 'module m(input a, b, output y); c u(.A(a), .B(b), .Y(y)); endmodule';
    const [first, second] = ['cells.lib', 'cells.v'].map((file) => parseCircuit(user, { lib: [path(file)] }));
    expect(await equiv(first, second)).toMatchObject({ equivalent: true });
  },
);
