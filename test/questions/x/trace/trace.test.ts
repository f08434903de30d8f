import { expect, test } from 'vitest';
import { parseCircuit } from '../../../../src/index.js';
import { answerTo } from '../../../../src/library/questions.js';
import { TRACE, traceDump } from '../../../../src/questions/x/trace/question.js';
import { scratch } from '../../../support/cli.js';
import { vcdOf } from '../../../support/dumps.js';

/** Low limits on steps, so that small dumps reach them. */
const trace = (file, dump, signal, options = {}) =>
  answerTo(
    { ...TRACE, run: (request) => traceDump(request, { total: 500, spare: 10 }) },
    { file, dump, signal },
    options,
  );

/** Traces `y` in a module with the ports that the waves name. Those in capitals are inner nets. */
async function traced(body: string, waves, { blackbox, ...options } = {}) {
  const inputs = Object.keys(waves).filter((name) => /^[a-x]/.test(name));
  const circuit = parseCircuit(`module m(${inputs}, y); input ${inputs}; output y; ${body} endmodule`, {
    file: 'm.v',
    logic: 'verilog',
    blackbox,
  });
  const answer = await trace(circuit, scratch({ 'd.vcd': vcdOf(waves) })('d.vcd'), undefined, options);
  const { y } = answer.signals;
  return {
    ...answer,
    ...y,
    roots: y?.roots.map(({ signal, kind, time }) => `${signal} ${kind} ${time}`),
    path: y?.path.map(({ signal, time, pin = '' }) => `${signal} ${time} ${pin}`.trim()).join(', '),
  };
}

const clk = '0101010101';
const PIPE = 'reg Q, y; always @(posedge clk) begin Q <= d; y <= Q; end';

test('only the X inputs that matter are followed', async () => {
  const waves = { s: '1', a: 'x', b: 'z', y: 'x' };
  expect(await traced('assign y = (s ? b : a) & 1;', waves)).toMatchObject({ x: 'real', roots: ['b input 0'] });
});

test('a cause that has gone is found, through a register that was not dumped', async () => {
  const answer = await traced(PIPE, { clk, d: '0.x.0', y: 'x..0.x.0' }, { at: '60ns' });
  expect(answer).toMatchObject({ x: 'real', roots: ['d input 20'], path: 'd 20, Q 30, y 50', values: ['0', '1'] });
  expect(answer.witnesses).toEqual([{ d: '0' }, { d: '1' }]);
});

test('a flip-flop takes what its data was before the timestamp of the edge', async () => {
  const body = 'reg y; always @(posedge clk) y <= a & b;';
  expect((await traced(body, { clk: '01', a: 'x1', b: '1x', y: 'xx' })).roots).toEqual(['a input 0']);
});

test('where the dump shows that it took the new data instead, that is followed', async () => {
  const body = 'reg y; always @(posedge clk) y <= d;';
  expect((await traced(body, { clk: '0101', d: '0..x', y: 'x0.x' })).roots).toEqual(['d input 30']);
});

test('an X that meets itself a cycle later is real only if it may change', async () => {
  const body = 'reg P, Q; always @(posedge clk) begin P <= d; Q <= P; end assign y = P ^ Q;';
  const answer = await traced(body, { clk: '01010', d: 'x', y: 'x' });
  expect(answer).toMatchObject({ x: 'real', ifSteady: '0' });
  expect(Object.keys(answer.witnesses[0]).sort()).toEqual(['d@0', 'd@20']);
});

test('a stored X that meets itself is false', async () => {
  const body = 'reg P, Q; always @(posedge clk) begin P <= P; Q <= ~P; end assign y = P | Q;';
  expect(await traced(body, { clk, y: 'x' })).toMatchObject({
    x: 'false',
    value: '1',
    gates: [{ signal: 'y', sources: ['P'] }],
  });
  expect((await traced(body, { clk, y: 'x' }, { at: 5 })).x).toBe('real');
});

