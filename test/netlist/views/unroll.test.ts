import { describe, expect, test } from 'vitest';
import { check, count, parseCircuit, xcheck } from '../../../src/index.js';
import { Names } from '../../../src/netlist/naming/names.js';
import { unroll } from '../../../src/netlist/views/unroll/unroll.js';
import { faultsOf, netlistOf } from '../../support/circuits.js';

const moduleOf = (ports: string, body: string) => `module m(${ports});\n${body}\nendmodule`;
const verilog = (ports: string, body: string) => netlistOf(moduleOf(ports, body), { file: 'm.v' });

/** What `basic` knows of some signals: for each a character a cycle, with `?` where it is open. */
async function waves(text: string, cycles: number, inputs: string, { logic = 'boolean', ...options } = {}) {
  const circuit = parseCircuit(text, { file: text.startsWith('module') ? 'm.v' : 'm.net', logic });
  const { signals } = (await check(circuit, { cycles, inputs, levels: ['basic'], ...options })).levels.basic;
  const found: Record<string, string> = {};
  for (const [timed, values] of Object.entries(signals)) {
    const name = timed.replace(/@\d+$/, '');
    found[name] = (found[name] ?? '') + (values.length === 1 ? values[0] : '?');
  }
  return found;
}

/** Items that give a signal a character a cycle. */
const wave = (name: string, values: string) => [...values].map((value, cycle) => `${name}@${cycle}=${value}`).join();

describe('what a cycle costs', () => {
  const perCycle = (netlist) => unroll(netlist, { cycles: 4 }).cells.count - unroll(netlist, { cycles: 3 }).cells.count;
  const TREE = 'wire c1, c2, c3; buf (c1, clk); not (c2, c1); not (c3, c2);';

  test('one copy of the logic, one cell a flip-flop, and nothing for the clock tree', () => {
    const body = `${TREE} always @(posedge c1) p <= a ^ q; always @(posedge c3) q <= a & p;`;
    expect(perCycle(verilog('input clk, a, output reg p, q', body))).toBe(2 + 2);
  });

  test('an asynchronous reset from an input adds only its part in the next state', () => {
    const body = `${TREE} always @(posedge c3, negedge rst_n) if (!rst_n) q <= 0; else q <= a ^ q;`;
    expect(perCycle(verilog('input clk, rst_n, a, output reg q', body))).toBe(2 + 1);
  });
});

describe('registers do what they do in a simulator', () => {
  test('a falling edge takes what the rising edge before it stored', async () => {
    const body = 'always @(posedge clk) p <= a; always @(negedge clk) n <= p;';
    const found = await waves(moduleOf('input clk, a, output reg p, n', body), 4, wave('a', '1011'));
    expect(found).toMatchObject({ clk: '0000', p: '?101', n: '?101' });
  });

  test('two latches make a flip-flop, and the first is a path within its cycle', async () => {
    const body = 'always @* if (!clk) first = a; always @* if (clk) second = first;';
    const found = await waves(moduleOf('input clk, a, output reg first, second', body), 4, wave('a', '1011'));
    expect(found).toMatchObject({ first: '1011', second: '?101' });
  });

  test('a ripple counter counts, and one that resets itself at 5 starts again', async () => {
    const stage = (i, clock) => `always @(${clock}, posedge r) if (r) q[${i}] <= 0; else q[${i}] <= ~q[${i}];`;
    const body = `wire r = rst | q[2] & q[0]; ${stage(0, 'posedge clk')} ${stage(1, 'negedge q[0]')} ${stage(2, 'negedge q[1]')}`;
    const found = await waves(moduleOf('input clk, rst, output reg [2:0] q', body), 9, 'rst@0=1,rst@1..=0');
    expect(found).toMatchObject({ 'q[0]': '001010010', 'q[1]': '000110001', 'q[2]': '000001000' });
  });

  test("a clock gate's latch keeps an enable that changes while the clock is high from passing", async () => {
    const body = `reg held; always @* if (!clk) held = en; wire gated = clk & held;
      always @(posedge clk) en <= a; always @(posedge gated) q <= ~q;`;
    const found = await waves(moduleOf('input clk, a, output reg en, q', body), 5, wave('a', '10110'), {
      init: 'zero',
    });
    expect(found).toMatchObject({ en: '01011', q: '00110' });
  });

  test('a reset that a register drives acts as soon as that is clocked', async () => {
    const body = 'always @(posedge clk) r <= a; always @(posedge clk, posedge r) if (r) q <= 0; else q <= 1;';
    const found = await waves(moduleOf('input clk, a, output reg r, q', body), 5, wave('a', '01000'), { init: 'zero' });
    expect(found).toMatchObject({ r: '00100', q: '01001' });
  });

  test('an undefined enable of the clock spoils a flip-flop only if it would change it', async () => {
    const text = moduleOf('input clk, en, a, output reg q', 'wire gated = clk & en; always @(posedge gated) q <= a;');
    const options = { logic: 'kleene', clock: ['clk'], init: 'zero' };
    expect((await waves(text, 5, `${wave('en', 'uu010')},${wave('a', '01111')}`, options)).q).toBe('00uu1');
  });

  test('initial values hold unless init says otherwise', async () => {
    const text = 'circuit c(-> p, q) { p = dff(not(p), 1); q = dff(not(q)) }';
    expect(await waves(text, 3, '')).toMatchObject({ p: '101', q: '???' });
    expect(await waves(text, 3, '', { init: 'zero' })).toMatchObject({ p: '010', q: '010' });
    expect(await waves(text, 3, 'q@2=1', { init: 'free' })).toMatchObject({ p: '???', q: '101' });
  });

  test('a state that a reset wipes out at power-up is not counted twice', async () => {
    const body = 'always @(posedge clk, posedge r) if (r) q <= 0; else q <= q;';
    const circuit = parseCircuit(moduleOf('input clk, r, output reg q', body), { file: 'm.v' });
    expect((await count(circuit, { cycles: 2, inputs: 'r@0=1,r@1=0' })).count).toBe(1);
  });
});

