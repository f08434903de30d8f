import { describe, expect, test } from 'vitest';
import { equiv, parseCircuit } from '../../../src/index.js';

const verilog = (body, ports = 'input clk, r, d, output reg q', options = {}) =>
  parseCircuit(`module m(${ports}); ${body} endmodule\n${options.more ?? ''}`, {
    from: 'verilog',
    top: 'm',
    ...options,
  });
const blif = (body) => parseCircuit(`.model m\n.inputs clk r d\n.outputs q\n${body}\n.end`, { from: 'blif' });
const bench = (body) => parseCircuit(`INPUT(d)\nOUTPUT(q)\n${body}`, { from: 'bench' });
const differencesOf = async (...circuits) => Object.keys((await equiv(...circuits)).differences ?? {});

const PLAIN = 'always @(posedge clk) q <= d;';
const RESET = 'always @(posedge clk, posedge r) if (r) q <= 0; else q <= d;';

describe('registers', () => {
  test.each([
    ['\\$_DLATCH_PP0_ u (.E(clk), .R(r), .D(d), .Q(q));', []],
    ['always @* if (clk | r) q <= ~r & d;', []],
    ['always @* if (clk | r | d) q <= ~r & (clk ? d : q);', []],
    ['\\$_DLATCH_PP1_ u (.E(clk), .R(r), .D(d), .Q(q));', ['next(q)']],
    ['always @* if (clk) q <= ~r & d;', ['gate(q)', 'next(q)']],
  ])('a latch is compared by what it comes to hold: %s', async (body, differences) => {
    const ports = `input clk, r, d, output ${body.startsWith('always') ? 'reg' : ''} q`;
    const found = await differencesOf(verilog('always @* if (r) q <= 0; else if (clk) q <= d;'), verilog(body, ports));
    expect(found.filter((name) => name !== 'gate(q)' || differences.includes(name))).toEqual(differences);
  });

  test.each([
    ['always @(negedge clk) q <= d;', 'clock(q)'],
    ['always @(posedge r) q <= d;', 'clock(q)'],
    ['wire g = clk & r; always @(posedge g) q <= d;', 'clock(q)'],
    ['always @(posedge clk) q <= ~d;', 'next(q)'],
  ])('%s differs from a plain flip-flop at %s', async (body, pin) => {
    expect(await differencesOf(verilog(PLAIN), verilog(body))).toEqual([pin]);
  });

  test('one latch may do with its gate what another does with a reset', async () => {
    const latch = (pins) => verilog(`\\$_DLATCH_PP0_ u (${pins}, .Q(q));`, 'input g, r, s, d, output q');
    const plain = latch('.E(g), .R(r | s), .D(d)');
    expect(await differencesOf(plain, latch('.E(g | s), .R(r), .D(d & ~s)'))).toEqual([]);
    expect(await differencesOf(plain, latch('.E(g), .R(r), .D(d & ~s)'))).toContain('async(q)');
  });

  test('an asynchronous reset is no synchronous one', async () => {
    expect(await differencesOf(verilog(RESET), verilog(RESET.replace(', posedge r', '')))).toContain('async(q)');
  });

  test.each([
    [
      'a test for equality',
      verilog("always @(posedge r or posedge clk) begin if (r == 1'b1) q <= 0; else q <= d; end"),
    ],
    ['an inverted reset', verilog('wire n = ~r; always @(posedge clk, negedge n) if (~n) q <= 0; else q <= d;')],
    ["Yosys's cell", blif('.subckt $_DFF_PP0_ C=clk R=r D=d Q=q')],
    ["Yosys's word", blif('.subckt $adff CLK=clk ARST=r D=d Q=q\n.param ARST_VALUE 0\n.param CLK_POLARITY 1')],
  ])('a reset is the same when written as %s', async (_, other) => {
    expect(await equiv(verilog(RESET), other)).toMatchObject({ equivalent: true });
  });

  test('a register that the reset branch leaves alone is held by it', async () => {
    const [partial, apart] = [
      'reg p; always @(posedge clk, posedge r) if (r) p <= 0; else begin p <= d; q <= p; end',
      'reg p; always @(posedge clk, posedge r) if (r) p <= 0; else p <= d; always @(posedge clk) if (!r) q <= p;',
    ];
    expect(await equiv(verilog(partial), verilog(apart))).toMatchObject({ equivalent: true });
  });

  test.each([
    ['ah clk 0', 'al clk 0', 'gate(q)'],
    ['ah clk 0', 're clk 0', 'kind(q)'],
    ['re clk 0', 'fe clk 0', 'clock(q)'],
    ['re clk 0', 're clk 1', 'initial(q)'],
  ])('in BLIF, %s and %s differ at %s', async (first, second, pin) => {
    expect(await differencesOf(blif(`.latch d q ${first}`), blif(`.latch d q ${second}`))).toContain(pin);
  });

  test("a latch's data does not matter while it is closed", async () => {
    const masked = blif('.names clk d t\n11 1\n.latch t q ah clk');
    expect(await equiv(blif('.latch d q ah clk'), masked)).toMatchObject({ equivalent: true });
  });

  test('an initial value that only one side declares is an assumption', async () => {
    const { equivalent, assumptions } = await equiv(verilog(`initial q = 1; ${PLAIN}`), verilog(PLAIN));
    expect([equivalent, assumptions]).toEqual([true, [expect.stringMatching(/initial values.* q$/)]]);
  });

  test.each([
    ['AIGER', parseCircuit('aag 2 1 1 1 0\n2\n4 2\n4\ni0 d\nl0 q\no0 q', { from: 'aiger' })],
    ['.bench', bench('q = DFF0(d)')],
    ['.net', parseCircuit('circuit m(d -> q) { q = dff(d, 0) }')],
  ])('%s keeps its initial value', async (_, other) => {
    expect(await differencesOf(verilog(`initial q = 1; ${PLAIN}`), other)).toEqual(['initial(q)']);
  });

  test('an implicit clock is any one edge that all the flip-flops share', async () => {
    const shift = bench('p = DFF(d)\nq = DFF(p)');
    const clocked = (edge) => verilog(`reg p; wire n = ~clk; always @(negedge clk) p <= d; always @(${edge}) q <= p;`);
    const { equivalent, assumptions } = await equiv(shift, clocked('posedge n'));
    expect([equivalent, assumptions[0]]).toEqual([true, expect.stringMatching(/falling edge of clk/)]);
    expect(await differencesOf(shift, clocked('posedge clk'))).toEqual(['clock(q)']);
  });

  test.each([
    [blif('.subckt $dff CLK=clk D=d Q=q'), /CLK_POLARITY/],
    [blif('.latch d q as clk'), /when this latch stores/],
    [verilog('always @(posedge clk, posedge r) q <= d;'), /clock from its resets/],
  ])('a register whose timing the file hides is refused (%#)', async (circuit, message) => {
    await expect(equiv(verilog(PLAIN), circuit)).rejects.toThrow(message);
  });
});

