import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Deadline } from '../../../src/base/deadline.js';
import { equiv, loadCircuit, parseCircuit, table } from '../../../src/index.js';
import { compareCircuits as compare } from '../../../src/questions/equiv/equiv.js';
import { equivAnswer } from '../../../src/questions/equiv/question.js';
import { bruteForce } from '../../support/brute-force.js';
import { netlistOf } from '../../support/circuits.js';
import { multiplier } from '../../support/generated.js';
import { netText, randomCircuit } from '../../support/random.js';
import { trials } from '../../support/trials.js';

const muxes = (logic) => ['mux', 'mux-consensus'].map((name) => loadCircuit(`circuits/${name}.net`, { logic }));
const circuits = (...texts) => texts.map((text) => parseCircuit(text));

test("the consensus term changes nothing in Boolean logic, and removes the hazard in Kleene's", async () => {
  expect(await equiv(...muxes('boolean'))).toMatchObject({ equivalent: true });
  expect(await equiv(...muxes('kleene'))).toMatchObject({
    equivalent: false,
    counterexample: { s: 'u', a: '1', b: '1' },
    differences: { y: ['u', '1'] },
  });
  expect(await equiv(...muxes('kleene'), { inputs: 's!=u' })).toMatchObject({ equivalent: true });
});

test('ports that do not match are named, and can be matched by position', async () => {
  const pair = circuits('circuit c(a, b -> y) { y = implies(a, b) }', 'circuit c(p, b -> z) { z = or(not(p), b) }');
  await expect(equiv(...pair)).rejects.toThrow(/input with no match.*: a\n.*: p\n.*output with no match.*: y\n.*: z/);
  expect(await equiv(...pair, { byPosition: true })).toMatchObject({ equivalent: true });
});

test('an unmatched input that nothing depends on is only reported', async () => {
  const pair = circuits('circuit c(clk, a -> y) { y = not(a) }', 'circuit c(a -> y) { y = nand(a, a) }');
  for (const byPosition of [false, true]) {
    expect(await equiv(...pair, { byPosition })).toMatchObject({ equivalent: true, ignored: ['clk'] });
  }
});

test('flip-flops are matched by name, and their next states compared', async () => {
  const toggle = (gate) => parseCircuit(`INPUT(t)\nOUTPUT(q)\nq = DFF(d)\nd = ${gate}(t, q)`, { from: 'bench' });
  expect(await equiv(toggle('XOR'), toggle('OR'))).toMatchObject({
    counterexample: { t: '1', q: '1' },
    differences: { 'next(q)': ['0', '1'] },
  });
});

test('two multipliers of unlike full adders are proved equal by matching their inner signals', async () => {
  const byMajority = `circuit full_adder(a, b, c -> carry, sum) {
    carry = or(and(a, b), and(b, c), and(a, c)); sum = or(and(a, b, c), and(not(carry), or(a, b, c)))
  }\n`;
  expect(await equiv(...circuits(multiplier(12), multiplier(12, byMajority)))).toMatchObject({ equivalent: true });
});

test('the verdict on a circuit with one gate changed equals brute force', async () => {
  const logics = ['boolean', 'kleene', 'verilog', 'roth'];
  const original = fc.oneof(
    randomCircuit({ logics }),
    randomCircuit({ logics }),
    randomCircuit({ logics, loops: true, relations: true }),
  );
  await fc.assert(
    fc.asyncProperty(
      original,
      fc.nat(),
      fc.constantFrom('and', 'or', 'xor', 'nor', 'same'),
      async (first, pick, type) => {
        const change = (gate) => ({
          ...gate,
          inputs: gate.inputs.toReversed(),
          type: type === 'same' || gate.inputs.length < 2 ? gate.type : type,
        });
        const second = {
          ...first,
          gates: first.gates.map((gate, i) => (i === pick % first.gates.length ? change(gate) : gate)),
        };
        const rowsOf = (circuit, values = {}) => {
          const given = Object.entries(values).map(([signal, value]) => ({ signal, values: [value] }));
          const rows = bruteForce({ ...circuit, given }).map((s) =>
            [...first.inputs, ...first.outputs].map((port) => s[port]).join(),
          );
          return [...new Set(rows)].sort().join(' ');
        };
        const netlists = [first, second].map((circuit) => netlistOf(netText(circuit)));
        const query = { netlists, givens: [[], []], byPosition: false, deadline: new Deadline() };
        // A loop that can oscillate is cut and not tabulated, which the mutation test covers.
        const inputCount = (circuit) =>
          new Set(bruteForce({ ...circuit, given: [] }).map((s) => first.inputs.map((i) => s[i]).join())).size;
        fc.pre(
          [first, second].every(
            (circuit) => inputCount(circuit) === netlists[0].logic.alphabet.size ** first.inputs.length,
          ),
        );
        const answer = equivAnswer(await compare(query));
        expect(answer.equivalent).toBe(rowsOf(first) === rowsOf(second));
        if (!answer.equivalent)
          expect(rowsOf(first, answer.counterexample)).not.toBe(rowsOf(second, answer.counterexample));
      },
    ),
    { numRuns: trials(200) },
  );
});

test('by position, a bus counts from its lowest bit however its file lists it', async () => {
  const bench = parseCircuit('INPUT(p[0])\nINPUT(p[1])\nOUTPUT(z)\nn = NOT(p[0])\nz = AND(p[1], n)', { from: 'bench' });
  const net = parseCircuit('circuit c(a[2] -> y) { y = and(a[1], not(a[0])) }');
  expect(await equiv(net, bench, { byPosition: true })).toMatchObject({ equivalent: true });
});

test('a flip-flop is matched by any of its names', async () => {
  const verilog = 'module r(input c, d, output o); reg st; always @(posedge c) st <= ~d; assign o = st; endmodule';
  const others = [
    parseCircuit('INPUT(d)\nOUTPUT(o)\nst = DFF(n)\nn = NOT(d)\no = BUF(st)', { from: 'bench' }),
    parseCircuit('aag 2 1 1 1 0\n2\n4 3\n4\ni0 d\nl0 tap st\no0 o', { from: 'aiger' }),
  ];
  for (const other of others)
    expect(await equiv(parseCircuit(verilog, { from: 'verilog' }), other)).toMatchObject({ equivalent: true });
});

test.each([
  ['of no direction', 'a, b, c'],
  ['that are all inputs', 'a, b, c ->'],
])('gates in relation form on ports %s are equivalent just when their tables are equal', async (_, ports) => {
  const pin = fc.constantFrom('a', 'b', 'c', 'w');
  const gate = fc.tuple(fc.constantFrom('and', 'or', 'xor', 'nand'), pin, pin, pin);
  const circuit = fc.tuple(gate, gate).map(([first, second]) => {
    const statements = [first.with(3, 'w'), second].map(([type, ...pins]) => `${type}(${pins})`);
    return parseCircuit(`circuit c(${ports}) { ${statements.join('; ')}; or(a, b, c, 1) }`);
  });
  await fc.assert(
    fc.asyncProperty(circuit, circuit, async (first, second) => {
      const rows = await Promise.all([first, second].map(async (each) => `${(await table(each)).rows}`));
      expect((await equiv(first, second)).equivalent).toBe(rows[0] === rows[1]);
    }),
  );
});
