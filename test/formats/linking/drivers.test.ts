import { describe, expect, test } from 'vitest';
import { designOf, faultsOf, netlistOf } from '../../support/circuits.js';
import { outputsFor, portNames, simulate } from '../../support/simulate.js';

const read = (text: string, logic = 'verilog') => netlistOf(text, { file: 'test.v', logic });
const outputs = (netlist, rows: string) =>
  rows
    .split(' ')
    .map((row) => outputsFor(netlist, row))
    .join(' ');
const notesOf = (text: string, logic = 'boolean') =>
  designOf(text, { file: 'test.v', logic }).notes.map(({ message }) => message);

describe('several drivers', () => {
  const TWO = 'module m(input a, b, output y, output w);\nassign y = a;\nassign y = b;\nassign w = a;\nendmodule';

  test('resolve in verilog and std_logic, and leave their sources alone', () => {
    expect(outputs(read(TWO), '00 01 z1 0z zz')).toBe('00 x0 1z 00 zz');
    expect(outputs(read(TWO, 'std_logic'), 'H0 HL ZL')).toBe('0H WH LZ');
  });

  test('are a fault elsewhere, which shows both', () => {
    expect(faultsOf(() => read(TWO, 'kleene'))).toMatchObject([
      { message: "'y' has more than one driver", at: '3:8', also: '2:8' },
    ]);
  });

  test.each(['bufif1(o, d, e);', "assign o = e ? d : 1'bz;", '\\$_TBUF_ t(.A(d), .E(e), .Y(o));'])(
    'share a bus through %s',
    (body) => {
      const text = `module drv(input d, e, output o); ${body} endmodule
      module m(input a, e, b, f, output y); drv u(a, e, y), v(b, f, y); endmodule`;
      expect(outputs(read(text), '1100 1001 1000 1101')).toBe('1 0 z x');
      expect(outputs(read(text, 'std_logic'), '1100 1L0H 1000 1101')).toBe('1 0 Z X');
    },
  );
});

describe('a pull', () => {
  test.each(['pullup(y);', 'tri1 y;', 'resistor r(y);'])('yields to any driver: %s', (pull) => {
    const text = `module resistor(output p); pullup(p); endmodule
      module m(d, e, y); input d, e; output y; ${pull} bufif1(y, d, e); endmodule`;
    expect(outputs(netlistOf(text, { file: 'a.v', logic: 'verilog', top: 'm' }), '01 11 00')).toBe('0 1 1');
  });

  test('alone is a constant in any logic, as a supply is', () => {
    const text = 'module m(a, b, c); output a, b, c; pullup(a); pulldown p(b); supply1 c; endmodule';
    expect(['boolean', 'verilog', 'ternary'].map((logic) => outputsFor(read(text, logic), ''))).toEqual([
      '101',
      '101',
      '+-+',
    ]);
  });
});

describe('an inout port', () => {
  const PAD = 'module pad(input d, e, inout io, output seen); bufif1(io, d, e); assign seen = io; endmodule';

  test('sees the drivers on both its sides, through any depth', () => {
    const text = `${PAD} module ring(input d, e, inout io, output seen); pad p(d, e, io, seen); endmodule
      module m(input d, e, other, output net, seen); ring r(d, e, net, seen); assign net = other; endmodule`;
    expect(outputs(read(text), '11z 100 110 00z')).toBe('11 00 xx zz');
  });

  test('of the top has an input for what the outside drives', () => {
    const netlist = read(PAD);
    expect(portNames(netlist, 'in')).toEqual(['d', 'e', 'io$in']);
    expect(simulate(netlist, { d: '1', e: '0', io$in: '0' })('seen')).toBe('0');
  });

  test('is an input if nothing inside drives it, and else an output where nothing resolves', () => {
    const netlist = read('module m(inout a, y); not(y, a); endmodule', 'boolean');
    expect(netlist.top.ports).toMatchObject([{ direction: 'in' }, { direction: 'out' }]);
  });
});

describe('undriven nets', () => {
  test('make one warning, however many they are', () => {
    expect(notesOf('module m(output y); wire [999:0] n; assign y = &n; endmodule')).toEqual([
      "nothing drives 1,000 nets, so they are free inputs: 'n[999]', 'n[998]', 'n[997]', 'n[996]', 'n[995]' and 995 more",
    ]);
  });

  test('include outputs and empty pins, but not wires that nothing reads', () => {
    const text =
      'module c(input i, output o); not(o, i); endmodule module m(output y, z); wire spare; c u(.o(y)); endmodule';
    expect(notesOf(text)).toEqual(["nothing drives 2 nets, so they are free inputs: 'z' and 'u.i'"]);
  });
});

test('each x that the logic lacks is a free value of its own, with one note', () => {
  const text = "module m(input a, output y); assign y = a & 1'bx | 1'bx; endmodule";
  const { cells } = read(text, 'boolean');
  expect(new Set(cells.pins.items).size).toBe(5);
  expect(notesOf(text)).toEqual(['boolean has no value x, so each x is read as a free value']);
  expect(notesOf(text, 'kleene')).toEqual([]);
});

test('a verdict says so where a module reads an output that has another driver outside', () => {
  const assumptionsWith = (direction: string, echo: string) =>
    netlistOf(
      `module m(input a, b, output y, z); part p(a, y, z); assign y = b; endmodule
       module part(input a, ${direction} y, output z); bufif1 (y, a, a); not (z, ${echo}); endmodule`,
      { file: 'test.v', logic: 'verilog' },
    ).assumptions.length;
  expect([assumptionsWith('output', 'y'), assumptionsWith('output', 'a'), assumptionsWith('inout', 'y')]).toEqual([
    1, 0, 0,
  ]);
});
