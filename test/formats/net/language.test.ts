import { expect, test } from 'vitest';
import { check, count, loadCircuit, parseCircuit, table } from '../../../src/index.js';
import { Names } from '../../../src/netlist/naming/names.js';
import { netlistOf } from '../../support/circuits.js';
import { scratch } from '../../support/cli.js';

const ADDER2 = `import "adder.net"
circuit adder2(a[2], b[2], cin -> s[2], cout) {
  low: c, s[0] = full_adder(a[0], b[0], cin)
  cout, s[1] = full_adder(a[1], b[1], c)
  zero = and(not(s[0]), not(s[1]), 1)
}`;
const POST3 = `logic post3 {
  values 0 1 2
  gate not(a -> y) { 0 1; 1 2; 2 0 }
  gate and(a, b -> y) { 0 0 0; 0 1 0; 0 2 0; 1 0 0; 1 1 1; 1 2 1; 2 0 0; 2 1 1; 2 2 2 }
}\n`;

const read = (text, options = {}) => parseCircuit(text, { file: 'circuits/test.net', ...options });

/** Each signal's values at `basic`, joined. */
async function values(text, inputs = '', options = {}) {
  const { signals } = (await check(read(text, options), { inputs, levels: ['basic'] })).levels.basic;
  return Object.fromEntries(Object.entries(signals).map(([name, domain]) => [name, domain.join(' ')]));
}

test('imports, buses, labels, nesting, wide gates and constants', async () => {
  expect(await values(ADDER2, 'a=3,b=1,cin=0')).toMatchObject({
    's[0]': '0',
    's[1]': '0',
    cout: '1',
    zero: '1',
    'low.x1': '0',
    'low.o1': '1',
    'full_adder_1.x1': '1',
  });
});

test('statements and definitions come in any order, and lists may span lines', async () => {
  const text = `circuit top(a,
      b -> y)   // a comment
    {
      y = inner(t,
        b); t = NOT(a)   # another
    }
    CIRCUIT inner(p,q->r){r=and(p,q)}`;
  expect(await values(text, 'y=1')).toMatchObject({ a: '0', b: '1' });
});

test('a slice, a reversed slice, a number and an inner bus connect to bus ports', async () => {
  const text = `circuit pass(x[2] -> y[2]) { y = x }
    circuit top(a[4] -> high[2], swapped[2], two[2], low) {
      low = t[0]; t = u; u = pass(pass(a[1:0]))
      high = pass(a[3:2]); swapped = a[0:1]; two = pass(2)
    }`;
  expect(await values(text, 'a=0b1001')).toMatchObject({
    'high[1]': '1',
    'high[0]': '0',
    'swapped[1]': '1',
    'swapped[0]': '0',
    'two[1]': '1',
    'two[0]': '0',
    low: '1',
  });
});

test('a word in a circuit is a signal, even if it is a keyword or a value', async () => {
  const text = "logic kleene\ncircuit c(u, logic -> gate, t) { gate = and(u, logic); t = or('u', 0) }";
  expect(await values(text, 'u=0')).toMatchObject({ gate: '0', t: 'u' });
});

test("a user's circuit hides a built-in gate", async () => {
  const text = 'circuit xor(a, b -> y) { y = or(a, b) }\ncircuit c(a -> y) { y = xor(a, a) }';
  expect((await values(text, 'a=1')).y).toBe('1');
});

test('a signal on two pins of a gate is one column, however wide the gate', async () => {
  const others = Array.from({ length: 12 }, (_, i) => `b[${i}]`).join(', ');
  const text = `circuit c(a, b[12] -> y, z) { y = xor(a, a); z = xor(a, ${others}, a) }`;
  expect(await values(text, 'b=0')).toMatchObject({ y: '0', z: '0' });
});

test('a signal takes its domain from the columns that it stands in', async () => {
  const text = `domain edge { + - l r }
    relation line(x: edge, y: edge) { + +; - -
      l r; r l }
    circuit two_lines(p, q, s) { line(p, q); line(q, s); end = s; line('l', k) }`;
  expect(await values(text, 'p=l/+')).toMatchObject({ q: '+ r', end: '+ l', k: 'r' });
});