test('an X on a clock is real if the data differs from the state, and else false', async () => {
  const body = 'reg y; wire G = clk & e; always @(posedge G) y <= d;';
  const waves = { clk: '01010', e: '1.x..', y: 'x0.x.' };
  expect(await traced(body, { ...waves, d: '0.1' })).toMatchObject({ x: 'real', path: 'e 20, G 30, y 30 clock' });
  expect(await traced(body, { ...waves, d: '0' })).toMatchObject({ x: 'false', value: '0', roots: ['e input 20'] });
});

test('a latch keeps the X that it had when it closed', async () => {
  const answer = await traced('reg y; always @* if (g) y = d;', { g: '1.0..', d: '0x.1x', y: '0x...' });
  expect(answer).toMatchObject({ x: 'real', roots: ['d input 10'] });
});

test('a loop of gates holds an X as a latch does', async () => {
  const body = 'wire N; nand (y, s, N); nand (N, r, y);';
  expect(await traced(body, { s: '1..', r: '1..', y: 'x..' })).toMatchObject({
    x: 'real',
    roots: [expect.stringMatching(/power-up 0/)],
  });
  expect(await traced(body, { s: '1x1', r: '011', y: '0x.' })).toMatchObject({
    roots: expect.arrayContaining(['s input 10']),
  });
});

test('a divided clock finds the data that its own cause has launched, unless the dump shows otherwise', async () => {
  const body = 'reg H, P, y; always @(posedge clk) begin H <= ~H; P <= d; end always @(posedge H) y <= P;';
  const waves = { clk: '010101', H: '01.0.1', d: '1.x1x.', P: '01.1.x' };
  expect(await traced(body, { ...waves, y: '01...x' })).toMatchObject({
    roots: ['d input 40'],
    assumptions: [expect.stringContaining('race')],
  });
  const early = { ...waves, d: '1.x.1.', P: '01.x.1', y: '00...x' };
  expect((await traced(body, early)).roots).toEqual(['d input 20']);
});

test.each([
  ["assign y = a & 1'bx;", 'x', /constant 0/],
  ['wire N; assign y = a & N;', 'x', /^N undriven 0/],
  ["bufif0 (y, 1'b1, a);", 'z', /^y floating 0/],
  ["bufif1 (y, 1'b1, a); bufif1 (y, 1'b0, a);", 'x', /^y contention 0/],
  ['wire N; ram r (.o(N)); assign y = a & N;', 'x', /^N black-box 0/],
])('the root of %s', async (body, y, root) => {
  const answer = await traced(body, { a: '1', y }, { blackbox: body.includes('ram') ? ['ram'] : [] });
  expect([answer.x, ...answer.roots]).toEqual(['real', expect.stringMatching(root)]);
});

test('a register that stays X on known inputs is a fault of the setup', async () => {
  const answer = await traced(PIPE, { clk, d: '1', Q: 'x', y: 'x' });
  expect(answer).toMatchObject({ x: 'setup', value: '1', roots: ['Q model 0'] });
});

test('a slow gate is not blamed for an X that is on its way out', async () => {
  const waves = { a: { 0: '0', 10: '1', 20: 'x', 30: '1' }, y: { 0: 'x', 3: '1', 13: '0', 23: 'x', 35: '0', 40: '0' } };
  expect(await traced('not (y, a);', waves, { at: 34 })).toMatchObject({
    x: 'real',
    roots: ['a input 20'],
    status: 'ok',
  });
});

test('with a skewed clock, a flip-flop still takes the state from before the edge', async () => {
  const body = 'reg Q, y; wire C; buf (C, clk); always @(posedge clk) Q <= a & b; always @(posedge C) y <= Q;';
  const C = { 0: '0', 11: '1', 21: '0', 31: '1', 41: '0', 51: '1', 61: '0' };
  const waves = {
    clk: '0101010',
    C,
    a: '0.x.1',
    b: '1...x',
    Q: { 0: 'x', 13: '0', 33: 'x' },
    y: { 0: 'x', 34: '0', 54: 'x' },
  };
  expect((await traced(body, waves)).roots).toEqual(['a input 20']);
});

