import { describe, expect, test } from 'vitest';
import { boxesOf } from '../../../src/netlist/black-boxes.js';
import { assumedBy, netlistOf } from '../../support/circuits.js';
import { run, scratch } from '../../support/cli.js';
import { overTime } from '../../support/over-time.js';
import { outputsFor, truthTable } from '../../support/simulate.js';
import { inputs, library, output } from './support.js';

const typed = (type: string) => `driver_type : "${type}";`;
const pin = (name: string, direction: string, more: string) => `pin (${name}) { direction : ${direction}; ${more} }`;
const tristate = (more = '') => `${inputs('A, E')} ${output('Y', 'A', `three_state : "!E"; ${more}`)}`;
const CELLS = {
  tbuf: tristate(),
  drain: `${inputs('A')} ${output('Y', 'A', typed('open_drain'))}`,
  up: pin('Y', 'output', typed('pull_up')),
  down: pin('Y', 'inout', typed('pull_down')),
  keeper: pin('Y', 'inout', typed('bus_hold')),
  hold: pin('Y', 'inout', `${typed('bus_hold')} function : Y; three_state : 1;`),
  receiver: `${pin('A', 'input', typed('pull_up'))} ${output('Y', 'A')}`,
  pad: `${inputs('A, E')} ${pin('Y', 'inout', `function : A; three_state : "!E"; ${typed('pull_up')}`)}`,
};
const libraryWith = (cell = '') =>
  `library (l) { ${Object.entries({ ...CELLS, c: cell })
    .map(([name, body]) => `cell (${name}) { ${body} }`)
    .join('\n')} }`;
const top = (body: string, ports = 'input a, e, output y') => `module m(${ports}); ${body} endmodule`;
const read = (text: string, logic?: string, cell?: string) =>
  netlistOf(text, { file: 'm.v', logic, libraries: [library('l.lib', libraryWith(cell))] });

// The net for a function of 0, of 1 and of nothing: alone, and against a strong 0 and a strong 1.
test.each([
  ['pull_up', '011', '0x0', 'x11'],
  ['pull_down', '010', '0x0', 'x11'],
  ['open_drain', '0zz', '000', 'x11'],
  ['open_source', 'z1z', '0x0', '111'],
  ['resistive', '01z', '000', '111'],
  ['resistive_0', '01z', '000', 'x11'],
  ['resistive_1', '01z', '0x0', '111'],
  ['open_drain pull_up', '011', '000', 'x11'],
])('%s', (type, alone, low, high) => {
  const text = top('c u(.A(a), .E(e), .Y(y)); assign y = other;', 'input a, e, other, output y');
  const netlist = read(text, 'verilog', tristate(typed(type)));
  const against = (other: string) => ['01', '11', '10'].map((row) => outputsFor(netlist, row + other)).join('');
  expect(['z', '0', '1'].map(against)).toEqual([alone, low, high]);
});

test.each(['boolean', 'kleene', 'verilog', 'std_logic'])("a pin's own pull acts in %s", (logic) => {
  const pulled = (more: string) => truthTable(read(top('c u(.A(a), .E(e), .Y(y));'), logic, tristate(more)));
  expect(pulled(typed('pull_up'))).toBe('1 0 1 1');
  expect(pulled(typed('open_source pull_down'))).toBe('0 0 0 1');
  expect(pulled('pull_up_function : "!A"; pull_down_function : A;')).toBe('1 0 0 1');
});

test.each(['open_drain', 'pull_up'])('a tie cell that is marked %s is a strong constant', (type) => {
  const netlist = read(top('c u(.Y(y)); assign y = a;'), 'verilog', output('Y', '1', typed(type)));
  expect(truthTable(netlist)).toBe('x x 1 1');
});

test('cells that share a net choose a logic in which they resolve', () => {
  const wired = read(top('drain p(.A(a), .Y(y)), q(.A(e), .Y(y)); up r(.Y(y));'));
  expect([wired.logic.name, truthTable(wired)]).toEqual(['verilog', '0 0 0 1']);
  expect(truthTable(read(top('tbuf t(.A(a), .E(e), .Y(y)); down r(.Y(y));')))).toBe('0 0 0 1');
  expect(read(top('pad p(.A(a), .E(e), .Y(y));', 'input a, e, inout y')).logic.name).toBe('verilog');
});

describe.each(['keeper', 'hold'])('the keeper %s', (keeper) => {
  const text = top(`tbuf t(.A(a), .E(e), .Y(y)); ${keeper} k(.Y(y));`);

  test('holds what was last driven, and is no black box', async () => {
    expect((await overTime(text, libraryWith(), { a: '110011', e: '100100' })).y).toBe('111000');
    expect(boxesOf(read(text))).toEqual([]);
  });

  test('yields in a logic that cannot resolve it, and the verdict says so', () => {
    expect(assumedBy(read(text, 'boolean'))).toEqual(["no pull or keeper decides its net through 'k.Y'"]);
  });

  test('does not stop atpg', async () => {
    const path = scratch({ 'm.v': text, 'l.lib': libraryWith() });
    expect((await run('atpg', path('m.v'), '--lib', path('l.lib'))).code).toBeLessThan(2);
  });
});

test("the pull on an input acts on the whole net, and on no other user of the net's constant", () => {
  const bus = 'part p(n); tbuf t(.A(a), .E(e), .Y(n)); buf (y, n);';
  const part = ' module part(input n); receiver r(.A(n)); endmodule';
  expect(truthTable(read(top(bus) + part, 'verilog'))).toBe('1 0 1 1');
  const tied = top("receiver r(.A(1'bz), .Y(y)); tbuf t(.A(1'bz), .E(1'b1), .Y(w));", 'output y, w');
  expect(outputsFor(read(tied, 'verilog'), '')).toBe('1x');
});

test.each([undefined, 'kleene', 'verilog'])('pulls on inputs, constants and open pins are no fault in %s', (logic) => {
  const body = "receiver p(.A(a), .Y(y)), q(.A(1'b0), .Y(v)), r(.Y(w)); keeper k(.Y(e));";
  const netlist = read(top(body, 'input a, e, output y, v, w'), logic);
  expect([netlist.logic.name, truthTable(netlist)]).toEqual([logic ?? 'boolean', '001 001 101 101']);
  expect(assumedBy(netlist)).toEqual([]);
  if (logic === 'verilog') expect(outputsFor(netlist, 'z0')).toBe('101');
});

test('a pad whose function is left out is still a black box', () => {
  const netlist = read(top('c u(.A(a), .Y(y));'), undefined, inputs('A') + pin('Y', 'inout', typed('pull_up')));
  expect(boxesOf(netlist)).toHaveLength(1);
});

test('an unknown type is a named assumption', () => {
  const netlist = read(top('c u(.A(a), .E(e), .Y(y));'), 'verilog', tristate(typed('opendrain')));
  expect(assumedBy(netlist)).toEqual(['drive strengths make no difference']);
});
