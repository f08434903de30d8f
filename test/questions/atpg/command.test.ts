import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { atpg, formatPatterns, loadCircuit } from '../../../src/index.js';
import { json, run, scratch } from '../../support/cli.js';

const [ADDER, RIPPLE, MUX] = ['adder', 'ripple', 'mux-consensus'].map((name) => `circuits/${name}.net`);

test.each(['p.test', 'p.json'])('%s is the same on every run, and grades to the same coverage', async (name) => {
  const path = scratch();
  const answer = await json('atpg', RIPPLE, '-o', path(name));
  const first = readFileSync(path(name), 'utf8');
  await run('atpg', RIPPLE, '-o', path(name));
  expect(readFileSync(path(name), 'utf8')).toBe(first);
  expect(await json('atpg', RIPPLE, '--grade', path(name))).toMatchObject({
    detected: answer.detected,
    mismatches: [],
  });
});

test('no pattern can be dropped', async () => {
  const circuit = loadCircuit(RIPPLE);
  const { patterns, detected } = await atpg(circuit);
  for (const i of patterns.keys())
    expect((await atpg(circuit, { grade: { patterns: patterns.toSpliced(i, 1) } })).detected).toBeLessThan(detected);
});

test('the library gives the answers and the files of the command', async () => {
  const [circuit, path] = [loadCircuit(ADDER), scratch()];
  const answer = await atpg(circuit);
  expect(answer).toEqual(await json('atpg', ADDER, '-o', path('tb.v')));
  expect(formatPatterns(circuit, answer, 'verilog')).toBe(readFileSync(path('tb.v'), 'utf8'));
  expect(formatPatterns(circuit, answer, 'test')).toBe((await run('atpg', ADDER, '-o', '-')).stdout);
  expect(await atpg(circuit, { fault: 'a2/0' })).toEqual(await json('atpg', ADDER, '--fault', 'a2/0'));
  const grade = 'circuits/adder.test';
  expect(await atpg(circuit, { grade })).toEqual(await json('atpg', ADDER, '--grade', grade));
});

test('columns go by name, and a wrong expected output is exit code 1 with its line', async () => {
  const path = scratch({ 'p.test': '* Primary inputs:\n i3 i2 i1\n* Primary outputs:\n o2 o1\n1: 100 10\n2: 110 11' });
  const { code, stdout } = await run('atpg', ADDER, '--grade', path('p.test'), '--json');
  expect(code).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject({
    patterns: [{ in: '001' }, { in: '011' }],
    mismatches: [{ pattern: 1, output: 'o2', expected: '1', actual: '0', line: 6 }],
  });
});

test('an expected output that an open input leaves unknown is not called wrong', async () => {
  const answer = await atpg(loadCircuit(ADDER), { grade: { patterns: [{ in: '11x', out: '11' }] } });
  expect(answer).toMatchObject({ mismatches: [], unconfirmed: [{ output: 'o2', expected: '1', actual: 'x' }] });
});

test('an output that the file does not name detects nothing', async () => {
  const { undetected } = await atpg(loadCircuit(ADDER), { grade: { outputs: ['o2'], patterns: [{ in: '000' }] } });
  expect(undetected).toContain('o1/1');
  expect(undetected).not.toContain('o2/1');
});

test.each([
  ['1: 000 00\n2: 0000 00', /p.test:2:4: error: this pattern has 4 input values, but full_adder has 3 inputs/],
  ['1: 000 0', /p.test:1:8: error: this pattern has 1 output value/],
  ['* Primary inputs:\n i1 i2 i4\n1: 000', /p.test:2:8: error: 'i4' is not an input of full_adder/],
  ['* Primary inputs:\n i1 i2 i1\n1: 000', /p.test:2:8: error: the input 'i1' is listed twice/],
])('the patterns %j are refused, and the old output stays', async (text, message) => {
  const path = scratch({ 'p.test': text, 'old.v': 'old' });
  const { code, stderr } = await run('atpg', ADDER, '--grade', path('p.test'), '-o', path('old.v'));
  expect([code, readFileSync(path('old.v'), 'utf8')]).toEqual([2, 'old']);
  expect(stderr).toMatch(message);
});

