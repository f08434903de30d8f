import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { check, parseCircuit, solve } from '../../src/index.js';
import { designOf } from '../support/circuits.js';
import { json, scratch } from '../support/cli.js';
import { randomRelation } from '../support/random.js';
import { askSwipl, term } from './swipl.js';

const SIGNALS_PER_DOMAIN = 4;

/** A few constraints on a few signals, some of which are narrowed. With `repeats`, one may stand on two columns. */
function randomQuery(relations, repeats) {
  const picks = fc.array(fc.nat(99), { minLength: 8, maxLength: 8 });
  const constraints = fc.array(fc.tuple(fc.constantFrom(...relations), picks), { minLength: 1, maxLength: 3 });
  const narrowings = fc.array(fc.tuple(fc.nat(99), fc.array(fc.nat(99), { minLength: 1, maxLength: 4 })), {
    maxLength: 4,
  });
  return fc.noBias(fc.tuple(constraints, narrowings, fc.boolean())).map(([chosen, narrowed, joinsLate]) => {
    const alphabets = new Map();
    const calls = chosen.map(([{ name, columns }, choices]) => ({
      name,
      signals: columns.map(({ alphabet }, i) => {
        const index = repeats ? choices[i] % SIGNALS_PER_DOMAIN : (choices[0] + i) % (columns.length + 1);
        const signal = `S_${alphabet.name}_${index}`;
        alphabets.set(signal, alphabet);
        return signal;
      }),
    }));
    const signals = [...alphabets.keys()];
    const inputs = Object.fromEntries(
      narrowed.map(([pick, choices]) => {
        const signal = signals[pick % signals.length];
        const { values } = alphabets.get(signal);
        return [signal, values.filter((_, value) => choices.some((choice) => choice % values.length === value))];
      }),
    );
    return { calls, signals, inputs, joinsLate };
  });
}

/** Domains shrink only after the constraints are posted. With `joinsLate`, so do variables come to be shared. */
function prologOf({ calls, inputs, joinsLate }) {
  const pin = (signal, call, column) => (joinsLate ? `P_${call}_${column}` : signal);
  return [
    ...calls.map(({ name, signals }, i) => `post(${term(name)}(${signals.map((signal, j) => pin(signal, i, j))}))`),
    ...calls.flatMap(({ signals }, i) => signals.map((signal, j) => `${pin(signal, i, j)} = ${signal}`)),
    ...Object.entries(inputs).map(([signal, values]) => `${signal} :: [${values.map(term)}]`),
  ].join(', ');
}

async function expectSameAnswers(text, { rules, maxPremise = undefined, flags = [], count = 60, labels = true }) {
  // Under a bound on premises, the table makes a repeated variable stronger in Prolog than here.
  const queries = fc.sample(randomQuery(designOf(text).relations, maxPremise === undefined), count);
  const goals = queries.flatMap((query) => [
    `${prologOf(query)}, maplist(dom, [${query.signals}], Result)`,
    `${prologOf(query)}, Result = [${query.signals}], ${labels ? 'labeling(Result)' : 'fail'}`,
  ]);
  const bound = maxPremise === undefined ? [] : ['--max-premise', `${maxPremise}`];
  const answers = await askSwipl([scratch({ 'r.net': text })('r.net'), '--rules', rules, ...bound, ...flags], goals);

  let narrowed = 0;
  for (const [i, { calls, signals, inputs }] of queries.entries()) {
    const body = calls.map((call) => `${call.name}(${call.signals})`).join('\n');
    const circuit = parseCircuit(`${text}\ncircuit query(${signals}) {\n${body}\n}`);
    const { basic } = (await check(circuit, { inputs, rules, maxPremise, levels: ['basic'] })).levels;
    const domains = basic.status === 'conflict' ? [] : [signals.map((signal) => basic.signals[signal])];
    // So does a tuple that the rules pass, and that is no row.
    if (maxPremise === undefined || answers[2 * i].length > 0) expect(answers[2 * i], goals[2 * i]).toEqual(domains);
    narrowed += domains.length;
    if (!labels) continue;
    const { solutions } = await solve(circuit, { inputs, limit: Infinity });
    const ours = solutions.map((solution) => signals.map((signal) => solution[signal]).join(' '));
    expect(answers[2 * i + 1].map((tuple) => tuple.join(' ')).sort(), goals[2 * i + 1]).toEqual(ours.sort());
  }
  expect(narrowed).toBeGreaterThan(0);
}

const example = (name) => readFileSync(`circuits/${name}`, 'utf8');

/** The table of a gate or a circuit, declared as a relation. */
async function declared(name, subject, logic) {
  const { columns, rows } = await json('table', subject, '--logic', logic);
  return `logic ${logic}\nrelation ${name}(${columns}) { ${rows.map((row) => row.join(' ')).join('; ')} }`;
}

