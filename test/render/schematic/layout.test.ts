import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { randomCircuit } from '../../support/random.js';
import { trials } from '../../support/trials.js';
import { flawsOf, useDrawing } from './picture.js';

const draw = useDrawing();
const circuits = randomCircuit({ logics: ['boolean', 'kleene', 'roth'], loops: true, relations: true, maxGates: 12 });

test('on random circuits no label overlaps a label or a wire, and wires join only their own pins', async () => {
  await fc.assert(
    fc.asyncProperty(circuits, fc.nat(1), async ({ text, items, signals }, levels) => {
      const picture = await draw(text, { inputs: items, levels });
      expect(flawsOf(picture)).toEqual([]);
      expect(picture.words).toEqual(expect.arrayContaining(signals));
    }),
    { numRuns: trials(50) },
  );
});

test('nor in random cones of them', async () => {
  await fc.assert(
    fc.asyncProperty(
      circuits,
      fc.nat(99),
      fc.nat(3),
      fc.nat(1),
      async ({ text, items, signals }, pick, depth, levels) => {
        const root = signals[pick % signals.length];
        const picture = await draw(text, { inputs: items, cone: [root], depth: depth || undefined, levels });
        expect(flawsOf(picture)).toEqual([]);
        expect(picture.words).toContain(root);
      },
    ),
    { numRuns: trials(30) },
  );
});

test('nor on a large sheet, which is laid out another way', async () => {
  const gates = Array.from({ length: 60 }, (_, i) => `w${i + 3} = nand(w${i + 2}, w${(i * 7) % (i + 2)})`);
  expect(flawsOf(await draw(`circuit big(w0, w1, w2 -> w62) { ${gates.join('; ')} }`))).toEqual([]);
});

test.each(readdirSync('circuits').filter((name) => name.endsWith('.net')))('%s is drawn cleanly', async (name) => {
  expect(flawsOf(await draw(readFileSync(`circuits/${name}`, 'utf8')))).toEqual([]);
});

test.each([
  ['a port that passes straight through', 'circuit t(a -> y) { y = a }'],
  ['an instance that does', 'circuit w(a -> y, z) { y = a; z = not(a) }\ncircuit t(a -> y, z) { y, z = w(a) }'],
  ['a gate that reads its own output', 'circuit t(a -> y) { y = or(a, y) }'],
  ['gates that share an output', 'circuit t(a, b -> y) { and(a, b, y); or(a, b, y) }'],
  ['a shared output that nothing reads', 'circuit t(a, b) { and(a, b, y); or(a, b, y) }'],
  ['a signal on two columns', 'relation r(a, b) { 0 0; 0 1 }\ncircuit t(p) { r(p, p) }'],
  [
    'instances with no direction',
    'relation r(a, b) { 0 1; 1 0 }\ncircuit u(a, b) { r(a, m); r(m, b) }\ncircuit t(p, q) { u(p, s); u(q, s) }',
  ],
  ['nothing but ports', 'circuit t(a, b) { }'],
  ['three-state gates', 'logic verilog\ncircuit t(a, e -> y) { y = resolve(bufif0(a, e), notif1(a, e)) }'],
  ['a very wide gate', `circuit t(a[24] -> y) { y = nor(${Array.from({ length: 24 }, (_, i) => `a[${i}]`)}) }`],
])('a circuit with %s is drawn cleanly', async (_, source) => {
  expect(flawsOf(await draw(source))).toEqual([]);
});

test.each([
  ['mux(s, a, b)', ['a', 'b', 's']],
  ['implies(b, a)', ['b', 'a']],
  ['and(b, s, a)', ['b', 's', 'a']],
])("%s keeps its pins in order, which matters in Roth's logic", async (call, order) => {
  const { wires } = await draw(`logic roth\ncircuit t(s, a, b -> y) { y = ${call} }`);
  const reach = (name) => {
    const { runs } = wires.find(({ tooltip }) => tooltip.startsWith(`${name}:`));
    return runs.filter(({ way }) => way === 'H').sort((p, q) => q.right - p.right)[0].top;
  };
  expect(order.toSorted((p, q) => reach(p) - reach(q))).toEqual(order);
});
