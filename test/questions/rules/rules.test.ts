import { describe, expect, test } from 'vitest';
import { loadCircuit, rules } from '../../../src/index.js';
import { json, run, scratch } from '../../support/cli.js';

const lines = async (...argv) => (await run('rules', ...argv)).stdout.trimEnd().split('\n');

/** A relation of seeded random bits. */
function noise(columns, rows) {
  let state = 1;
  const bit = () => {
    state = (state * 48271) % 0x7fffffff;
    return (state >> 8) & 1;
  };
  const names = Array.from({ length: columns }, (_, i) => `c${i}`);
  return `relation noise(${names}) {\n${Array.from({ length: rows }, () => names.map(bit).join(' ')).join('\n')}\n}`;
}

test('rules print shortest first, under their count', async () => {
  expect(await lines('and')).toEqual([
    'and · boolean · 4 rows · 6 inclusion rules',
    '',
    'a = 0 → y ≠ 1',
    'b = 0 → y ≠ 1',
    'y = 1 → a ≠ 0, b ≠ 0',
    'a = 1, b = 1 → y ≠ 0',
    'a = 1, y = 0 → b ≠ 1',
    'b = 1, y = 0 → a ≠ 1',
  ]);
});

test('--max-premise leaves out the longer rules, and says so', async () => {
  const [heading, , ...listed] = await lines('and', '--max-premise', '1');
  expect(heading).toContain('3 inclusion rules with at most 1 signal in a premise');
  expect(listed).toHaveLength(3);
});

test('--irredundant gives the counts before and after', async () => {
  const answer = await json('rules', 'adder.net', '--irredundant');
  const { before, after } = answer.irredundant;
  expect(before).toEqual({ rules: 52, conclusions: 68 });
  expect(after.rules).toBe(answer.rules.length);
  expect(after.conclusions).toBeLessThan(68);
  expect((await lines('adder.net', '--irredundant'))[1]).toBe(
    `irredundant: 52 rules (68 conclusions) before, ${after.rules} rules (${after.conclusions} conclusions) after`,
  );
});

test('--json prints what the library returns', async () => {
  const path = scratch({ 'odd.net': `domain d { 'a"b' é 00 }\nrelation r(__proto__: d, y: d) { 'a"b' é; é 00 }` });
  const odd = await json('rules', path('odd.net'));
  expect(JSON.stringify(odd)).toBe(JSON.stringify(await rules(loadCircuit(path('odd.net')))));
  expect(await json('rules', 'msign.net', '--irredundant', '--max-premise', '1')).toEqual(
    await rules(loadCircuit('circuits/msign.net'), { irredundant: true, maxPremise: 1 }),
  );
});

test('an empty relation has no rule, and is a conflict', async () => {
  const path = scratch({ 'never.net': 'relation never(a, b) { }' })('never.net');
  expect(await run('rules', path)).toMatchObject({ code: 1, stdout: expect.stringContaining('Conflict') });
  expect(await json('rules', path, '--irredundant')).toMatchObject({ rowCount: 0, rules: [] });
  expect(await lines(path, '--format', 'eclipse')).toContain('never(X,Y) ==> fail.');
});

describe('limits', () => {
  test('too many rules are refused, with a bound that helps', async () => {
    const path = scratch({ 'noise.net': noise(100, 20) })('noise.net');
    const { code, stdout, stderr } = await run('rules', path, '--max-premise', '3');
    expect([code, stdout]).toEqual([2, '']);
    expect(stderr).toContain('more than the limit of 80,000 inclusion rules for 100 columns');
    expect(stderr).toContain('--max-premise 2');
    expect((await run('rules', path, '--max-premise', '2')).code).toBe(0);
  });

  test('so is too long a search, unless a time limit is set', async () => {
    const { code, stderr } = await run('rules', 'ripple.net');
    expect(code).toBe(2);
    expect(stderr).toMatch(/past the limit of [\d,]+ steps[\s\S]*--max-premise 3[\s\S]*--timeout/);
    expect((await run('rules', 'ripple.net', '--timeout', '0.01')).code).toBe(3);
  });
});

describe('--format', () => {
  test("eclipse prints the paper's six rules for and", async () => {
    expect((await lines('and', '--format', 'eclipse')).slice(1).sort()).toEqual(
      [
        'and(1,1,X) ==> X##0.',
        'and(X,0,Y) ==> Y##1.',
        'and(0,X,Y) ==> Y##1.',
        'and(X,Y,1) ==> X##0,Y##0.',
        'and(1,X,0) ==> X##1.',
        'and(X,1,0) ==> X##1.',
      ].sort(),
    );
  });

  test.each([
    ['msign.net', 'msign(X,unk,Y) ==> in(Y,[neg,zero,pos]) | X##neg,X##pos.'],
    ['waltz.net --top t', "t(X,Y,Z) ==> X##'+',X##'-',X##l,Y##'+',Y##'-',Y##r."],
    ['not --logic std_logic', "not('U',X) ==> X##'X'"],
    ['buf --logic muth --rules equality', "buf(10,X) ==> X##'00',X##'01',X##'0x',X##11,"],
  ])('eclipse guards and quotes: %s', async (subject, rule) => {
    const kind = subject.includes('std_logic') ? ['--rules', 'equality'] : [];
    expect((await lines(...subject.split(' '), ...kind, '--format', 'eclipse')).join('\n')).toContain(rule);
  });

  test('a file gives its relations and its top circuit, and --top gives one', async () => {
    const exported = async (...argv) =>
      (await run('rules', ...argv, '--format', 'chr')).stdout.match(/(?<=^relation\()\w+/gm);
    expect(await exported('waltz.net')).toEqual(['line', 'l', 't', 'arrow', 'fork']);
    expect(await exported('cube.net')).toEqual(['line', 'l', 't', 'arrow', 'fork', 'cube']);
    expect(await exported('cube.net', '--top', 'fork')).toEqual(['fork']);
    expect(await exported('adder.net')).toEqual(['full_adder']);
  });

  test('a top circuit that cannot be tabulated is left out, unless it is all that there is', async () => {
    const wide = 'circuit wide(a[40] -> y) { y = not(a[0]) }';
    const path = scratch({ 'both.net': `relation one(a) { 1 }\n${wide}`, 'wide.net': wide });
    const { code, stdout, stderr } = await run('rules', path('both.net'), '--format', 'chr');
    expect([code, stdout.includes('row(one(1)).')]).toEqual([0, true]);
    expect(stderr).toContain("'wide' is left out");
    expect((await run('rules', path('wide.net'), '--format', 'chr')).code).toBe(2);
  });

  test.each([
    ['--format chr --json', 'exclude each other'],
    ['--format eclips', "did you mean 'eclipse'?"],
  ])('%s is bad usage', async (flags, message) => {
    const { code, stderr } = await run('rules', 'and', ...flags.split(' '));
    expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
  });
});
