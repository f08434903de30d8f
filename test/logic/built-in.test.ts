import { describe, expect, test } from 'vitest';
import { builtInLogic, LOGIC_NAMES } from '../../src/logic/built-in.js';

// Each logic is defined again here from what its values mean, and shares nothing with the tables.

const STANDARD = ['buf', 'not', 'and', 'or', 'xor', 'nand', 'nor', 'xnor', 'implies', 'equiv', 'mux'];

/** Gates on meanings, carried over to the values that stand for them. */
function model(
  meanings,
  gates,
  spell = (meaning) => Object.keys(meanings).find((v) => `${meanings[v]}` === `${meaning}`),
) {
  const lift =
    (gate) =>
    (...inputs) =>
      spell(gate(...inputs.map((value) => meanings[value])));
  return Object.fromEntries(Object.entries(gates).map(([name, gate]) => [name, lift(gate)]));
}

const degrees = { 0: 0, 1: 1, u: 0.5 };
const lattice = { not: (a) => 1 - a, and: Math.min, or: Math.max };
const kleene = model(degrees, lattice);
const bits = { not: (a) => 1 - a, and: (a, b) => a & b, or: (a, b) => a | b, xor: (a, b) => a ^ b };

/** A Boolean gate on sets of possible bits. */
const possible =
  (gate) =>
  (as, bs = [0]) =>
    [...new Set(as.flatMap((a) => bs.map((b) => gate(a, b))))].sort();
const mapGates = (gates, change) =>
  Object.fromEntries(Object.entries(gates).map(([name, gate]) => [name, change(gate)]));
const uncertain = mapGates(bits, possible);

const verilog = model({ 0: [0], 1: [1], x: [0, 1], z: [0, 1] }, { ...uncertain, buf: (a) => a });
const tristate = (on, drive) => (data, control) => (control === on ? drive(data) : 'xz'.includes(control) ? 'x' : 'z');

const x01 = model(
  { X: [0, 1], 0: [0], 1: [1], Z: [0, 1], W: [0, 1], L: [0], H: [1], '-': [0, 1], U: [0, 1] },
  uncertain,
);
const strength = { Z: 0, W: 1, L: 1, H: 1, X: 2, 0: 2, 1: 2, '-': 2, U: 3 };

/** The good and the faulty circuit run side by side. */
const paired = mapGates(
  uncertain,
  (gate) =>
    (...pairs) =>
      [0, 1].map((half) => gate(...pairs.map((pair) => pair[half]))),
);
const halves = { 0: [0], 1: [1], x: [0, 1] };
const spellPair = (pair) => pair.map((half) => (half.length > 1 ? 'x' : half[0])).join('');
const pairOf = (text) => [...text].map((half) => halves[half]);
const muthValues = ['00', '01', '0x', '10', '11', '1x', 'x0', 'x1', 'xx'];

const DEFINITIONS = {
  boolean: model({ 0: 0, 1: 1 }, bits),
  kleene,
  lukasiewicz: model(degrees, {
    ...lattice,
    implies: (a, b) => Math.min(1, 1 - a + b),
    equiv: (a, b) => 1 - Math.abs(a - b),
  }),
  bochvar: mapGates(
    kleene,
    (gate) =>
      (...inputs) =>
        inputs.includes('u') ? 'u' : gate(...inputs),
  ),
  // Told true, and told false.
  belnap: model(
    { 0: [0, 1], 1: [1, 0], n: [0, 0], b: [1, 1] },
    { not: ([t, f]) => [f, t], and: ([t, f], [u, g]) => [t & u, f | g], or: ([t, f], [u, g]) => [t | u, f & g] },
  ),
  verilog: {
    ...verilog,
    bufif0: tristate('0', verilog.buf),
    bufif1: tristate('1', verilog.buf),
    notif0: tristate('0', verilog.not),
    notif1: tristate('1', verilog.not),
    resolve: (a, b) => (a === 'z' ? b : b === 'z' || a === b ? a : 'x'),
    mux: (s, a, b) => (s === '1' ? b : s === '0' || a === b ? a : 'x'),
  },
  std_logic: {
    ...mapGates(
      x01,
      (gate) =>
        (...inputs) =>
          inputs.includes('U') && gate(...inputs) === 'X' ? 'U' : gate(...inputs),
    ),
    resolve(a, b) {
      const strongest = strength[a] >= strength[b] ? a : b;
      if (strongest === '-') return 'X';
      return a === b || strength[a] !== strength[b] ? strongest : strength[a] === 1 ? 'W' : 'X';
    },
  },
  roth: model(
    { 0: pairOf('00'), 1: pairOf('11'), x: pairOf('xx'), d: pairOf('10'), dn: pairOf('01') },
    paired,
    (pair) => ({ '00': '0', 11: '1', 10: 'd', '01': 'dn' })[spellPair(pair)] ?? 'x',
  ),
  muth: model(Object.fromEntries(muthValues.map((value) => [value, pairOf(value)])), paired, spellPair),
  ternary: model(
    { '-': -1, 0: 0, '+': 1 },
    {
      ...lattice,
      not: (a) => -a,
      sum: (a, b) => ((a + b + 4) % 3) - 1,
      consensus: (a, b) => Math.trunc((a + b) / 2),
    },
  ),
};

