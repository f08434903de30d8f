// The command and the library are two adapters over one list of questions, so they must give the same answers.
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import * as library from '../../src/index.js';
import { QUESTIONS } from '../../src/questions/index.js';
import { flagName } from '../../src/source/message.js';
import { json, run, scratch } from '../support/cli.js';
import { rippleAdder } from '../support/generated.js';

const INVERTER = `library(l) { cell(inv) {
  pg_pin(VDD) { pg_type: primary_power; } pg_pin(VSS) { pg_type: primary_ground; }
  pin(A) { direction: input; } pin(Y) { direction: output; function: "!A"; power_down_function: "!VDD + VSS"; } } }`;

const vcd = (values) => `$timescale 1ns $end $scope module dut $end
  ${Object.keys(values)
    .map((name) => `$var wire 1 ${name} ${name} $end`)
    .join('\n')}
  $upscope $end $enddefinitions $end #0 ${Object.entries(values)
    .map(([name, value]) => value + name)
    .join(' ')} #10\n`;

const FILES = {
  'cells.lib': INVERTER,
  'powered.v': 'module m(input a, VDD, VSS, output y); inv u(.A(a), .Y(y), .VDD(VDD), .VSS(VSS)); endmodule',
  'undriven.v': 'module m(input a, output y); wire VDD, VSS; inv u(.A(a), .Y(y), .VDD(VDD), .VSS(VSS)); endmodule',
  'register.v': 'module m(input clk, a, b, output reg y); always @(posedge clk) y <= a & (b | y); endmodule',
  'box.v': 'module m(input a, output y); wire q; rom u(.A(a), .Q(q)); assign y = q & ~q | a; endmodule',
  'rom.v': 'module rom(input A, output Q); endmodule',
  'powered.vcd': vcd({ a: 'x', VDD: 1, VSS: 0, y: 'x' }),
  'box.vcd': vcd({ a: 0, q: 'x', y: 'x' }),
  'register.vcd': vcd({ clk: 0, a: 1, b: 0, y: 'x' }),
};

/** Each is a netlist, how it is loaded, and the options of the questions on it. */
const SETTINGS = {
  'supplies that are on': ['powered.v', { lib: ['cells.lib'] }, { inputs: 'a=0' }],
  'a supply that is off': ['powered.v', { lib: ['cells.lib'], logic: 'verilog' }, { inputs: 'a=0,VDD=0' }],
  'supplies that nothing drives': ['undriven.v', { lib: ['cells.lib'] }, {}],
  cycles: ['register.v', {}, { cycles: 3, init: 'zero', inputs: 'a=1,b@0=1' }],
  'a dump': ['register.v', {}, { vcd: 'register.vcd', at: '5ns' }],
  'a dump and cycles': ['register.v', {}, { vcd: 'register.vcd', cycles: 2 }],
  'a black box': ['box.v', { lib: ['rom.v'], blackbox: ['rom'] }, { inputs: 'a=0' }],
};

/** For each function of the library: its command, and its arguments between the circuit and the options. */
const CALLS = {
  check: () => [['check'], []],
  explain: (_, { cycles }) => [['explain', cycles ? 'y@1' : 'y'], [cycles ? 'y@1' : 'y']],
  solve: () => [['solve'], []],
  count: () => [['solve', '--count'], []],
  table: () => [['table'], []],
  rules: () => [['rules'], []],
  xcheck: () => [['xcheck'], []],
  equiv: ({ file, circuit }) => [['equiv', file], [circuit]],
  atpg: () => [['atpg'], []],
};

const optionsOf = (command) => QUESTIONS.find(({ usage }) => usage.startsWith(`${command} `)).options;

/** Writes the files, and gives a setting with their paths, as a program and as the command line would have it. */
function prepare(name, load, options) {
  const path = scratch(FILES);
  const located = (value) => (Array.isArray(value) ? value.map(located) : value in FILES ? path(value) : value);
  const withPaths = (given) => Object.fromEntries(Object.entries(given).map(([key, value]) => [key, located(value)]));
  const flags = Object.entries(withPaths({ ...load, ...options })).flatMap(([key, value]) =>
    [value].flat().flatMap((item) => [`--${flagName(key)}`, `${item}`]),
  );
  const circuit = library.loadCircuit(path(name), withPaths(load));
  return { path, file: path(name), circuit, options: withPaths(options), flags };
}

describe.each(Object.entries(SETTINGS))('with %s', (_, [name, load, given]) => {
  // A question that lacks one of the options is asked with none, except over time, where it is not asked.
  const cases = Object.keys(CALLS).flatMap((call) => {
    const [[command]] = CALLS[call]({}, given);
    const keys = Object.keys(given);
    // A scan test refuses to switch a supply off.
    if (call === 'atpg' && given.inputs?.includes('VDD=0')) return [[call, {}]];
    return keys.every((key) => key in optionsOf(command)) ? [[call, given]] : given.cycles ? [] : [[call, {}]];
  });

  test.each(cases)('%s returns what the command prints', async (call, kept) => {
    const setting = prepare(name, load, kept);
    const [[command, ...words], more] = CALLS[call](setting, kept);
    const answer = await { ...library }[call](setting.circuit, ...more, setting.options);
    expect(answer).toEqual(await json(command, setting.file, ...words, ...setting.flags));
    expect(answer.assumptions).toBeInstanceOf(Array);
  });
});

