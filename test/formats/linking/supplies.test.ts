import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { boxesOf } from '../../../src/netlist/black-boxes.js';
import { netlistOf as flattened } from '../../../src/netlist/design.js';
import { assumedBy, designOf, faultsOf, netlistOf } from '../../support/circuits.js';
import { run, scratch } from '../../support/cli.js';
import { simulate } from '../../support/simulate.js';
import { inputs, libertyOf, library, output } from '../cells/support.js';

const LIBERTY = readFileSync('circuits/cells.lib', 'utf8');
const MODELS = `\`celldefine
\`ifdef USE_POWER_PINS
module inv(output Y, input A, VDD, VSS); assign Y = VDD & ~VSS ? ~A : 1'bx; endmodule
\`else
module inv(output Y, input A); not (Y, A); endmodule
\`endif
module diode(input A); endmodule`;
const RAILS = 'pg_pin (CORE) { pg_type : primary_power; } pg_pin (VSS) { pg_type : primary_ground; }';
const INVERTER = 'inv u(.A(a), .Y(y), .VDD(vp), .VSS(vn));';
const top = (body: string, supplies = 'inout vp, vn') =>
  `module m(input a, output y, ${supplies});\n${body}\nendmodule`;
const optionsFor = (text: string, more = {}) => ({
  file: 'm.v',
  logic: 'verilog',
  libraries: [library('cells', text)],
  ...more,
});
const suppliesOf = ({ top }) =>
  top.ports.flatMap(({ name, supply }) => (supply === undefined ? [] : `${name}=${supply}`));

describe.each([
  ['Liberty', LIBERTY, [], 'x'],
  ['a model with power pins', MODELS, ['USE_POWER_PINS'], 'x'],
  ['a model without them', MODELS, [], '0'],
])('by %s', (_, text, define, unpowered) => {
  const read = (user: string) => netlistOf(user, optionsFor(text, { define }));

  test('the ports on supply pins are supplies, through any hierarchy, and the cell does not read them', () => {
    const netlist = read(`${top(`assign inner = vp; part p(a, y, inner, vn);`)}
      module part(input a, output y, input vp, vn); ${INVERTER} endmodule`);
    expect(suppliesOf(netlist)).toEqual(['vp=1', 'vn=0']);
    expect([netlist.cells.count, simulate(netlist, { a: '1' })('y')]).toEqual([1, '0']);
  });

  test('they are on unless they are given a value', async () => {
    const path = scratch({ 'm.v': top(INVERTER), cells: text });
    const macros = define.flatMap((macro) => ['-D', macro]);
    const shown = async (inputs: string) =>
      (await run('check', path('m.v'), '--lib', path('cells'), ...macros, '--logic', 'verilog', '--inputs', inputs))
        .stdout;
    expect(await shown('a=1')).toMatch(/^y +out +0.*^vp +in +1 |^vp +in +1 .*^y +out +0/ms);
    expect(await shown('a=1,vp=0')).toMatch(new RegExp(`^y +out +${unpowered}`, 'm'));
  });

  test('a supply that logic drives is read', () => {
    const netlist = read(top(`not (vp, sleep); ${INVERTER}`, 'input sleep, vn'));
    const outputs = ['0', '1'].map((sleep) => simulate(netlist, { a: '1', sleep, vn: '0' })('y'));
    expect(outputs).toEqual(['0', unpowered]);
    expect(assumedBy(netlist).includes('every cell is powered')).toBe(unpowered === '0');
  });

  test('one that nothing drives is on, with a note and no warning', () => {
    const { notes } = designOf(top(INVERTER, 'input b'), optionsFor(text, { define }));
    expect(notes.map(({ severity }) => severity)).not.toContain('warning');
    expect(notes.map(({ assumption }) => assumption?.kind)).toContain('undriven supplies on');
  });
});

test('undefined cells that touch only supplies are dropped, and one note counts them', () => {
  const body = `${INVERTER} fill f1(), f2(); tap t(.VPWR(vp), .VGND(vn)); decap d(vp, vn); diode antenna(a);`;
  const { top: module, notes } = designOf(top(body), optionsFor(MODELS, { define: ['USE_POWER_PINS'] }));
  expect(module.instances.map(({ label }) => label)).toEqual(['u', 'antenna']);
  expect(notes.map(({ message }) => message)).toEqual([
    "4 undefined cells touch only supplies, and are dropped: 'fill' (2), 'tap' (1) and 'decap' (1)",
    "the supplies 'vp' and 'vn' are on unless given a value",
  ]);
});