function randomRelations() {
  const domains = [1, 2, 3, 4].map(
    (size) => `domain d${size} { ${['v0', 'v1', 'v2', 'v3'].slice(0, size).join(' ')} }`,
  );
  const relations = fc.sample(fc.noBias(randomRelation()), 10).map((relation, i) => {
    const columns = relation.columns.map(({ name, alphabet }) => `${name}: d${alphabet.size}`);
    const rows = [...relation.rows()].map((row) => [...row].map((value) => `v${value}`).join(' '));
    return `relation r${i}(${columns}) { ${rows.join('; ')} }`;
  });
  return [...domains, ...relations].join('\n');
}

const AWKWARD_NAMES = `domain odd { 0 00 -1 U é "it's" 'a\\b' dynamic '[]' _ % '|' }
relation length(X: odd, 入力: odd) { 0 00; 00 0; -1 U; é "it's"; 'a\\b' dynamic; '[]' _; % '|'; 0 0 }
relation member(_: odd, is: odd) { 0 é; dynamic '[]'; _ _; U 00; '|' % }
relation not(a: odd) { 0; 00; é; dynamic; _ }
relation revise(a: odd) { 0; U; _ }
relation post(a: odd) { 0; 00; '|' }
relation in(a: odd, b: odd) { 0 0; 00 é; U _ }
relation attr_unify_hook(a: odd, b: odd) { 0 00; é é; _ U }
relation Größe(a: odd, b: odd) { 0 U; 00 -1; é 0 }
relation never(a: odd, b: odd) { }`;

describe.each(['equality', 'inclusion'])('SWI-Prolog and our engine agree under %s rules', (rules) => {
  test.each(['waltz.net', 'msign.net', 'two-kinds.net'])('on %s', (name) =>
    expectSameAnswers(example(name), { rules }),
  );

  test.each(['rcc8.net', 'allen.net'])('on %s', async (name) => {
    await expectSameAnswers(example(name), { rules, count: 20, labels: false });
  });

  test.each([
    ['xor', 'xor', 'boolean'],
    ['equiv', 'equiv', 'kleene'],
    ['full_adder', 'adder.net', 'kleene'],
    ['sum', 'sum', 'ternary'],
    ['not', 'not', 'muth'],
    ['not', 'not', 'std_logic'],
  ])('on %s (%s in %s)', async (name, subject, logic) => {
    await expectSameAnswers(await declared(name, subject, logic), { rules, count: 30 });
  });

  test('on random relations', () => expectSameAnswers(randomRelations(), { rules, count: 150 }));

  test('on irredundant rules', () => expectSameAnswers(randomRelations(), { rules, flags: ['--irredundant'] }));

  test('on bounded premises', () => expectSameAnswers(example('msign.net'), { rules, maxPremise: 1 }));

  test('on names that Prolog would misread', () => expectSameAnswers(AWKWARD_NAMES, { rules, count: 150 }));

  test('on the light switch', async () => {
    const given = "R1 :: ['o-','m-'], R2 :: [b,m,'b-','m-'], allen(R1,R2,R3), Result = [R1,R2,R3]";
    const goals = [`${given}, labeling(Result)`, `${given}, R3 :: [o,s,d], labeling(Result)`];
    expect((await askSwipl(['allen.net', '--rules', rules], goals)).map(({ length }) => length)).toEqual([20, 4]);
  });
});

test("a relation is a predicate too, and Prolog's own predicates stay as they are", async () => {
  const path = scratch({ 'r.net': AWKWARD_NAMES })('r.net');
  const goals = [`${term('Größe')}(0, Result)`, 'length([a,b], Result)', 'member(Result, [a])', 'never(Result, _)'];
  expect(await askSwipl([path], goals)).toEqual([['U'], ['2'], ['a'], []]);
  expect(await askSwipl(['waltz.net'], ['t(X, Y, _), l(X, Z), dom(Z, D), Result = [X, Y, D]'])).toEqual([
    [['r', 'l', ['-', 'l']]],
  ]);
});

test("a gate and a circuit's table are exported", async () => {
  expect(await askSwipl(['xor'], ['xor(A, A, Result)'])).toEqual([['0']]);
  expect(await askSwipl(['adder.net'], ['full_adder(1, _, _, Result, 0)'])).toEqual([['1']]);
  expect(await askSwipl(['impossible.net'], ['length(Result, 13), Goal =.. [impossible|Result], Goal'])).toEqual([[]]);
});

test.each(['.', ':', ',', '[|]', '{}', ':-', '-->', '|', '$VAR', "it's"])(
  "a module may be called %s, which is Prolog's own syntax",
  async (name) => {
    const path = scratch({ 'm.v': `module \\${name} (input a, output y); assign y = ~a; endmodule` })('m.v');
    const functor = term(name === '.' ? '\\.' : name);
    expect(await askSwipl([path], [`Goal =.. [${functor}, 0, Result], post(Goal)`])).toEqual([['1']]);
  },
);
