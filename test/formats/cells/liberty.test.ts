import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../../src/source/diagnostic.js';
import { readFile } from '../../../src/source/files.js';
import { assumedBy, designOf, faultsOf, netlistOf } from '../../support/circuits.js';
import { scratch } from '../../support/cli.js';
import { nextStates, outputsFor, portNames, simulate, truthTable } from '../../support/simulate.js';
import { trials } from '../../support/trials.js';
import { cellOf, inputs, libertyOf, library, output, registersOf } from './support.js';

const INVERTER = inputs('A') + output('Y', '!A');
const USER = 'module m(input a, output y); c u(.A(a), .Y(y)); endmodule';
const linked = (text: string, user = USER) => netlistOf(user, { file: 'm.v', libraries: [library('cells.lib', text)] });

describe('the syntax of real files', () => {
  test.each([
    ['no semicolons', 'pin (A) { direction : input\n}\npin (Y) { direction : output\nfunction : "!A" }'],
    ['no quotes', `${inputs('A')} pin (Y) { direction : output ; function : ! (A * A) /* c */ ; }`],
    ['quotes everywhere', 'pin ("A") { direction : "input"; } pin ("Y") { direction : "output"; function : "A\'"; }'],
    ['capitals', 'PIN (A) { Direction : INPUT; } Pin (Y) { DIRECTION : Output; FUNCTION : "!A"; }'],
    ['braces in strings and comments', `${INVERTER} timing () { values ("}", \\\n "\\"{"); /* } " */ // }\n }`],
    ['a test cell', `${INVERTER} test_cell () { ${output('Y', 'A')} ff (IQ, IQN) { } }`],
    ['a name in escaped quotes', inputs('A') + output('Y', '!\\"A\\"')],
  ])('%s', (_, body) => {
    expect(truthTable(linked(libertyOf(body)))).toBe('1 0');
  });

  test('a library may include its cells', () => {
    const path = scratch({ 'all.lib': 'library (l) { include_file (c.lib); }', 'c.lib': `cell (c) { ${INVERTER} }` });
    expect(truthTable(netlistOf(USER, { file: 'm.v', libraries: [readFile(path('all.lib'))] }))).toBe('1 0');
  });

  test('but not itself', () => {
    const path = scratch({ 'all.lib': 'library (l) { include_file (all.lib); }' });
    const [{ hint }] = faultsOf(() => netlistOf(USER, { file: 'm.v', libraries: [readFile(path('all.lib'))] }));
    expect(hint).toBe('look for a file that includes itself');
  });
});

describe('outputs', () => {
  test('one may name another, or an internal pin, and is as exact as if it were written out', () => {
    const body = `${inputs('A, B')} pin (n) { direction : internal; function : "A & B"; } ${output('C', 'n')} ${output('S', 'C | !A')}`;
    expect(outputsFor(cellOf(body, { logic: 'kleene' }), 'u1')).toBe('u1');
  });

  test('a tri-state one floats, and one with an x_function is unknown', () => {
    const body = inputs('A, EN') + output('Y', 'A', 'three_state : "!EN";') + output('W', 'A', 'x_function : "A EN";');
    const netlist = cellOf(body, { logic: 'verilog' });
    expect(['01', '11', '10', '0x', 'z1'].map((row) => outputsFor(netlist, row))).toEqual([
      '00',
      '1x',
      'z1',
      'x0',
      'xx',
    ]);
  });

  test('a bus has its function bit by bit, in the order of its type', () => {
    const type = (name: string, from: number, to: number) => `type (${name}) { bit_from : ${from}; bit_to : ${to}; }`;
    const netlist = cellOf(`${type('down', 1, 0)} ${type('up', 4, 5)} ${inputs('E')}
      bus (A) { bus_type : down; direction : input; }
      bus (Y) { bus_type : up; direction : output; function : "A & E"; pin (Y[5]) { function : "!A[0]"; } }`);
    expect([...portNames(netlist, 'in'), ...portNames(netlist, 'out')]).toEqual(['E', 'A[1]', 'A[0]', 'Y[4]', 'Y[5]']);
    expect(['110', '101', '010'].map((row) => outputsFor(netlist, row))).toEqual(['11', '00', '01']);
  });

  test('a macro with no function is a black box whose pins have directions', () => {
    const { scopes } = linked(libertyOf(`${inputs('A')} pin (Y) { direction : output; }`));
    expect(scopes[1].module).toMatchObject({
      blackBox: { isDirected: true },
      ports: [{ direction: 'in' }, { direction: 'out' }],
    });
  });
});

