import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Names } from '../../../src/netlist/naming/names.js';
import { InputError } from '../../../src/source/diagnostic.js';
import { assumedBy, faultsOf, netlistOf } from '../../support/circuits.js';
import { overTime } from '../../support/over-time.js';
import { settledOutputs } from '../../support/settle.js';
import { nextStates } from '../../support/simulate.js';
import { trials } from '../../support/trials.js';
import { inputs, libertyOf, output } from '../cells/support.js';

const primitive = (inputs: string, rows: string, start = '') =>
  `primitive p(q, ${inputs}); output q; reg q; input ${inputs}; ${start} table ${rows} endtable endprimitive`;
const read = (text: string, logic = 'kleene') => netlistOf(text, { file: 'test.v', logic });

/** A netlist's one register, in words. */
function described(netlist) {
  const [{ kind, clock, loads, doubt }] = netlist.registers;
  const control = ({ signal, isActiveHigh }) => (isActiveHigh ? '' : '!') + Names.of(netlist).name(signal);
  return [kind, clock && control(clock), ...loads.map(control), doubt && 'doubt'].filter(Boolean).join(' ');
}

const RISING = '0 r : ? : 0; 1 r : ? : 1; ? n : ? : -; * ? : ? : -;';
const CLEARED = `? ? 0 ? : ? : 0; ? ? 1 1 : ? : 1; 0 f 1 0 : ? : 0; 1 f 1 0 : ? : 1;
  ? r 1 0 : ? : -; * ? 1 0 : ? : -; ? ? r 0 : ? : -; ? ? 1 f : ? : -;`;

test.each([
  ['d, c', RISING, 'flip-flop c'],
  ['d, c, rn, s', CLEARED, 'flip-flop !c s !rn'],
  [
    'd, c, r, s',
    `? ? ? 1 : ? : 1; ? ? 1 0 : ? : 0; 0 r 0 0 : ? : 0; 1 r 0 0 : ? : 1; ? f ? ? : ? : -; * b ? ? : ? : -;
     ? b 0 * : 1 : 1; ? b * 0 : 0 : 0;`,
    'flip-flop c r s',
  ],
  ['g, d', '1 ? : ? : -; 0 0 : ? : 0; 0 1 : ? : 1;', 'latch !g'],
  ['d, g', '0 r : ? : 0; 1 r : ? : 1; f 1 : ? : 0; r 1 : ? : 1; * 0 : ? : -; ? f : ? : -;', 'latch g'],
  ['s, r', '1 ? : ? : 1; 0 1 : ? : 0; 0 0 : ? : -;', 'latch r s'],
  ['c', 'r : 0 : 1; r : 1 : 0; f : ? : -;', 'flip-flop c'],
  ['d, c', '0 r : ? : 0; 1 r : ? : 1; * ? : ? : -;', 'flip-flop c doubt'],
  ['d, c, v', '0 r 1 : ? : 0; 1 r 1 : ? : 1; ? n 1 : ? : -; * ? 1 : ? : -;', 'flip-flop c !v'],
])('a table on %s, %s is: %s', (inputs, rows, expected) => {
  expect(described(read(primitive(inputs, rows)))).toBe(expected);
});

test('an enable is part of the next state', () => {
  const rows = '0 r 1 : ? : 0; 1 r 1 : ? : 1; ? r 0 : ? : -; ? n ? : ? : -; * ? ? : ? : -; ? ? * : ? : -;';
  const netlist = read(primitive('d, c, e', rows));
  const next = ([d, e, q]: string) => nextStates(netlist, { d, e, q }).q;
  expect(['100', '001', '110', '011', '1u1', '1u0'].map(next).join('')).toBe('01101u');
});

test('an instance is a register of its module, with the initial value of the primitive, and stores x for z', () => {
  const text = `${primitive('d, c', RISING, "initial q = 1'b1;")} module m(input a, k, output y); p #1 (y, a, k); endmodule`;
  const netlist = read(text, 'verilog');
  expect(netlist.scopes).toHaveLength(1);
  expect(settledOutputs(netlist, ['00', '01', 'z0', 'z1']).join('')).toBe('100x');
});

test.each([
  ['', []],
  ['note', []],
  ["1'b0", []],
  ['a', ["nothing changes 'p.n'"]],
])('a notifier on %j makes the assumptions %j', (net, assumptions) => {
  const rows = '0 r ? : ? : 0; 1 r ? : ? : 1; ? n ? : ? : -; * ? ? : ? : -; ? ? * : ? : x;';
  const text = `${primitive('d, c, n', rows)} module m(input a, k, output y); reg note; p (y, a, k, ${net}); endmodule`;
  expect(assumedBy(netlistOf(text, { file: 'test.v' }))).toEqual(assumptions);
});

test.each([
  ['0 * : ? : 0; 1 * : ? : 1; * ? : ? : -;', /stores on more than one edge/],
  ['r r : ? : 0;', /not a row for a primitive with 2 inputs/],
  ['0 r : ? : 0; 1 1 : 1;', /not a row/],
])('the table %s is refused', (rows, message) => {
  expect(faultsOf(() => read(primitive('d, c', rows)))[0].message).toMatch(message);
});

