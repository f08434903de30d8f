import fc from 'fast-check';
import { expect, test } from 'vitest';
import { loadCircuit, parseCircuit, xcheck } from '../../../../src/index.js';
import { xcheckAnswer } from '../../../../src/questions/x/xcheck/question.js';
import { checkXs as judge } from '../../../../src/questions/x/xcheck/xcheck.js';
import { bruteForce, projections } from '../../../support/brute-force.js';
import { randomCircuit } from '../../../support/random.js';
import { SEARCHES, searchQuery } from '../../../support/search.js';

test("a multiplexer's X between equal inputs is false, and arises where the select reconverges", async () => {
  const { outputs } = await xcheck(loadCircuit('circuits/mux.net'), { inputs: 'a=1,b=1' });
  expect(outputs).toMatchObject({
    y: { x: 'false', value: '1', sources: ['s'], gates: [{ signal: 'y', gate: 'or' }] },
  });
});

test('between different inputs it is real', async () => {
  const { outputs } = await xcheck(loadCircuit('circuits/mux.net'), { inputs: 'a=1,b=0,s=x' });
  expect(outputs).toEqual({ y: { x: 'real', witnesses: [{ s: '0' }, { s: '1' }], values: ['0', '1'] } });
});

test('a false X is traced past the gates that only hand it on', async () => {
  const circuit = parseCircuit('circuit c(a, b -> y) { never = xor(a, buf(a)); y = not(and(never, b)) }');
  expect((await xcheck(circuit)).outputs.y).toMatchObject({ value: '1', gates: [{ signal: 'never', sources: ['a'] }] });
});

test('an X constant is an unknown source', async () => {
  const circuit = parseCircuit("logic kleene\ncircuit c(-> y, z) { z = 'u'; y = or(z, not(z)) }");
  expect((await xcheck(circuit)).outputs).toMatchObject({ y: { x: 'false', value: '1' }, z: { x: 'real' } });
});

test('a latch that holds is a real X, and one that is set is no X at all', async () => {
  const latch = loadCircuit('circuits/latch.net');
  expect((await xcheck(latch, { inputs: 's=0,r=0' })).outputs).toMatchObject({ q: { x: 'real' }, qn: { x: 'real' } });
  expect((await xcheck(latch, { inputs: 's=1,r=0' })).outputs).toEqual({});
});

test('a loop that may oscillate is not taken to be at rest', async () => {
  const { outputs } = await xcheck(parseCircuit('circuit ring(enable -> y) { y = nand(enable, y) }'));
  expect(outputs.y).toMatchObject({ x: 'real', values: ['1', 'u'] });
});

test('a value for a signal that a gate drives is refused', async () => {
  await expect(xcheck(loadCircuit('circuits/mux.net'), { inputs: 'y=1' })).rejects.toThrow(
    /cannot take a value for 'y'/,
  );
});

test.each(SEARCHES)('every verdict equals brute force, by $by', async ({ labellingBudget, numRuns }) => {
  const inputValues = fc.array(fc.constantFrom('0', '1', 'x', 'x'), { minLength: 4, maxLength: 4 });
  const circuits = randomCircuit({ logics: ['kleene', 'verilog', 'bochvar'], maxInputs: 4, maxGates: 10 });
  await fc.assert(
    fc.asyncProperty(circuits, inputValues, async (random, picks) => {
      const x = random.logic === 'verilog' ? 'x' : 'u';
      const known = Object.fromEntries(
        random.inputs.flatMap((input, i) => (picks[i] === 'x' ? [] : [[input, picks[i]]])),
      );
      const outcomes = (values, unknown) => {
        const given = random.inputs.map((signal) => ({
          signal,
          values: signal in values ? [values[signal]] : unknown,
        }));
        return projections(random, bruteForce({ ...random, given }));
      };
      const items = Object.entries(known)
        .map((item) => item.join('='))
        .join();
      const { outputs } = xcheckAnswer(await judge(searchQuery({ ...random, items }, labellingBudget)));

      expect(Object.keys(outputs)).toEqual(random.outputs.filter((output) => outcomes(known, [x])[output][0] === x));
      for (const [output, verdict] of Object.entries(outputs)) {
        const truth = outcomes(known, ['0', '1'])[output];
        if (truth.length === 1) {
          expect(verdict).toMatchObject({ x: 'false', value: truth[0] });
          expect(verdict.sources).not.toEqual([]);
        } else {
          expect(verdict.witnesses.flatMap((witness) => outcomes({ ...known, ...witness }, [x])[output])).toEqual([
            '0',
            '1',
          ]);
        }
      }
    }),
    { numRuns },
  );
});

test('a witness leaves out the sources that cannot matter', async () => {
  const circuit = parseCircuit('circuit c(s, a, b -> y) { y = mux(s, a, b) }');
  expect((await xcheck(circuit, { inputs: 's=1' })).outputs.y.witnesses).toEqual([{ b: '0' }, { b: '1' }]);
});

test("a flip-flop's unnamed data input is an output called after it", async () => {
  const circuit = parseCircuit('module m(input c, t, output reg q); always @(posedge c) q <= q ^ t; endmodule', {
    from: 'verilog',
  });
  expect(Object.keys((await xcheck(circuit, { inputs: 'q=0' })).outputs)).toEqual(['next(q)']);
});

test.each([
  ['verilog', "module m(input a, output y); assign y = a ^ 1'bx ^ 1'bx; endmodule"],
  ['blif', '.model m\n.inputs a\n.outputs y\n.names $undef\n.names $undef $undef y\n10 1\n.end'],
])('two x constants in %s are two sources', async (from, text) => {
  expect((await xcheck(parseCircuit(text, { from }), { inputs: 'a=0' })).outputs.y).toMatchObject({ x: 'real' });
});