describe('storage', () => {
  const SET_CLEAR = 'clocked_on : "!C"; next_state : "D"; clear : "!R"; preset : "S";';
  const withBoth = (states: string) =>
    cellOf(
      `${inputs('C, D, R, S')} ff (IQ, IQN) { ${SET_CLEAR} ${states} } ${output('Q', 'IQ')} ${output('QN', 'IQN')}`,
      {
        logic: 'kleene',
      },
    );
  const states = (first: string, second: string) => `clear_preset_var1 : ${first}; clear_preset_var2 : ${second};`;

  test("a flip-flop's q is its output, and its controls are its pins", () => {
    expect(registersOf(withBoth(states('L', 'H')))).toEqual([
      { kind: 'flip-flop', q: 'Q', clock: '!C', loads: ["S → '1'", "!R → '0'"] },
    ]);
  });

  test.each([
    [states('H', 'L'), '1', '1', '0'],
    [states('L', 'L'), '0', '0', '0'],
    [states('H', 'H'), '1', '1', '1'],
    [states('N', 'N'), '1', '1', '0'],
    [states('N', 'N'), '0', '0', '1'],
    [states('X', 'X'), '0', 'u', 'u'],
    ['', '0', 'u', '1'],
  ])('set and clear together, with %j and Q at %s', (text, Q, next, inverse) => {
    const netlist = withBoth(text);
    const sources = { C: '0', D: '0', R: '0', S: '1', Q };
    expect([nextStates(netlist, sources).Q, simulate(netlist, sources)('QN')]).toEqual([next, inverse]);
  });

  test('a cell with only an inverted output holds that', () => {
    const netlist = cellOf(
      `${inputs('C, D, R')} ff (IQ, IQN) { clocked_on : C; next_state : D; clear : R; } ${output('QN', 'IQN')}`,
    );
    expect(registersOf(netlist)).toEqual([{ kind: 'flip-flop', q: 'QN', clock: 'C', loads: ["R → '1'"] }]);
    expect(nextStates(netlist, { D: '1', R: '0' })).toEqual({ QN: '0' });
  });

  test('an enable reads the state', () => {
    const netlist = cellOf(
      `${inputs('C, D, E')} ff (IQ, IQN) { clocked_on : C; next_state : "D E + !IQN !E"; } ${output('Q', 'IQ')}`,
      { logic: 'kleene' },
    );
    expect(['00', '10', '01', 'u1'].map(([E, Q]) => nextStates(netlist, { D: '1', E, Q }).Q)).toEqual([...'0111']);
  });

  test('a bank has a register for each member of its bundles', () => {
    const netlist = cellOf(`${inputs('G')} latch_bank (IQ, IQN, 2) { enable : "G'"; data_in : D; }
      bundle (D) { members (D0, D1); direction : input; }
      bundle (Q) { members (Q0, Q1); direction : output; function : IQ; }`);
    expect(registersOf(netlist)).toMatchObject([{ kind: 'latch', q: 'Q0', clock: '!G' }, { q: 'Q1' }]);
    expect(nextStates(netlist, { D0: '0', D1: '1' })).toEqual({ Q0: '0', Q1: '1' });
  });

  test('a master and a slave are two registers', () => {
    const group = `ff (IQ, IQN) { clocked_on : C; clocked_on_also : "C'"; next_state : D; }`;
    expect(registersOf(cellOf(inputs('C, D') + group + output('Q', 'IQ')))).toMatchObject([
      { q: 'state', clock: 'C' },
      { q: 'Q', clock: '!C' },
    ]);
  });
});