describe('black boxes', () => {
  const more =
    'module lut #(parameter INIT = 0, MODE = 1)(input i, output o); endmodule module probe(input i); endmodule';
  const boxed = (body, options = {}) => verilog(body, 'input a, b, output y', { more, ...options });
  const PLAIN_BOX = 'lut u(.i(a & b), .o(y));';

  test('boxes of one name are taken to be the same, and the verdict says so', async () => {
    const { equivalent, assumptions } = await equiv(boxed(PLAIN_BOX), boxed('lut u(~(~b | ~a), y); probe p(a);'));
    expect([equivalent, assumptions]).toEqual([
      true,
      [expect.stringMatching(/u \(lut\)/), expect.stringMatching(/does nothing: p \(probe\)/)],
    ]);
  });

  test('a supply pin is compared once either circuit switches it', async () => {
    const powered = (supply) =>
      verilog(`ram u(.VDD(${supply}), .i(a), .o(y));`, 'input a, b, output y', {
        more: 'module ram(input VDD, i, output o); endmodule',
      });
    expect(await differencesOf(powered('a | b'), powered("1'b0"))).toEqual(['u.VDD']);
    expect(await differencesOf(powered("1'b1"), powered('a | b'))).toEqual(['u.VDD']);
    expect((await equiv(powered("1'b1"), powered('b | ~b'))).equivalent).toBe(true);
  });

  test('a box with no outputs is compared where both circuits have it', async () => {
    expect(await differencesOf(boxed(`${PLAIN_BOX} probe p(a);`), boxed(`${PLAIN_BOX} probe p(b);`))).toEqual(['p.i']);
  });

  test.each([
    ['lut u(.i(a | b), .o(y));', 'u.i'],
    ['wire t; lut u(.i(a & b), .o(t)); assign y = ~t;', 'y'],
  ])('%s differs at %s', async (body, pin) => {
    expect(await differencesOf(boxed(PLAIN_BOX), boxed(body))).toEqual([pin]);
  });

  test.each([
    ['lut v(.i(a & b), .o(y));', /no match.*u \(lut\)/],
    ['lut #(.INIT(2)) u(.i(a & b), .o(y));', /parameter INIT/],
    ['assign y = a;', /no match/],
  ])('%s has no partner', async (body, message) => {
    await expect(equiv(boxed(PLAIN_BOX), boxed(body))).rejects.toThrow(message);
  });

  test('string parameters tell boxes apart', async () => {
    const [first, second] = ['"up"', '"down"'].map((mode) => boxed(`lut #(.MODE(${mode})) u(a, y);`));
    await expect(equiv(first, second)).rejects.toThrow(/parameter MODE/);
  });

  test('pins of unknown direction are refused, unless a file declares them', async () => {
    const named = (definition) => boxed('mystery u(.i(a), .o(y));', { blackbox: ['mystery'], more: definition });
    await expect(equiv(named(''), named(''))).rejects.toThrow(/which pins/);
    const declared = named('module mystery(input i, output o); assign o = i + 1; endmodule');
    expect(await equiv(declared, declared)).toMatchObject({ equivalent: true });
  });
});

