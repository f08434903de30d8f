import fc from 'fast-check';
import { expect, test } from 'vitest';
import { builtInLogic } from '../../src/logic/built-in.js';
import { valuesOf } from '../../src/logic/domain.js';
import { generateRules } from '../../src/rules/generate.js';
import { ANY, premiseSize } from '../../src/rules/rule.js';
import { randomRelation } from '../support/random.js';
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
    { numRuns: 150 },
  );
});

test('a bound on premises keeps exactly the rules within it', () => {
  fc.assert(
    fc.property(randomRelation(), fc.constantFrom('equality', 'inclusion'), fc.nat(3), (relation, kind, maxPremise) => {
      const within = generateRules(relation, kind).filter((rule) => premiseSize(rule) <= maxPremise);
      expect(generateRules(relation, kind, { maxPremise })).toEqual(within);
    }),
  );
});

test('generation gives up just past its limit', () => {
  const and = builtInLogic('boolean').gate('and');
  expect(generateRules(and, 'equality', { maxRules: 6 })).toHaveLength(6);
  expect(generateRules(and, 'equality', { maxRules: 5 })).toBeUndefined();
});
