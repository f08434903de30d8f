import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { CASES, sourceOf, VECTORS } from '../fixtures/verilog-cases.js';
import { json, scratch } from '../support/cli.js';
import { settledOutputs } from '../support/settle.js';
import { outputsFor, portNames } from '../support/simulate.js';
import { CORPUS, corpusFiles, corpusPath, loadNetlist } from './corpus.js';
import { icarusOutputs, vectorsFor } from './icarus.js';

/** Dense in x and z for the small circuits, and sparse so that the large ones keep some outputs defined. */
const MIXES = ['01xz', `${'01'.repeat(8)}xz`, `${'01'.repeat(60)}xz`];

function expectAgreement(path: string, count = 20) {
  const netlist = loadNetlist(path, { logic: 'verilog' });
  const vectors = MIXES.flatMap((mix) => vectorsFor(netlist, mix, count));
  const expected = icarusOutputs(netlist, [path], vectors);
  expect(vectors.map((vector) => outputsFor(netlist, vector))).toEqual(expected);
  return { netlist, vectors, expected };
}

describe.skipIf(!CORPUS)('on public netlists, vectors of 0, 1, x and z give what Icarus gives', () => {
  test.each([...corpusFiles('verilog/iscas85'), ...corpusFiles('verilog/74xxx')])('%s', async (file) => {
    const { netlist, vectors, expected } = expectAgreement(corpusPath(file));
    // The command's own propagation must come to the same.
    for (const index of [0, 25, 50]) {
      const inputs = portNames(netlist, 'in').map((name, bit) => `${name}=${vectors[index][bit]}`);
      const { levels } = await json(
        'check',
        corpusPath(file),
        '--logic',
        'verilog',
        '--level',
        'basic',
        '--inputs',
        inputs.join(),
      );
      expect(
        portNames(netlist, 'out')
          .map((name) => levels.basic.signals[name])
          .join(''),
      ).toBe(expected[index]);
    }
  });
});

test('random expressions give what Icarus gives', () => {
  const leaves = [
    'a',
    'b',
    'c',
    'd',
    'a[2]',
    'a[3:1]',
    'b[0:1]',
    'd[1 +: 2]',
    '1',
    '5',
    "2'b10",
    "3'sb101",
    "3'b1x0",
    "'h3",
  ];
  const { expression } = fc.letrec((tie) => ({
    leaf: fc.constantFrom(...leaves),
    sized: fc.oneof(
      fc.constantFrom(...leaves.slice(0, 8)),
      tie('primary').map((operand) => `(${operand} == c)`),
    ),
    primary: fc.oneof(
      { maxDepth: 3 },
      tie('leaf'),
      tie('expression').map((inner) => `(${inner})`),
      fc.tuple(fc.constantFrom('$signed', '$unsigned'), tie('sized')).map(([cast, inner]) => `${cast}(${inner})`),
      fc.tuple(tie('sized'), tie('sized')).map(([high, low]) => `{${high}, {2{${low}}}}`),
    ),
    operand: fc
      .tuple(
        fc.constantFrom('', '', '', '~', '~', '!', '&', '|', '^', '~&', '~|', '~^'),
        tie('primary'),
        fc.constantFrom('', '', '', ' << 1', ' >> 2', ' >>> 1'),
      )
      .map((parts) => parts.join('')),
    chain: fc
      .tuple(
        tie('operand'),
        fc.array(fc.tuple(fc.constantFrom('&', '|', '^', '~^', '&&', '||', '==', '!=', '==='), tie('operand')), {
          maxLength: 3,
        }),
      )
      .map((parts) => parts.flat(2).join(' ')),
    expression: fc.oneof(
      tie('chain'),
      fc.tuple(tie('operand'), tie('chain'), tie('operand')).map(([s, a, b]) => `${s} ? ${a} : ${b}`),
    ),
  }));
  const expressions = fc.sample(expression, { numRuns: 400, unbiased: true });
  const path = scratch({
    'random.v': `module random(input [3:0] a, input [0:2] b, input c, input signed [2:0] d, ${expressions.map((_, i) => `output [5:0] y${i}`)});
      ${expressions.map((text, i) => `assign y${i} = ${text};`).join('\n')}
    endmodule`,
  })('random.v');
  const netlist = loadNetlist(path, { logic: 'verilog' });
  const vectors = ['01', '0101x', '0101xz'].flatMap((mix) => vectorsFor(netlist, mix, 12));
  const byExpression = (rows: string[]) =>
    expressions.map((text, i) => `${text}: ${rows.map((row) => row.slice(6 * i, 6 * i + 6))}`);
  expect(byExpression(vectors.map((vector) => outputsFor(netlist, vector)))).toEqual(
    byExpression(icarusOutputs(netlist, [path], vectors)),
  );
});