describe('loops', () => {
  const looped = (body) => verilog(body, 'input en, d, output y');
  const HOLD = 'wire q = en ? d : q; assign y = q;';

  test('a loop that oscillates makes no row vanish', async () => {
    const [first, second] = ['d', '~d'].map((y) => looped(`wire p = ~p; assign y = ${y};`));
    expect(await differencesOf(first, second)).toEqual(['y']);
    const nets = ['d', 'not(d)'].map((y) => parseCircuit(`circuit m(d -> y) { p = not(p); y = ${y} }`));
    expect(await differencesOf(...nets)).toEqual(['y']);
  });

  test('a loop holds state', async () => {
    expect(await differencesOf(looped(HOLD), looped('wire q = en ? d : q; assign y = en ? q : ~q;'))).toEqual(['y']);
    expect(await equiv(looped(HOLD), looped('wire q = en & d | ~en & q; assign y = q;'))).toMatchObject({
      equivalent: true,
      assumptions: [expect.stringMatching(/loop/)],
    });
  });

  test('loops with no name in common are refused', async () => {
    const [first, second] = ['p', 'q'].map((q) => looped(`wire ${q} = en ? d : ${q}; assign y = ~${q};`));
    await expect(equiv(first, second)).rejects.toThrow(/loop of gates holds state/);
  });
});

describe('ports and free values', () => {
  test('by position, an input that nothing reads still has its place', async () => {
    const pair = [
      verilog('assign y = a;', 'input a, b, clk, output y'),
      verilog('assign y = b;', 'input a, b, output y'),
    ];
    expect(await equiv(...pair, { byPosition: true })).toMatchObject({ equivalent: false });
  });

  test('a bus of one bit matches a plain port', async () => {
    const [bus, plain] = ['[0:0] ', ''].map((range) => verilog('assign y = ~a;', `input ${range}a, output ${range}y`));
    expect(await equiv(bus, plain)).toMatchObject({ equivalent: true });
  });

  test('an input that only one side has can be tied, on either side', async () => {
    const pair = [bench('INPUT(k)\nq = XOR(d, k)'), bench('q = BUF(d)')];
    for (const circuits of [pair, pair.toReversed()]) {
      expect(await equiv(...circuits, { inputs: 'k=0' })).toMatchObject({ equivalent: true });
      expect(await equiv(...circuits, { inputs: 'k=1' })).toMatchObject({ equivalent: false });
      await expect(equiv(...circuits)).rejects.toThrow(/no match.*: k/);
    }
  });

  test('an AIGER symbol runs to the end of its line', async () => {
    const [first, second] = [
      'aag 3 1 2 1 0\n2\n4 2\n6 4\n6\nl0 stage one\nl1 stage two',
      'aag 3 1 2 1 0\n2\n4 6\n6 2\n4\nl0 stage two\nl1 stage one',
    ].map((text) => parseCircuit(text, { from: 'aiger' }));
    expect(await equiv(first, second)).toMatchObject({ equivalent: true });
  });

  test('an x stops a proof only if it can reach an output', async () => {
    const wide = (value) => verilog(`assign y = ${value};`, 'input en, input [23:0] d, e, output [23:0] y');
    expect(await equiv(wide('en ? d : e'), wide("en ? (en ? d : 24'bx) : e"))).toMatchObject({
      equivalent: true,
      assumptions: [],
    });
    expect(await equiv(wide('en ? d : e'), wide("en ? d : 24'bx"))).toMatchObject({
      equivalent: false,
      onlyIn: 'second',
    });
  });

  test("a skipped don't-care network is an assumption", async () => {
    const [plain, excused] = ['', '\n.exdc\n.names r q\n1 1'].map((more) => blif(`.names d q\n1 1${more}`));
    expect((await equiv(plain, excused)).assumptions).toEqual([expect.stringMatching(/exdc/)]);
  });

  test('two relations are compared by their rows', async () => {
    const [equal, swapped, other] = ['0 0; 1 1', '1 1; 0 0', '0 0'].map((rows) =>
      parseCircuit(`relation r(a, b) { ${rows} }`),
    );
    expect(await equiv(equal, swapped)).toMatchObject({ equivalent: true });
    expect(await equiv(equal, other)).toMatchObject({ equivalent: false, onlyIn: 'first' });
  });

  test('circuits with no outputs are not compared', async () => {
    const empty = verilog('wire n = ~a;', 'input a');
    await expect(equiv(empty, empty)).rejects.toThrow(/nothing to compare/);
    expect(() => parseCircuit('.model $abstract\\m\n.inputs\n.outputs\n.end', { from: 'blif' })).toThrow(
      /not elaborated/,
    );
  });
});