test.each([
  [['circuits/latch.net'], /latch.net:\d+:\d+: error: a loop of gates runs through 'q' and 'qn'/],
  [['circuits/cube.net'], /cube.net:\d+:\d+: error: 'fork' has no direction/],
  [['circuits/ternary-adder.net'], /works with values other than 0 and 1/],
  [[ADDER, '--fault', 'a3/0'], /has no fault 'a3\/0'.*did you mean/s],
  [[ADDER, '--fault', 'i1->o1.0/0'], /that net has 'i1->x1.0\/0' and 'i1->a1.0\/0'/],
  [[ADDER, '--fault', 'i1-'], /put the name in quotes/],
  [[ADDER, '--fault', 'a2/0', '--grade', 'p.test'], /ask different questions/],
  [[ADDER, '-o', 'p.txt'], /cannot tell what to write/],
  [[ADDER, '-o', 'p.svg'], /a schematic shows one fault/],
])('%j is refused', async (argv, message) => {
  const { code, stderr } = await run('atpg', ...argv);
  expect(code).toBe(2);
  expect(stderr).toMatch(message);
});

test('a redundant fault is exit code 1, with the rules that refute a test', async () => {
  const { code, stdout } = await run('atpg', MUX, '--fault', 'both/0', '--json');
  const { verdict, needs, steps } = JSON.parse(stdout);
  expect([code, verdict, needs]).toEqual([1, 'redundant', { 'both/0': ['d'], y: ['d', 'dn'] }]);
  expect(steps.map(({ by }) => by).sort()).toEqual(['and', 'and', 'and', 'not', 'or', 'stuck-at-0']);
});

test('where no rule refutes one, it names the gates that the solver needed', async () => {
  const lines = ['p = xor(a, b)', 'q = xor(a, b)', 'never = xor(p, q)', 'other = and(a, c)', 'y = or(never, other)'];
  const path = scratch({ 'c.net': `circuit c(a, b, c -> y) {\n${lines.join('\n')}\n}` });
  expect((await json('atpg', path('c.net'), '--fault', 'never/0')).gates.sort()).toEqual(['never', 'p', 'q']);
});

test('a test and a redundancy are drawn, and a fault with no test writes no patterns', async () => {
  const path = scratch();
  await run('atpg', ADDER, '--fault', 'a2/1', '-o', path('a.svg'));
  expect(readFileSync(path('a.svg'), 'utf8')).toContain('<title>o1: dn</title>');
  await run('atpg', MUX, '--fault', 'both/0', '-o', path('b.svg'));
  expect(readFileSync(path('b.svg'), 'utf8')).toContain('Redundant');
  expect((await run('atpg', MUX, '--fault', 'both/0', '-o', path('c.test'))).stderr).toContain('nothing to write');
  expect(existsSync(path('c.test'))).toBe(false);
});

test('wherever the work is stopped, the patterns so far detect all that they are said to', async () => {
  const circuit = loadCircuit(RIPPLE);
  const sizes = new Set<number>();
  for (let looks = 0, status = 'timeout'; status === 'timeout'; looks += 2) {
    let left = looks;
    const signal = Object.defineProperty({}, 'aborted', { get: () => left-- <= 0 });
    const answer = await atpg(circuit, { signal });
    const { undetected } = await atpg(circuit, { grade: answer });
    expect(undetected.filter((fault) => !answer.undecided.includes(fault))).toEqual(answer.redundant);
    sizes.add(answer.patterns.length);
    status = answer.status;
  }
  expect(sizes.size).toBeGreaterThan(2);
});

test('a timeout is exit code 3, and still writes the file', async () => {
  const path = scratch();
  const { code, stdout } = await run('atpg', RIPPLE, '--timeout', '0.000001', '-o', path('p.test'));
  expect([code, existsSync(path('p.test'))]).toEqual([3, true]);
  expect(stdout).toContain('Incomplete');
});