test('buses, pulls, bidirectional ports and primitives give what Icarus gives', () => {
  const path = scratch({
    'bus.v': `
      primitive pick(y, a, b, s); output y; input a, b, s;
        table 0 ? 0 : 0; 1 ? 0 : 1; ? 0 1 : 0; ? 1 1 : 1; 1 1 x : 1; endtable
      endprimitive
      module pad(input d, e, inout io, output seen); pullup(io); assign io = e ? d : 1'bz; assign seen = io; endmodule
      module bus(input [5:0] a, output line, seen, shared, picked, held);
        pad p(a[0], a[1] === 1'b1, line, seen);
        assign line = a[2];
        assign shared = a[3], shared = a[4] ? a[5] : a[0];
        pick (picked, a[0], a[1], a[2]);
        tri0 weakly = a[3];
        assign held = weakly;
      endmodule`,
  })('bus.v');
  expectAgreement(path, 300);
});

test.each(CASES.filter(([, , , isTooNew]) => !isTooNew))(
  'Icarus gives what the unit tests expect of %s',
  (body, before, expected) => {
    const path = scratch({ 'case.v': sourceOf(body, before) })('case.v');
    const netlist = loadNetlist(path, { logic: 'verilog', top: 'm' });
    expect(icarusOutputs(netlist, ['-g2012', path], VECTORS).join(' ')).toBe(expected);
  },
);

test('random always blocks give what Icarus gives', () => {
  // A condition has one input, since one of several could glitch and open a latch.
  const { statement } = fc.letrec((tie) => ({
    update: fc
      .tuple(fc.constantFrom('R', 'R[0]', 'R[2:1]'), fc.constantFrom('a[2:0]', '~a[3]', "3'b1x0", '5', 'a[4] ? a : ~a'))
      .map(([target, value]) => `${target} OP ${value};`),
    test: fc.constantFrom('a[0]', '!a[1]', 'a[2]', 'a[3] == 0', "a[4] === 1'bx", '1', "1'bx"),
    statement: fc.oneof(
      { maxDepth: 3 },
      tie('update'),
      fc.array(tie('statement'), { maxLength: 3 }).map((steps) => `begin ${steps.join(' ')} end`),
      fc.tuple(tie('test'), tie('statement')).map(([test, step]) => `if (${test}) ${step}`),
      fc
        .tuple(tie('test'), tie('statement'), tie('statement'))
        .map(([test, a, b]) => `if (${test}) begin ${a} end else ${b}`),
    ),
  }));
  const heads = [
    ['@(a)', '='],
    ['@(a)', '<='],
    ['@(posedge c)', '<='],
    ['@(negedge c, posedge r) if (r) R <= 2; else', '<='],
  ];
  const blocks = fc.sample(statement, { numRuns: 300, unbiased: true }).map((body, i) => {
    const [head, operator] = heads[i % heads.length];
    return `always ${head} begin ${body} if (0) R OP 0; end`.replaceAll('R', `y${i}`).replaceAll('OP', operator);
  });
  const path = scratch({
    'blocks.v': `module blocks(input c, r, input [4:0] a, ${blocks.map((_, i) => `output reg [2:0] y${i}`)});\n${blocks.join('\n')}\nendmodule`,
  })('blocks.v');
  const netlist = loadNetlist(path, { logic: 'verilog' });
  const levels = [...'0100000'];
  const steps = fc.sample(fc.tuple(fc.nat(6), fc.constantFrom(...'0101xz')), { numRuns: 300, unbiased: true });
  const vectors = [levels.join('')];
  for (const [input, level] of steps) {
    levels[input] = input < 2 ? `${1 - Number(levels[input])}` : level;
    vectors.push(levels.join(''));
  }
  const byBlock = (rows: string[]) =>
    blocks.map((text, i) => `${text}: ${rows.map((row) => row.slice(3 * i, 3 * i + 3))}`);
  expect(byBlock(settledOutputs(netlist, vectors))).toEqual(byBlock(icarusOutputs(netlist, [path], vectors)));
});