test.each([
  ['verilog', "module pad(input oe, d, inout p); assign p = oe ? d : 1'bz; endmodule"],
  ['blif', '.model pad\n.inputs oe d p\n.outputs p\n.subckt $_TBUF_ A=d E=oe Y=p\n.end'],
])('a pad in %s is no X if it is known that nothing outside drives it', async (from, text) => {
  const pad = parseCircuit(text, { from, logic: 'verilog' });
  expect((await xcheck(pad, { inputs: 'oe=1,d=1,p$in=z' })).outputs).toEqual({});
  expect((await xcheck(pad, { inputs: 'oe=1,d=1' })).outputs.p).toMatchObject({ x: 'real' });
});

test('a witness rests on the real value of a signal that simulates as another', async () => {
  const circuit = parseCircuit(`logic lukasiewicz
    circuit c(a, b, p, q -> y) { never = implies(or(a, not(a)), and(b, not(b))); y = mux(never, p, q) }`);
  const { witnesses, values } = (await xcheck(circuit)).outputs.y;
  expect(values).toEqual(['0', '1']);
  expect(witnesses.map(({ p }) => p)).toEqual(values);
});

test('a value given in another domain holds', async () => {
  const circuit = parseCircuit(`domain mode { on off }
    relation decode(m: mode, s) { on 1; off 0 }
    circuit c(m: mode, a -> y) { decode(m, s); y = or(s, a) }`);
  expect((await xcheck(circuit, { inputs: 'm=on' })).outputs.y).toMatchObject({ x: 'false', value: '1' });
  expect((await xcheck(circuit, { inputs: 'm=off' })).outputs.y).toMatchObject({ x: 'real' });
});

const verilog = (text, options = {}) => parseCircuit(text, { from: 'verilog', ...options });
const verdictsOf = async (circuit, inputs = '') =>
  Object.fromEntries(Object.entries((await xcheck(circuit, { inputs })).outputs).map(([name, { x }]) => [name, x]));

test('a registered output and every data input are judged, whatever else they are', async () => {
  const shift = verilog(
    'module m(input clk, d, output reg q); reg p; always @(posedge clk) begin p <= d; q <= p; end endmodule',
  );
  expect(await verdictsOf(shift)).toEqual({ q: 'real', d: 'real', p: 'real' });
});

test('an asserted reset gives the output its value, whatever the register holds', async () => {
  const circuit = verilog(
    'module m(input c, r, d, output reg q); always @(posedge c, negedge r) if (!r) q <= 1; else q <= d; endmodule',
  );
  expect(await verdictsOf(circuit, 'r=0')).toEqual({});
  expect(await verdictsOf(circuit, 'r=0,q=0')).toEqual({});
  expect((await xcheck(circuit, { inputs: 'q=0,d=1' })).outputs.q.witnesses).toEqual([{ r: '1' }, { r: '0' }]);
  expect((await xcheck(circuit, { inputs: 'r=1,d=1' })).outputs.q.witnesses).toEqual([{ q: '0' }, { q: '1' }]);
});

test.each([
  ['a=z', 'real'],
  ['a=1/z', 'real'],
  ['a=x/z', 'real'],
  ['a!=0', 'real'],
  ['a!=z', 'false'],
  ['a=?', 'false'],
])('with %s, a | ~a is a %s X', async (inputs, x) => {
  const circuit = verilog('module m(input a, output y); assign y = a | ~a; endmodule', { logic: 'verilog' });
  expect(await verdictsOf(circuit, inputs)).toEqual({ y: x });
});

test('no witness has a value that is ruled out', async () => {
  const circuit = parseCircuit('circuit c(a, b -> y, z) { y = and(a, b); z = xor(a, b) }');
  expect((await xcheck(circuit, { inputs: 'a!=1' })).outputs).toEqual({
    z: { x: 'real', witnesses: [{ b: '0' }, { b: '1' }], values: ['0', '1'] },
  });
});

test.each([
  ['an output', 'module sram(input cs, output dq); always @* dq = cs + 1; endmodule'],
  ['an inout', 'module sram(cs, dq); input cs; inout dq; endmodule'],
  ['a pin of unknown direction', ''],
])('a black box may drive a shared net through %s', async (_, definition) => {
  const text = `${definition}
    module m(input s, cs, output y); bufif1(y, 1'b1, s); bufif0(y, 1'b1, s); sram u(.cs(cs), .dq(y)); endmodule`;
  expect(await verdictsOf(verilog(text, { logic: 'verilog', blackbox: ['sram'] }), 'cs=1')).toEqual({ y: 'real' });
});

test.each(['kleene', 'verilog'])('in %s a black box overcomes a pull', async (logic) => {
  const text = 'module m(output y); pullup(y); sram u(y); endmodule\nmodule sram(inout dq); endmodule';
  expect(await verdictsOf(verilog(text, { logic }))).toEqual({ y: 'real' });
});

test('a false X names what it takes for granted', async () => {
  const text = 'module m(input a, output y, z); assign y = a | ~a, z = open | ~open; mystery u(.p(y)); endmodule';
  const { outputs, assumptions } = await xcheck(verilog(text, { blackbox: ['mystery'] }));
  expect(outputs).toMatchObject({ y: { x: 'false' }, z: { x: 'false' } });
  expect(assumptions).toEqual([
    expect.stringMatching(/black box.*'u\.p'/),
    expect.stringMatching(/nothing drives.*'open'/),
  ]);
});