test.each([
  ['powered', { lib: ['cells.lib'] }],
  ['register', {}],
  ['box', { lib: ['rom.v'], blackbox: ['rom'] }],
])('trace returns what the command prints, on %s.v', async (stem, load) => {
  const { path, file, circuit, flags } = prepare(`${stem}.v`, load, {});
  const answer = await library.trace(circuit, path(`${stem}.vcd`));
  expect(answer).toEqual(await json('trace', file, path(`${stem}.vcd`), ...flags));
  expect(Object.keys(answer.signals)).toEqual(['y']);
});

test('a cell whose supply is off gives x in a table and in rules', async () => {
  const { file, flags } = prepare(...SETTINGS['a supply that is off']);
  const { columns, rows } = await json('table', file, ...flags);
  expect(rows.map((row) => row[columns.indexOf('y')])).toEqual(['x']);
  expect((await run('rules', file, ...flags)).stdout).not.toMatch(/y ≠ x/);
});

test.each([['check'], ['explain', 'y'], ['solve'], ['table'], ['rules'], ['xcheck'], ['atpg']])(
  '%s names what it assumes of undriven supplies, in text and in JSON',
  async (command, ...words) => {
    const { file, flags } = prepare(...SETTINGS['supplies that nothing drives']);
    const assumption = 'a supply that nothing drives is on';
    expect((await json(command, file, ...words, ...flags)).assumptions).toContain(assumption);
    expect((await run(command, file, ...words, ...flags)).stdout).toContain(assumption);
  },
);

test("a net that is named like a pad's outside does not hide the pad", async () => {
  const path = scratch({
    'pad.v': `module m(input oe, d, inout p, output y);
      wire p$in; assign p$in = d; assign p = oe ? p$in : 1'bz; assign y = ~p; endmodule`,
    'pad.vcd': vcd({ oe: 0, d: 1, p: 'x', y: 'x' }),
  });
  const { signals } = await json('trace', path('pad.v'), path('pad.vcd'));
  expect(signals.y).toMatchObject({ x: 'real', roots: [{ signal: 'p', kind: 'input' }] });
});

test.each([
  ['check', { effort: 99 }],
  ['check', { maxPremise: -1 }],
  ['check', { timeout: -1 }],
  ['check', { level: ['fast'] }],
  ['check', { rules: 'some' }],
  ['check', { cycles: 1.5 }],
  ['check', { init: 'zero' }],
  ['check', { at: '5ns' }],
  ['rules', { irredundant: 'yes' }],
  ['solve', { limit: 0 }],
  ['solve', { limit: Number.NaN }],
])('%s refuses %j, in the words of each', async (command, options) => {
  const [[key, value]] = Object.entries(options);
  const { code, stderr } = await run(command, 'circuits/adder.net', `--${flagName(key)}=${value}`);
  expect([code, stderr]).toEqual([2, expect.stringContaining(`--${flagName(key)}`)]);
  const error = await { ...library }[command](library.loadCircuit('circuits/adder.net'), options).catch((e) => e);
  expect(error).toBeInstanceOf(library.InputError);
  expect(error.message).toContain(`\`${key}\``);
  expect(error.message).not.toContain('--');
});

test('the library refuses a value of the wrong type, and a key that is nearly an option', async () => {
  const adder = library.loadCircuit('circuits/adder.net');
  expect(() => library.loadCircuit('circuits/counter.v', { lib: 'cells.lib' })).toThrow(/\['cells.lib'\]/);
  await expect(library.check(adder, { levels: 'exact' })).rejects.toThrow(/list of strings: \['exact'\]/);
  await expect(library.check(adder, { maxPremis: 1 })).rejects.toThrow(/did you mean 'maxPremise'/);
  await expect(library.check(adder, { unit: 'ns', score: 1 })).resolves.toHaveProperty('levels');
  await expect(library.check(adder, { input: 'i1=1' })).rejects.toThrow(/did you mean 'inputs'/);
});

test('one object of options serves several questions, and may inherit', async () => {
  const adder = library.loadCircuit('circuits/adder.net');
  const options = Object.create({ inputs: 'i1=1', level: 'exact', limit: 2 });
  expect(await library.count(adder, options)).toMatchObject({ count: 4 });
  expect(Object.keys((await library.check(adder, options)).levels)).toEqual(['basic', 'compound', 'exact']);
});

test("a program's time limit that ends during preparation still gives a partial answer", async () => {
  const circuit = library.parseCircuit(rippleAdder(3000));
  // The clock passes the limit, and any grace after it, as soon as it has been started.
  const start = Date.now();
  const now = vi.spyOn(Date, 'now').mockReturnValue(start + 5000);
  onTestFinished(() => now.mockRestore());
  for (const ask of [library.xcheck, library.atpg, (_, options) => library.equiv(circuit, circuit, options)]) {
    now.mockReturnValueOnce(start).mockReturnValueOnce(start).mockReturnValueOnce(start);
    expect(await ask(circuit, { timeout: 1 })).toMatchObject({ status: 'timeout' });
  }
});

test("a hint to a program names the library's option", () => {
  expect(() => library.loadCircuit('circuits/counter.v')).toThrow(/`lib`/);
});