describe('loops of gates', () => {
  test('hold their state from cycle to cycle', async () => {
    const text = 'circuit c(s, r -> q) { q = nor(r, qn); qn = nor(s, q) }';
    expect((await waves(text, 5, `${wave('s', '01000')},${wave('r', '00010')}`)).q).toBe('?1100');
  });

  test('make a flip-flop out of six nands', async () => {
    const body = `wire n1, n2, n3, n4, qn; nand (n1, n4, n2); nand (n2, n1, clk); nand (n3, n2, clk, n4);
      nand (n4, n3, a); nand (q, n2, qn); nand (qn, q, n3);`;
    const found = await waves(moduleOf('input clk, a, output q', body), 5, wave('a', '10011'), { clock: ['clk'] });
    expect(found.q).toBe('?1001');
  });

  test('have no solution where they oscillate, and the answer says what it assumes', async () => {
    const ring = parseCircuit('circuit ring(on -> y) { y = nand(on, y) }');
    const answer = await check(ring, { cycles: 2, inputs: 'on@0=0,on@1=1' });
    expect(answer.levels.basic.status).toBe('conflict');
    expect(answer.assumptions).toEqual([expect.stringMatching(/feedback through y settles/)]);
  });
});

test('an x constant, and the output of a black box, are new in each cycle', async () => {
  for (const source of ["assign n = 1'bx;", 'box b(.y(n));']) {
    const body = `wire n; reg old; ${source} always @(posedge clk) old <= n; assign y = n ^ old, z = n ^ ~n;`;
    const circuit = parseCircuit(moduleOf('input clk, output y, z', body), { file: 'm.v', blackbox: ['box'] });
    expect((await xcheck(circuit, { cycles: 2 })).outputs).toMatchObject({
      'y@1': { x: 'real' },
      'z@1': { x: 'false' },
    });
  }
});

describe('the clock', () => {
  const clocksOf = (netlist) =>
    unroll(netlist, { cycles: 1 }).time.clocks.map((clock) => Names.of(netlist).name(clock));
  const PORTS = 'input a, b, en, output reg p, q';

  test.each([
    ['always @(posedge a) p <= q; always @(negedge a) q <= p;', ['a']],
    ['wire g = b & en; always @(posedge g) p <= q; always @(posedge b) q <= p;', ['b']],
    ['always @(posedge a) p <= q; always @* if (en) q = p;', ['a']],
    ['always @(posedge b) p <= en; always @(posedge p) q <= a;', ['b']],
  ])('is inferred in %s', (body, clocks) => expect(clocksOf(verilog(PORTS, body))).toEqual(clocks));

  test.each([
    ['always @(posedge a) p <= q;\nalways @(posedge b) q <= p;', "'a' or 'b'", '3:1'],
    ['wire g = b & en;\nalways @(posedge g) begin p <= q; q <= p; end', "'b' or 'en'", '3:1'],
  ])('is in doubt in %s', (body, candidates, at) => {
    expect(faultsOf(() => clocksOf(verilog(PORTS, body)))).toMatchObject([
      {
        message: `cannot tell which input is the clock: it could be ${candidates}`,
        at,
        hint: expect.stringMatching(/--clock/),
      },
    ]);
  });

  test('may be several inputs that tick together, or none', async () => {
    const text = moduleOf(PORTS, 'always @(posedge a) p <= en; always @(posedge b) q <= p;');
    expect(await waves(text, 3, 'en=1', { clock: ['a', 'b'] })).toMatchObject({ p: '?11', q: '??1' });
    expect((await waves(text, 4, `en=1,${wave('a', '0010')}`, { clock: ['none'] })).p).toBe('??11');
  });
});

test('too many cycles are refused before anything is built, with a number that is not', () => {
  const gates = Array.from({ length: 999 }, (_, i) => `n${i + 1} = not(n${i})`);
  const netlist = netlistOf(`circuit c(-> n0) { n0 = dff(n999)\n${gates.join('\n')} }`);
  expect(faultsOf(() => unroll(netlist, { cycles: 1e12 }))).toMatchObject([
    { message: expect.stringMatching(/limit of 4,000,000 gates/), hint: expect.stringMatching(/at most 4,000 cycles/) },
  ]);
});