test('a verdict is withheld where the dump contradicts the netlist behind it, and only there', async () => {
  const body = 'wire N = ~a, M = ~b; assign y = N & c;';
  const waves = { a: '0...', b: '0...', c: 'x...', N: '1...', M: '1...', y: 'x...' };
  expect(await traced(body, { ...waves, a: '01.0' })).toMatchObject({
    status: 'conflict',
    x: 'undecided',
    roots: ['c input 0'],
    contradiction: { signal: 'N', time: 10, dumped: '1', expected: '0' },
  });
  expect(await traced(body, { ...waves, M: '1.0.' })).toMatchObject({
    status: 'ok',
    x: 'real',
    contradiction: { signal: 'M', time: 20 },
  });
});

test('an X that rests on an input that the dump lacks is not called real', async () => {
  const circuit = parseCircuit('module m(input a, b, output y); assign y = a & b; endmodule', { file: 'm.v' });
  const { signals, notes } = await trace(circuit, scratch({ 'd.vcd': vcdOf({ a: '1', y: 'x' }) })('d.vcd'));
  expect([signals.y.why, notes]).toEqual(['missing', [expect.stringContaining("lacks the input 'b'")]]);
});

test('an X that goes round for too long to unroll is still judged', async () => {
  const body = (next) => `reg P, W; always @(posedge clk) begin P <= P; W <= ${next}; end assign y = W;`;
  const waves = { clk: '01'.repeat(600), r: '1.0', y: 'x' };
  expect(await traced(body('~W'), waves)).toMatchObject({ x: 'real', roots: ['y power-up 0'] });
  expect(await traced(body('r ? P & ~P : ~W'), waves)).toMatchObject({ x: 'false', value: '1' });
});

test('a register that only holds is followed over any number of cycles', async () => {
  const body = 'reg y; always @(posedge clk) if (e) y <= d;';
  const answer = await traced(body, { clk: '01'.repeat(2000), e: '1.0', d: `x.${'0011'.repeat(900)}`, y: 'x' });
  expect([answer.x, answer.partialRoots, answer.path]).toEqual([
    'real',
    undefined,
    expect.stringMatching(/^d 0, y 10$/),
  ]);
});

test('out of time, the roots are still given', async () => {
  const answer = await traced(PIPE, { clk, d: 'x', y: 'x' }, { timeout: 1e-9 });
  expect(answer).toMatchObject({ status: 'timeout', x: 'undecided', why: 'timeout', roots: ['d input 0'] });
});

test.each([{ T: '0' }, {}])('a flip-flop on a clock that stays X is clocked all the same: %o', async (inner) => {
  const divider = 'reg H, T; always @(posedge clk) H <= ~H; always @(posedge H, posedge r) if (r) T <= 0; else T <= 1;';
  const body = `${divider} assign y = H & ~H | T;`;
  const waves = { clk, r: '1.0', y: 'x', ...inner };
  expect(await traced(body, waves, { at: 25 })).toMatchObject({ x: 'false', value: '0' });
  expect(await traced(body, waves, { at: 45 })).toMatchObject({ x: 'real', roots: ['H power-up 0'] });
  expect(await traced(body, waves)).toMatchObject({ x: 'false', value: '1' });
});

test('an X within the delay of the very first edge is no fault of the model', async () => {
  const waves = { clk, d: '1', y: { 0: 'x', 12: '1' } };
  const answer = await traced('reg y; always @(posedge clk) y <= d;', waves, { at: 11 });
  expect(answer).toMatchObject({ x: 'real', roots: ['y power-up 0'] });
});

test('a root is no register that is overwritten, however long the X has gone round', async () => {
  const body = 'reg S, W, P, y; always @(posedge clk) begin S <= S; W <= l ? S : ~W; P <= W; y <= P; end';
  const answer = await traced(body, { clk: '01'.repeat(600), l: '0...1.0', y: 'x' });
  expect(answer).toMatchObject({ x: 'real', roots: ['S power-up 0'], witnesses: [{ S: '0' }, { S: '1' }] });
  expect([answer.partialRoots, answer.path]).toEqual([undefined, 'S 0, W 0, P 0, y 0']);
});