describe('over cycles', () => {
  const net = (body) => parseCircuit(`circuit m(d -> y) { ${body} }`);

  const POWER_ON = `wire n; por u(n); always @(posedge clk, negedge n) if (!n) q <= 0; else q <= d;`;
  const withBox = (body) => verilog(body, undefined, { more: 'module por(output o); endmodule' });

  test.each([
    'reg s; always @(negedge clk) s <= d;',
    'reg h, s; always @(posedge clk) h <= ~h; always @(posedge h) s <= d;',
  ])('a shared box pulses alike in both circuits, whatever else one has: %s', async (spare) => {
    expect((await equiv(withBox(POWER_ON), withBox(POWER_ON + spare), { cycles: 3 })).equivalent).toBe(true);
  });

  test('pulses that reach a clock through a latch are an assumption too', async () => {
    const circuit = withBox('wire n; por u(n); reg l; always @* if (r) l = n; always @(posedge l) q <= d;');
    const { assumptions } = await equiv(circuit, circuit, { cycles: 2, clock: ['clk'] });
    expect(assumptions).toContainEqual(expect.stringMatching(/pulses more than once/));
  });

  test('an implicit clock may stand for a fall that an inverter makes', async () => {
    const inverted = verilog('wire n = ~clk; always @(posedge n) q <= d;', 'input clk, d, output reg q');
    expect((await equiv(bench('q = DFF(d)'), inverted, { cycles: 3 })).equivalent).toBe(true);
  });

  test('registers need no match', async () => {
    const pair = [net('q = dff(d, 0); y = not(q)'), net('p = dff(not(d), 1); y = buf(p)')];
    expect(await equiv(...pair, { cycles: 5 })).toMatchObject({ equivalent: true, cycles: 5, assumptions: [] });
  });

  test('a difference shows only once it has reached an output', async () => {
    const pair = ['d', 'not(d)'].map((d) => net(`y = dff(dff(dff(${d}, 0), 0), 0)`));
    expect(await equiv(...pair, { cycles: 3 })).toMatchObject({ equivalent: true });
    expect(Object.keys((await equiv(...pair, { cycles: 4 })).differences)).toEqual(['y@3']);
  });

  test('free registers start alike only if they have one name', async () => {
    const [p, q] = ['p', 'q'].map((name) => net(`${name} = dff(d); y = not(${name})`));
    expect(await equiv(p, p, { cycles: 2 })).toMatchObject({
      equivalent: true,
      assumptions: [expect.stringMatching(/start/)],
    });
    expect(await equiv(p, q, { cycles: 2 })).toMatchObject({ equivalent: false });
    expect(await equiv(p, q, { cycles: 2, init: 'zero' })).toMatchObject({ equivalent: true });
  });
});