test("a register that has no doubt does what its table says, whatever the table's faults", () => {
  const pins = fc.shuffledSubarray([0, 1, 2, 3], { minLength: 4 });
  const behaviour = fc.record({ pins, flips: fc.nat(15), kind: fc.nat(3), data: fc.nat(2 ** 8 - 1) });
  const faults = fc.array(fc.tuple(fc.nat(127), fc.constantFrom('0', '1', 'x')), { maxLength: 1 });
  let trusted = 0;
  fc.assert(
    fc.property(
      behaviour,
      faults,
      fc.array(fc.nat(3), { minLength: 60 }),
      ({ pins, flips, kind, data }, faults, walk) => {
        // For each vector, pin that has changed, and state.
        const table = Array.from({ length: 128 }, (_, row) => {
          const [vector, pin, q] = [row >> 3, (row >> 1) & 3, row & 1];
          const [clock, a, b, c] = pins.map((pin) => ((vector ^ flips) >> pin) & 1);
          if (kind > 0 && c) return kind === 3 ? `${a}` : `${kind & 1}`;
          if (kind === 2) return `${clock ? a ^ b : q}`;
          return `${clock && pin === pins[0] ? (data >> (a + 2 * b + 4 * q)) & 1 : q}`;
        });
        for (const [row, output] of faults) table[row] = output;
        const rows = table.map((output, row) => {
          const symbols = [0, 1, 2, 3].map((pin) => (pin === ((row >> 1) & 3) ? 'fr' : '01')[(row >> (3 + pin)) & 1]);
          return `${symbols.join(' ')} : ${row & 1} : ${output};`;
        });
        // The walk starts where the first step leaves a state that the table can keep.
        const start = table[0] === table[1] ? table[0] : '0';
        let netlist: ReturnType<typeof read>;
        try {
          netlist = read(primitive('a, b, c, d', rows.join('\n'), `initial q = 1'b${start};`));
        } catch (error) {
          if (error instanceof InputError && faults.length > 0) return;
          throw error;
        }
        if (netlist.registers[0].doubt || netlist.assumptions.some(({ kind }) => kind === 'quiet notifiers')) {
          expect(faults).toHaveLength(1);
          return;
        }
        trusted++;
        let vector = 0;
        const vectors = [0, ...walk.map((pin) => (vector ^= 1 << pin))];
        const states = settledOutputs(
          netlist,
          vectors.map((vector) => [0, 1, 2, 3].map((pin) => (vector >> pin) & 1).join('')),
        );
        for (const [step, pin] of walk.entries()) {
          if (states[step] !== 'u')
            expect(states[step + 1].replace('u', 'x')).toBe(
              table[8 * vectors[step + 1] + 2 * pin + Number(states[step])],
            );
        }
      },
    ),
    { numRuns: trials(100) },
  );
  expect(trusted).toBeGreaterThan(trials(40));
});

const LOW_RESET = '0 ? 1 : ? : 0; r 0 ? : ? : 0; r 1 ? : ? : 1; f ? 0 : ? : -; ? * ? : ? : -; ? ? * : ? : -;';
const PINS = inputs('c, d, r');

test.each([
  ['a primitive', primitive('c, d, r', LOW_RESET), 'p'],
  [
    "a vendor's model",
    `${primitive('c, d, r', LOW_RESET)}\n\`celldefine\nmodule c(output q, input c, d, r); p (q, c, d, r); endmodule`,
    'c',
  ],
  [
    'Liberty',
    libertyOf(`${output('q', 'S')} ${PINS} ff (S, N) { clocked_on : c; next_state : d; clear : "r !c"; }`),
    'c',
  ],
  [
    'a state table',
    libertyOf(`pin (q) { direction : output; internal_node : S; } ${PINS}
      statetable ("c d r", "S") { table : "L - H : - : L, R L/H - : - : L/H, - - - : - : N"; }`),
    'c',
  ],
])('an edge that ends a reset stores, where the reset acts only while the clock is low: %s', async (_, text, type) => {
  const top = `module m(input c, d, r, output q); ${type} u(q, c, d, r); endmodule`;
  expect((await overTime(top, text, { c: '0101', d: '1111', r: '1110' })).q).toBe('0101');
});

test('a table that never stores over an x is in doubt, unless it never holds one', () => {
  const rows = '0 r : b : 0; 1 r : b : 1; ? n : ? : -; * ? : ? : -;';
  expect(read(primitive('d, c', rows)).registers[0].doubt.message).toContain('does not store over an x');
  expect(read(primitive('d, c', rows, 'initial q = 0;')).registers[0].doubt).toBeUndefined();
});

test.each([
  [
    '0 r : ? : 0; 1 r : ? : 1; ? f : ? : -; * ? : ? : -;',
    ["nothing changes the state of 'p' as its inputs first leave x"],
  ],
  ['0 r : ? : 0; 1 r : ? : 1; ? * : ? : -; * ? : ? : -;', []],
])('an initial value under %s makes the assumptions %j', (rows, assumptions) => {
  expect(assumedBy(read(primitive('d, c', rows, 'initial q = 0;')))).toEqual(assumptions);
});

test('an open latch that stays x when its power returns is an assumption, and only where the power can be off', () => {
  const rows = '(?1) 0 1 : ? : 0; (?1) 1 1 : ? : 1; 1 (?0) 1 : ? : 0; 1 (?1) 1 : ? : 1; n ? 1 : ? : -; 0 * 1 : ? : -;';
  const text = (supply: string) =>
    `${primitive('g, d, VDD', rows)} module m(input g, d, on, output q); p (q, g, d, ${supply}); endmodule`;
  const [fixed, switched] = ["1'b1", '~on'].map((supply) => netlistOf(text(supply), { file: 'test.v' }));
  expect([fixed.registers[0].doubt, assumedBy(fixed)]).toEqual([undefined, []]);
  expect(assumedBy(switched)).toEqual(["an open gate or a reset of 'p' acts as soon as the power returns"]);
});