test('a domain holds 32 values, of any spelling', async () => {
  const names = ['o-', '0x', 'neg', "D'", '-1', ...Array.from({ length: 27 }, (_, i) => `v${i}`)];
  const text = `domain d { ${names.join(' ')} }\nrelation next(a: d, b: d) { ${names.map((v, i) => `${v} ${names[(i + 1) % 32]}`).join('; ')} }`;
  expect(await values(text, "a=V26/D'/v25")).toMatchObject({ b: 'o- -1 v26' });
  expect((await count(read(text))).count).toBe(32);
});

test('a file that defines one logic uses it, with the gates that follow from its tables', async () => {
  const text = `${POST3}circuit c(a, b, c -> y, z) { y = not(a); z = nand(a, b, c) }`;
  expect(await values(text, 'a=1,b=2,c=2')).toMatchObject({ y: '2', z: '2' });
  expect(await values(text, 'a=1,b=1,c=1', { logic: 'Boolean' })).toMatchObject({ y: '0', z: '0' });
});

test('a logic can have aliases, and say what false and true are', async () => {
  const text =
    'logic sign { values neg pos; alias minus = neg; false pos; true neg }\ncircuit c(a[2] -> y) { y = buf(a[1]) }';
  expect(await values(text, 'a=2')).toMatchObject({ y: 'neg', 'a[0]': 'pos' });
  expect((await values(text, 'y=MINUS'))['a[1]']).toBe('neg');
});

test('the top is the last unused circuit, or else the last relation, unless it is named', async () => {
  const relations = 'relation r(a) { 1 }\nrelation s(a) { 0 }\n';
  const circuits = 'circuit one(a) { r(a) }\ncircuit two(a) { three(a) }\ncircuit three(a) { s(a) }';
  expect(read(relations).name).toBe('s');
  expect(read(relations + circuits).name).toBe('two');
  expect(await table(read(relations + circuits, { top: 'r' }))).toEqual({
    columns: ['a'],
    rows: [['1']],
    assumptions: [],
  });
});

test('a file that is imported twice, by different paths, is read once', () => {
  const path = scratch({
    'lib/cell.net': 'circuit cell(a -> y) { y = not(a) }',
    'lib/left.net': 'import "cell.net"\ncircuit left(a -> y) { y = cell(a) }',
    'top.net': 'import "lib/left.net"\nimport "lib\\..\\lib\\cell.net"\ncircuit top(a -> y) { y = left(cell(a)) }',
  });
  expect(loadCircuit(path('top.net')).name).toBe('top');
});

test('a chain 100,000 gates deep is read and checked', async () => {
  const gates = Array.from({ length: 100_000 }, (_, i) => `n${i + 1} = not(n${i})`).reverse();
  const { levels } = await check(read(`circuit chain(n0 -> n100000) {\n${gates.join('\n')}\n}`), {
    inputs: 'n100000=1',
  });
  expect(levels.compound.signals.n0).toEqual(['1']);
});

test.each([
  ['boolean', 'q = dff(d)', { q: undefined }],
  ['kleene', "q = DFF(d, 'u')", { q: 'u' }],
  ['ternary', "dff(not(d), '+', q)", { q: '+' }],
  ['boolean', 'w[1] = d; w[0] = 1; r = dff(w, 2); q = r[0]', { 'r[1]': '1', q: '0' }],
])('in %s, %s makes registers with their initial values', (logic, body, expected) => {
  const netlist = netlistOf(`circuit c(d -> q) { ${body} }`, { logic });
  const initials = netlist.registers.map(({ q, initial }) => [
    Names.of(netlist).name(q),
    netlist.logic.alphabet.values[initial],
  ]);
  expect(Object.fromEntries(initials)).toStrictEqual(expected);
});

test("a user's own dff hides the built-in one", () => {
  const text = 'circuit dff(d -> q) { q = not(d) }\ncircuit c(d -> q) { q = dff(d) }';
  expect(netlistOf(text).registers).toEqual([]);
});

test.each([
  ['q = dff()', /is given 0 inputs/],
  ['q = dff(d, d)', /initial value must be a constant/],
  ['q = dff(d, 7)', /'7' is not a value/],
  ['q, r = dff(d)', /has 1 output/],
  ['q = dff(typo)', /'typo' is read but never driven/],
])('%s is refused', (body, message) => {
  expect(() => netlistOf(`circuit c(d -> q) { ${body} }`)).toThrow(message);
});