function withDerivedGates(own) {
  const { not, and, or, xor = (a, b) => or(and(a, not(b)), and(not(a), b)) } = own;
  return {
    buf: (a) => a,
    xor,
    nand: (a, b) => not(and(a, b)),
    nor: (a, b) => not(or(a, b)),
    xnor: (a, b) => not(xor(a, b)),
    implies: (a, b) => or(not(a), b),
    equiv: (a, b) => not(xor(a, b)),
    mux: (s, a, b) => {
      const chosen = or(and(not(s), a), and(s, b));
      return /^[01LH]$/.test(s) && not(s) !== s ? chosen : or(chosen, and(a, b));
    },
    ...own,
  };
}

test('there are ten logics', () => {
  expect(LOGIC_NAMES).toEqual(Object.keys(DEFINITIONS));
});

describe.each(LOGIC_NAMES)('%s', (name) => {
  const logic = builtInLogic(name);
  const { values } = logic.alphabet;
  const definitions = withDerivedGates(DEFINITIONS[name]);

  test('has the standard gates first, and then its own', () => {
    expect(logic.gates.map((gate) => gate.name)).toEqual([...new Set([...STANDARD, ...Object.keys(definitions)])]);
  });

  test.each(Object.keys(definitions))('%s follows from what the values mean', (gate) => {
    const rows = [...logic.gate(gate).rows()].map((row) => [...row].map((value) => values[value]));
    expect(rows).toHaveLength(values.length ** (rows[0].length - 1));
    expect(rows).toEqual(rows.map((row) => [...row.slice(0, -1), definitions[gate](...row.slice(0, -1))]));
  });

  test('is Boolean on its false and true', () => {
    const truth = [logic.falseValue, logic.trueValue];
    for (const gate of STANDARD) {
      for (const row of builtInLogic('boolean').gate(gate).rows()) {
        const lifted = [...row].map((bit) => truth[bit]);
        expect(logic.gate(gate).evaluate(lifted)).toBe(lifted.at(-1));
      }
    }
  });

  test('says what each value means', () => {
    expect(new Set(logic.meanings).size).toBe(values.length);
  });
});

test.each([
  ['boolean', 'F t false TRUE', '0 1 0 1'],
  ['kleene', 'f t x X U', '0 1 u u u'],
  ['lukasiewicz', 'false true x', '0 1 u'],
  ['bochvar', 'false true x', '0 1 u'],
  ['belnap', 'f t N', '0 1 n'],
  ['Std_Logic', 'u x z w l h', 'U X Z W L H'],
  ['roth', "D D' d'", 'd dn dn'],
  ['muth', '0 1 x d dn 0X', '00 11 xx 10 01 0x'],
  ['ternary', '-1 1', '- +'],
])('%s reads %s as %s', (name, written, meant) => {
  const { alphabet } = builtInLogic(name);
  expect(written.split(' ').map((text) => alphabet.values[alphabet.parse(text)])).toEqual(meant.split(' '));
});

test.each(LOGIC_NAMES.filter((name) => name !== 'bochvar'))('in %s a known select ignores the other input', (name) => {
  const logic = builtInLogic(name);
  const mux = logic.gate('mux');
  for (const [s, a, b, y] of mux.rows()) {
    if (s === logic.falseValue) expect(y).toBe(mux.evaluate([s, a, logic.falseValue]));
    if (s === logic.trueValue) expect(y).toBe(mux.evaluate([s, logic.falseValue, b]));
  }
});
