import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { PlainStatements } from '../../../src/formats/verilog/plain/statements.js';
import { faultsOf, netlistOf } from '../../support/circuits.js';
import { outputsFor } from '../../support/simulate.js';
import { trials } from '../../support/trials.js';

const read = (text: string) => netlistOf(text, { file: 'test.v', logic: 'verilog', top: 'm' });

const net = fc.constantFrom('a', 'b', 'v[0]', 'v[2]', '\\v[0] ', 'held', 'P', 'P[0]', 'one');
const { expression } = fc.letrec((tie) => ({
  expression: fc.oneof(
    { maxDepth: 3 },
    net,
    fc
      .tuple(fc.constantFrom('~', '~', '!', '~&'), tie('expression'))
      .map(([operator, operand]) => `${operator}(${operand})`),
    fc
      .tuple(tie('expression'), fc.constantFrom('&', '|', '^', '~^'), tie('expression'))
      .map((parts) => parts.join(' ')),
  ),
}));
const statement = fc.oneof(
  expression.map((value) => `assign Y = ${value};`),
  fc
    .tuple(fc.constantFrom('nand', 'xor G', 'bufif1', 'pair G', 'wide'), net, net)
    .map(([head, a, b]) => `${head}(Y, ${a}, ${b});`),
  fc.tuple(net, net).map(([a, b]) => `pair G(.q(${a}), .o(Y), .p(${b}));`),
  net.map((a) => `not G(Y, ${a});`),
);

/** Tells how many statements have taken the fast path so far. */
function watchFastPath() {
  const add = vi.spyOn(PlainStatements.prototype, 'add');
  onTestFinished(() => add.mockRestore());
  return () => add.mock.results.filter(({ value }) => value).length;
}

test.each(['assign y = ~(a & v[1]);', 'nand g(y, a, v[0]);', 'pair g(.o(y), .p(a), .q(v[1]));', 'pair g(y, a, a);'])(
  '%s is added from its tokens',
  (line) => {
    const taken = watchFastPath();
    read(`module m(input a, input [1:0] v, output y); ${line} endmodule module pair(output o, input p, q); endmodule`);
    expect(taken()).toBe(1);
  },
);

test('statements that are added from their tokens mean what their trees do', () => {
  const taken = watchFastPath();
  const vector = fc.stringMatching(/^[01xz]{8}$/);
  fc.assert(
    fc.property(
      fc.array(statement, { minLength: 6, maxLength: 6 }),
      fc.array(vector, { minLength: 20 }),
      (statements, vectors) => {
        const body = statements.map((text, i) => text.replace('Y', `y[${i}]`).replace('G', `g${i}`));
        const text = `module m(input a, b, \\v[0] , input [0:2] v, input tri1 held, input [0:0] one, output [5:0] y);
          parameter [0:0] P = 1; ${body.join('\n')} endmodule
        module pair(output o, input p, q); assign o = p & ~q; endmodule
        module wide(output o, input [1:0] p, input q); assign o = ~p[1] & p[0] | q; endmodule`;
        // Under this directive every statement gets its tree.
        const before = taken();
        const general = read(`\`default_nettype tri0\n${text}`);
        expect(taken()).toBe(before);
        const plain = read(text);
        expect(taken()).toBeGreaterThan(before);
        expect(vectors.map((row) => outputsFor(plain, row))).toEqual(vectors.map((row) => outputsFor(general, row)));
        expect(plain.cells.count).toBe(general.cells.count);
      },
    ),
    { numRuns: trials(60) },
  );
});

test.each([
  ['wire n; assign n = n[0];', /not declared as a vector/],
  [`wire [1:0] n20; wire ${Array.from({ length: 40 }, (_, i) => `n${i}`)};`, /declared twice/],
  ['wire n; parameter n = 1;', /declared twice/],
  ['wire [1:0] n; not (n[2], a);', /has no bit 2/],
  ['parameter P = 1; not (P, a);', /cannot be driven/],
  ['not g(n, a); not g(k, a);', /two instances are named 'g'/],
  ['not g(n, a); defparam g.P = 1;', /no instance 'g'/],
])('%s is refused all the same', (body, message) => {
  expect(faultsOf(() => read(`module m(input a); ${body} endmodule`))[0].message).toMatch(message);
});

test("a plain wire is found by '.*', and gets its initial value", () => {
  const netlist = read(`module m(input c, output y); wire p; (* init = 1 *) wire q; assign p = c, y = q;
    s u(.*); \\$_DFF_P_ r(.C(c), .D(k), .Q(q)); endmodule module s(input p); endmodule`);
  expect(netlist.scopes[1].signals[0]).toBe(netlist.top.names.get('c'));
  expect(netlist.registers[0].initial).toBe(netlist.logic.trueValue);
});