describe('a state table', () => {
  const node = (pin: string, more = '') => `pin (${pin}) { direction : output; internal_node : N; ${more} }`;

  test('of a clock gate is a latch, whose data does not depend on its gate', () => {
    const netlist = cellOf(`${inputs('C, E, T')} statetable ("C E T", "N") { table : "L L L : - : L, \\
      L - - : - : H, H - - : - : N"; } pin (N) { direction : internal; internal_node : N; }
      pin (G) { direction : output; state_function : "C * N"; }`);
    expect(registersOf(netlist)).toEqual([{ kind: 'latch', q: 'state', clock: '!C', loads: [] }]);
    expect(['00', '01', '10'].map(([E, T]) => nextStates(netlist, { E, T }).state)).toEqual([...'011']);
    expect(simulate(netlist, { C: '1', state: '1' })('G')).toBe('1');
  });

  test('with an edge is a flip-flop, and what it does at rest is asynchronous', () => {
    const table = '- - L : - : L, H/L F H : - : H/L, - ~F H : - : N';
    const netlist = cellOf(`${inputs('D, C, R')} statetable ("D C R", N) { table : "${table}"; } ${node('Q')}`);
    expect(registersOf(netlist)).toEqual([{ kind: 'flip-flop', q: 'Q', clock: '!C', loads: ["!R → '0'"] }]);
    expect(['11', '01', '10'].map(([D, R]) => nextStates(netlist, { D, R }).Q)).toEqual([...'100']);
  });

  test('has nodes that a function may name with no pin for them', () => {
    const table = 'statetable ("D G", N) { table : "L/H H : - : L/H, - L : - : N"; }';
    expect(registersOf(cellOf(inputs('D, G') + table + output('Q', 'N')))).toMatchObject([{ q: 'Q', clock: 'G' }]);
  });

  test('serves several pins through input_map', () => {
    const table = 'statetable ("D G", N) { table : "L/H H : - : L/H, - L : - : N"; }';
    const netlist = cellOf(inputs('A, B, G') + table + node('P', 'input_map : "A G";') + node('Q', 'input_map : "B";'));
    expect(nextStates(netlist, { A: '0', B: '1' })).toEqual({ P: '0', Q: '1' });
  });
});

describe('faults', () => {
  test.each([
    [`${inputs('A')} pin (Y) { direction : sideways; }`, "'sideways' is not a direction"],
    [`${INVERTER} pin (B) { }`, "pin 'B' has no direction"],
    [`${INVERTER} area 5;`, "expected ':' or '(' after 'area', but found '5'"],
    [`${INVERTER} ff (IQ, IQN) { next_state : A; }`, "this 'ff' group has no clocked_on"],
    [`${INVERTER} bus (B) { bus_type : wide; }`, "undefined bus type 'wide'"],
    [`${INVERTER} pin (B[0:99999999]) { }`, "'B' cannot have this range of bits"],
    [`${INVERTER} ff_bank (IQ, IQN) { }`, 'this bank does not say how many bits it has'],
    [`${INVERTER} } cell (c) {`, "'c' is defined twice"],
    [
      `${inputs('A')} statetable (A, N) { table : "L L : - : H"; } pin (Y) { direction : output; internal_node : N; }`,
      'this is not a row for 1 input and 1 node',
    ],
    [
      `${inputs('A')} statetable (A, N) { table : "R : - : H, F : - : L, - : - : N"; } pin (Y) { direction : output; internal_node : N; }`,
      "'N' stores on more than one edge, as no register does",
    ],
  ])('%s matters only if the cell is used', (body, message) => {
    expect(faultsOf(() => linked(libertyOf(body)))).toMatchObject([{ message, at: expect.stringMatching(/^2:/) }]);
    expect(truthTable(linked(libertyOf(body), 'module m(input a, output y); buf (y, a); endmodule'))).toBe('0 1');
  });

  const TEXT = readFileSync('circuits/cells.lib', 'utf8').trimEnd();
  const counterWith = (text: string) =>
    designOf(readFileSync('circuits/counter.v'), { file: 'counter.v', libraries: [library('cells.lib', text)] });

  test('a file that is cut short anywhere is refused at a place', () => {
    for (let length = 1; length < TEXT.length; length += 53)
      expect(faultsOf(() => counterWith(TEXT.slice(0, length)))[0].at).toBeDefined();
  });

  test('a damaged file gives a netlist or a located fault, never a crash', () => {
    const damage = fc.tuple(fc.nat(TEXT.length), fc.nat(3), fc.constantFrom('', ...'{}()":;\\/*!,[é'));
    fc.assert(
      fc.property(damage, ([at, cut, put]) => {
        try {
          counterWith(TEXT.slice(0, at) + put + TEXT.slice(at + cut));
        } catch (error) {
          expect(error).toBeInstanceOf(InputError);
          expect(error.faults[0].line).toBeGreaterThan(0);
        }
      }),
      { numRuns: trials(80), unbiased: true },
    );
  });

  test('pins that are connected by position earn a warning, since Liberty gives them no order', () => {
    const netlist = linked(libertyOf(INVERTER), 'module m(input a, output y); c u(a, y); endmodule');
    expect(assumedBy(netlist)).toEqual([expect.stringContaining('by position')]);
  });
});
