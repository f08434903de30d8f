import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Alphabet } from '../../src/logic/alphabet.js';
import { builtInLogic } from '../../src/logic/built-in.js';
import { valuesOf } from '../../src/logic/domain.js';
import { Relation } from '../../src/logic/relation.js';
import { generateRules } from '../../src/rules/generate.js';
import { ANY } from '../../src/rules/rule.js';
import { randomRelation } from '../support/random.js';
import { trials } from '../support/trials.js';
import { literalRules } from './literal-algorithms.js';

function conclusions(rules) {
  return rules
    .flatMap(({ premise, removals }) => {
      const conditions = premise.flatMap((domain, x) => (domain === ANY ? [] : `${x}:${valuesOf(domain)}`)).join(' ');
      return removals.flatMap((domain, y) => valuesOf(domain).map((d) => `${conditions} => ${y}:${d}`));
    })
    .sort();
}

test.each(['equality', 'inclusion'])("the %s rules are those of the paper's literal algorithm", (kind) => {
  fc.assert(
    fc.property(randomRelation(), (relation) => {
      expect(conclusions(generateRules(relation, kind))).toEqual(literalRules(relation, kind));
    }),
    { numRuns: trials(150) },
  );
});

/** Seeded rows, enough of them to fill several words of a bit set. */
function largeRelation(sizes, rowCount) {
  const columns = sizes.map((size, i) => ({
    name: `c${i}`,
    alphabet: new Alphabet(
      'd',
      Array.from({ length: size }, (_, value) => `${value}`),
    ),
  }));
  const row = fc.noBias(fc.tuple(...sizes.map((size) => fc.nat(size - 1))));
  return fc.array(row, { minLength: rowCount, maxLength: rowCount }).map((rows) => Relation.of('r', columns, rows));
}

test.each([
  ['inclusion', [2, 2, 2, 2, 2, 2], 40],
  ['equality', [2, 2, 2, 2, 2, 2, 2, 2], 180],
  ['inclusion', [4, 4, 3, 3], 150],
  ['equality', [32, 32, 2], 400],
])('so are the %s rules over domains of sizes %j', (kind, sizes, rowCount) => {
  fc.assert(
    fc.property(largeRelation(sizes, rowCount), (relation) => {
      expect(conclusions(generateRules(relation, kind))).toEqual(literalRules(relation, kind));
    }),
    { numRuns: trials(2), endOnFailure: true },
  );
});

test('a column may have 32 values', () => {
  const alphabet = new Alphabet(
    'd',
    Array.from({ length: 32 }, (_, value) => `${value}`),
  );
  const columns = ['x', 'y'].map((name) => ({ name, alphabet }));
  const same = Relation.of(
    'same',
    columns,
    alphabet.values.map((_, value) => [value, value]),
  );
  const rules = generateRules(same, 'inclusion');
  expect(rules).toHaveLength(64);
  for (const { premise, removals } of rules) expect(removals).toEqual([~premise[1], ~premise[0]]);
});

test('a bound on premises keeps exactly the rules within it', () => {
  fc.assert(
    fc.property(randomRelation(), fc.constantFrom('equality', 'inclusion'), fc.nat(3), (relation, kind, maxPremise) => {
      const within = generateRules(relation, kind).filter(
        ({ premise }) => premise.filter((domain) => domain !== ANY).length <= maxPremise,
      );
      expect(generateRules(relation, kind, { maxPremise })).toEqual(within);
    }),
  );
});

test('generation gives up just past its limit', () => {
  const and = builtInLogic('boolean').gate('and');
  expect(generateRules(and, 'equality', { maxRules: 6 })).toHaveLength(6);
  expect(generateRules(and, 'equality', { maxRules: 5 })).toBeUndefined();
});