test('the witnesses of a long run differ in one root', async () => {
  const body = 'reg A, B, C; always @(posedge clk) begin A <= ~A; B <= ~B; C <= ~C; end assign y = A & B & C;';
  const { witnesses } = await traced(body, { clk: '01'.repeat(600), y: 'x' });
  expect(['A', 'B', 'C'].filter((root) => witnesses[0][root] !== witnesses[1][root])).toHaveLength(1);
});

test('a black box may change on the very edge that reads it', async () => {
  const body = 'wire N; reg P; ram r (.c(clk), .o(N)); always @(posedge clk) P <= N; assign y = P ^ N;';
  const answer = await traced(body, { clk: '0101', y: 'x' }, { blackbox: ['ram'] });
  expect(answer).toMatchObject({ x: 'real', ifSteady: '0' });
});

test("a black box's clock tells one cycle of an input from the next", async () => {
  const body = 'wire C; reg P, Q; pll p (.o(C)); always @(posedge C) begin P <= d; Q <= P; end assign y = P ^ Q;';
  expect((await traced(body, { C: '01010', d: 'x', y: 'x' }, { blackbox: ['pll'] })).x).toBe('real');
});

test('edges that a simulator missed count, however slow the clock becomes', async () => {
  const divider = 'reg H, T, R; always @(posedge clk) begin H <= run & ~H; R <= R; end';
  const body = `${divider} always @(posedge H, posedge r) if (r) T <= 0; else T <= 1; assign y = R & ~R | T & R;`;
  const times = [0, 10, 20, 30, 40, 50, 60, ...Array.from({ length: 20 }, (_, i) => 500 * (i + 1))];
  const clk = Object.fromEntries(times.map((time, i) => [time, `${i % 2}`]));
  const waves = { clk, r: { 0: '1', 5: '0' }, run: { 0: '1', 65: '0' }, H: { 0: 'x', 500: '0' }, T: '0', y: 'x' };
  expect((await traced(body, waves)).x).toBe('real');
});

test('a value that an if made of an X is not believed', async () => {
  const body = 'reg T, R; always @(posedge clk) begin R <= R; if (e) T <= 1; else T <= 0; end assign y = R & ~R | T;';
  expect(await traced(body, { clk: '0101', e: 'x', T: 'x0', y: 'x' })).toMatchObject({
    x: 'real',
    roots: expect.arrayContaining(['e input 0']),
  });
});

test('an X that a model made in nets which the dump lacks is false, and no fault of the setup', async () => {
  const body = 'reg Q; wire N = s ? a : a; always @(posedge clk) Q <= N; buf (y, Q);';
  expect(await traced(body, { clk: '0101', s: '0.x', a: '1', y: 'x1.x' })).toMatchObject({ x: 'false', value: '1' });
});

test('a loop that selects itself holds an X that may be false', async () => {
  const answer = await traced('wire M; assign M = s ? M : a; assign y = M | ~M;', { s: 'x1', a: '1', y: 'x' });
  expect(answer).toMatchObject({ x: 'false', value: '1', assumptions: [expect.stringContaining('settles')] });
});

test('a clock that floats may have any number of edges', async () => {
  const body = 'reg P = 0, Q = 0; always @(posedge c) begin P <= 1; Q <= P; end assign y = Q | a & ~a;';
  expect((await traced(body, { c: 'z', a: 'x', P: '0', Q: '0', y: 'x.' })).x).not.toBe('false');
});

test('a name in another letter case is not taken for a net that the dump has', async () => {
  const body = 'wire N1; wire n1 = ~a; assign y = n1 & b;';
  const path = scratch({
    'd.vcd': vcdOf({ N1: 'z', a: '0', b: 'x', n1: '1', y: 'x' }),
    'e.vcd': vcdOf({ A: '0', B: 'x', Y: 'x' }),
  });
  const circuit = parseCircuit(`module m(input a, b, output y); ${body} endmodule`, { file: 'm.v' });
  expect(await trace(circuit, path('d.vcd'))).toMatchObject({ signals: { y: { x: 'real' } }, assumptions: [] });
  expect((await trace(circuit, path('e.vcd'))).assumptions).toEqual([expect.stringContaining('letter case')]);
});