test('any others are refused in one message, the most used first', () => {
  const body = 'rare r(.A(a), .VDD(vp)); common c1(a), c2(a), c3(y); fill f();';
  expect(faultsOf(() => netlistOf(top(body), { file: 'm.v' }))).toMatchObject([
    { message: "2 undefined cells: 'common' (3) and 'rare' (1)", hint: expect.stringContaining('Liberty') },
  ]);
});

test('a pin that the cell lacks is still refused, unless it is named as a supply is', () => {
  const [{ message }] = faultsOf(() => netlistOf(top('inv u(.A(a), .Y(y), .PWR_EN(a));'), optionsFor(MODELS)));
  expect(message).toBe("'inv' has no pin 'PWR_EN'");
});

test('tri-state cells on one net choose a logic in which they resolve, unless one is named', () => {
  const bus = top('tbuf t1(.A(a), .EN(vp), .Y(y)), t2(.A(a), .EN(vn), .Y(y));');
  const netlist = netlistOf(bus, optionsFor(LIBERTY, { logic: undefined }));
  expect([netlist.logic.name, simulate(netlist, { a: '1', vp: '0', vn: '1' })('y')]).toEqual(['verilog', '1']);
  expect(faultsOf(() => netlistOf(bus, optionsFor(LIBERTY, { logic: 'kleene' })))[0].message).toContain(
    'more than one driver',
  );
});

describe.each([
  ['a stub', 'module sram(input VDD, inout VSS, input a, output y); endmodule', 'VDD', []],
  ['a Liberty macro', libertyOf(`${inputs('a')} pin (y) { direction : output; } ${RAILS}`, 'sram'), 'CORE', []],
  ['a chosen box', libertyOf(`${inputs('a')} ${output('y', 'a')} ${RAILS}`, 'sram'), 'CORE', ['sram']],
  ['an undeclared box', 'module other; endmodule', 'VDD', ['sram']],
])('the supply pins of %s', (_, text, pin, blackBoxes) => {
  const read = (supply: string) =>
    designOf(top(`sram u(.a(a), .y(y), .${pin}(${supply}));`, 'input on, ret'), optionsFor(text, { blackBoxes }));
  const pinsOf = (design, sources) => {
    const netlist = flattened(design);
    const valueAt = simulate(netlist, sources);
    return Object.fromEntries(boxesOf(netlist)[0].inputs.map(({ name, signal }) => [name, valueAt(signal)]));
  };

  test('are idle while they can only be on', () => {
    expect(read('on').readsSupplies).toBe(false);
    expect(pinsOf(read('on'), {})).not.toHaveProperty(pin);
  });

  test('are inputs once logic or a wrong constant drives one, and on where they are left out', () => {
    expect(read('on | ret').readsSupplies).toBe(true);
    expect(pinsOf(read('on | ret'), { on: '0', ret: '1' })[pin]).toBe('1');
    const { VSS = '0', [pin]: level } = pinsOf(read("1'b0"), {});
    expect([level, VSS]).toEqual(['0', '0']);
  });
});

test.each([
  ['module c(input d); endmodule', 1],
  ['`celldefine\nmodule c(input d, input [3:0] code); endmodule', 1],
  [libertyOf(inputs('d, clk')), 1],
  [libertyOf(`is_macro_cell : true; ${inputs('d')}`), 1],
  ['`celldefine\nmodule c(input d, inout VDD, VSS); endmodule', 0],
  [libertyOf(`${inputs('d')} ${RAILS}`), 0],
])('a cell with no outputs is a black box unless it is physical: %j', (text, count) => {
  expect(boxesOf(netlistOf(top('c u(.d(a));'), optionsFor(text)))).toHaveLength(count);
});

test('a fill is no black box, even while supplies are read', () => {
  const options = optionsFor('module fill(inout VDD, VSS); endmodule', { readsSupplies: true });
  expect(boxesOf(netlistOf(top('fill f(vp, vn);'), options))).toEqual([]);
});
