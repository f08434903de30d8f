import fc from 'fast-check';
import { expect, test } from 'vitest';
import { explainSignals } from '../../../src/deduction/explain/explain.js';
import { checkLevels } from '../../../src/deduction/levels.js';
import { Names } from '../../../src/netlist/naming/names.js';
import { explainAnswer, explainText } from '../../../src/questions/explain/question.js';
import { netlistOf, queryOf } from '../../support/circuits.js';
import { randomCircuit } from '../../support/random.js';
import { replay } from '../../support/replay.js';
import { trials } from '../../support/trials.js';

/** Every circuit but the top is taken for a library cell. */
function mapped(text: string) {
  const netlist = netlistOf(text);
  for (const { module } of netlist.scopes.slice(1)) module.isLibraryCell = true;
  return netlist;
}

function explained(netlist, name, inputs, level, choice = {}) {
  const signals = name ? [{ name, signal: Names.of(netlist).find(name) }] : [];
  return explainSignals(queryOf(netlist, inputs, choice), signals, level);
}

const CELLS = `circuit inner(a, b -> y) { y = not(and(a, b)) }
circuit nand2(A, B -> Y) { Y = buf(inner(A, B)) }
circuit mux2(S, A, B -> Y) { n = not(S); Y = or(and(n, A), and(S, B)) }
circuit top(idle[17], s, a, b -> y, z) {
  u1: nand2(s, a, p)
  u2: nand2(n, b, q)
  u3: nand2(p, q, y)
  u4: mux2(s, a, b, z)
  n = not(s)
}`;

const textOf = (explanation) =>
  explainText(explanation)
    .map((line) =>
      [line]
        .flat()
        .map((span) => span.text ?? span)
        .join(''),
    )
    .join('\n');

test.each([
  ['its gates', 's=1,b=1', 'basic'],
  ['its table', 'a=1,b=1', 'compound'],
])('a library cell is one step, where %s made the deduction', async (_, inputs, level) => {
  const explanation = await explained(mapped(CELLS), 'z', inputs, level);
  expect(explainAnswer(explanation).steps).toMatchObject([{ kind: 'gate', by: 'mux2', instance: 'u4', line: 8 }]);
  expect(textOf(explanation)).toContain('z = 1  by u4 (mux2)  test.net:8');
});

test.each([
  ['region', 'compound', {}],
  ['search', 'exact', { effort: 0 }],
])('a %s lists each library cell once', async (kind, level, choice) => {
  const explanation = await explained(mapped(CELLS), 'y', 'a=1,b=1', level, choice);
  const [step] = explainAnswer(explanation).steps;
  expect(step).toMatchObject({ kind, if: { a: ['1'], b: ['1'] } });
  expect(step.gates.toSorted()).toEqual(['n', 'u1 (nand2)', 'u2 (nand2)', 'u3 (nand2)']);
  expect(textOf(explanation)).toMatch(/of 4 gates.*\n +the cells u\d \(nand2\), .*; the gate of n/);
});

test('an inner signal is named where it is given or asked about', async () => {
  const stepsOf = async (...question) => explainAnswer(await explained(mapped(CELLS), ...question, 'basic')).steps;
  expect(await stepsOf('u4.n', 's=1')).toMatchObject([{ if: { s: ['1'] }, remove: { 'u4.n': ['1'] } }]);
  expect(await stepsOf('s', 'u4.n=0')).toMatchObject([{ if: { 'u4.n': ['0'] }, remove: { s: ['0'] } }]);
});

test.each([
  ['basic', {}],
  ['compound', {}],
  ['compound', { kind: 'equality' }],
  ['exact', { effort: 0 }],
])('explanations at %s %o replay with no look inside a cell', async (level, choice) => {
  const circuits = randomCircuit({ loops: true }).filter(({ gates }) => gates.some(({ type }) => type === 'half'));
  await fc.assert(
    fc.asyncProperty(circuits, async (random) => {
      const text = random.text
        .replace('circuit top(', 'circuit top(idle[17], ')
        .replace(/(\w+) = half\((.*)\)/g, 'cell_$1: half($2, $1)');
      const netlist = mapped(text);
      const [{ status, domains }] = (await checkLevels(queryOf(netlist, random.items, choice), [level])).levels;
      for (const name of status === 'ok' ? random.signals : [undefined]) {
        const answer = explainAnswer(await explained(netlist, name, random.items, level, choice));
        for (const step of answer.steps) {
          expect(random.signals).toEqual(expect.arrayContaining(Object.keys({ ...step.if, ...step.remove })));
          step.gates &&= step.gates.map((gate) => gate.replace(/cell_(\w+) \(half\)/, '$1'));
        }
        const replayed = replay(random, answer);
        const signal = name && Names.of(netlist).find(name);
        if (name) expect(replayed[name]).toEqual(netlist.alphabets[signal].spell(domains[signal]));
        else expect(Object.values(replayed)).toContainEqual([]);
      }
    }),
    { numRuns: trials(40) },
  );
});