test("a testbench's deposit is kept when its register is simulated anew", async () => {
  const body = `reg E, C, P;
    always @(posedge clk) begin if (s) E <= 1; else E <= 0; if (E & l) C <= 0; P <= P; end
    assign y = C ? P | ~P : P;`;
  const waves = { clk, s: 'x.0', l: '0', E: 'x0', C: { 0: 'x', 45: '1' }, P: 'x', y: 'x' };
  expect(await traced(body, waves)).toMatchObject({
    x: 'false',
    value: '1',
    assumptions: [expect.stringMatching(/dump is right.*'C'/)],
  });
});

test('and when a long dump is run again', async () => {
  const body = `reg C, P, W;
    always @(posedge clk) begin if (l) C <= 0; P <= P; W <= l ? ~W : C ? W : P; end assign y = W;`;
  const waves = { clk: '01'.repeat(600), l: '0...1', C: { 0: 'x', 5: '1', 50: '0' }, y: 'x' };
  expect(await traced(body, waves)).toMatchObject({ x: 'real', roots: ['y power-up 0'] });
});

test('a value that comes soon after an X may be the answer to it, so to believe it is an assumption', async () => {
  const body = `reg Q, P; always @(posedge clk) begin if (e) if (s) Q <= 1; else Q <= 0; P <= P; end
    assign y = (P | ~P) ^ Q;`;
  const { assumptions } = await traced(body, { clk, e: '0.1.0', s: '0.x.0', Q: { 0: 'x', 31: '0' }, y: 'x' });
  expect(assumptions).toEqual([expect.stringMatching(/dump is right.*'Q'/)]);
});

test("an if that hides an X for less than a flip-flop's delay is not believed either", async () => {
  const body = `reg M, Q, P; always @* if (s) M = 1; else M = 0; always @(posedge clk) begin Q <= M; P <= P; end
    assign y = (P | ~P) ^ Q;`;
  const s = { 0: '1', 20: '0', 88: 'x', 92: '0' };
  const waves = { clk: `${clk}0`, s, M: { 0: '1', 20: '0' }, Q: { 0: 'x', 14: '1', 34: '0' }, y: 'x' };
  expect((await traced(body, waves)).x).toBe('real');
});

test('an input that turns one X into another at an edge is a race, and is named', async () => {
  const body = 'reg Q, P; always @(posedge clk) begin Q <= s ? P : ~P; P <= P; end assign y = Q ^ P;';
  const assumed = async (s) => (await traced(body, { clk: '01010', s, Q: 'x', P: 'x', y: 'x' })).assumptions;
  expect(await assumed('0..1')).toEqual([expect.stringMatching(/'Q' changes in the timestamp/)]);
  expect(await assumed('0.1')).toEqual([]);
});

test('a divider that the dump lacks is taken to have no delay, and the verdict says so', async () => {
  const body = 'reg H = 0, y; always @(posedge clk) H <= ~H; always @(posedge H) y <= d;';
  expect((await traced(body, { clk, d: 'x', y: 'x' })).assumptions).toContain('delays make no difference');
});

test('a loop that a clock opens has its new value before a divided clock reads it', async () => {
  const body = `reg H = 0, y; wire L = clk ? d : L; always @(posedge clk) H <= ~H; always @(posedge H) y <= L;`;
  const answer = await traced(body, { clk: '010', d: 'x', H: '01', L: 'x', y: 'x' });
  expect(answer.roots).toEqual(['d input 0']);
});

test('a clock that also feeds the data is a race, and is named', async () => {
  const body = 'reg y; wire L = clk ? d : L; always @(posedge clk) y <= L;';
  const { assumptions } = await traced(body, { clk: '010', d: 'x', L: 'x', y: 'x' });
  expect(assumptions).toContainEqual(expect.stringMatching(/'y' changes in the timestamp/));
});
