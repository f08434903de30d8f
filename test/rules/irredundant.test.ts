import fc from 'fast-check';
import { expect, test } from 'vitest';
import { builtInLogic } from '../../src/logic/built-in.js';
import { only, valuesOf } from '../../src/logic/domain.js';
import { generateRules } from '../../src/rules/generate.js';
import { irredundant } from '../../src/rules/irredundant.js';
import { randomRelation } from '../support/random.js';
import { trials } from '../support/trials.js';

/** The domains once no rule narrows them, as text, or `conflict`. */
function fixpoint(rules, state) {
  const domains = [...state];
  for (let before = ''; before !== `${domains}`; ) {
    before = `${domains}`;
    for (const { premise, removals } of rules) {
      if (domains.some((domain, i) => domain & ~premise[i])) continue;
      for (const i of domains.keys()) domains[i] &= ~removals[i];
      if (domains.includes(0)) return 'conflict';
    }
  }
  return domains;
}

function everyState({ columns }) {
  const domainsOf = ({ full }) => Array.from({ length: full }, (_, i) => i + 1);
  return columns.reduce(
    (states, { alphabet }) => states.flatMap((state) => domainsOf(alphabet).map((d) => [...state, d])),
    [[]],
  );
}

const anyRuleSet = fc
  .tuple(
    fc.oneof(
      randomRelation({ maxArity: 3 }),
      randomRelation({ maxValues: 3 }),
      randomRelation({ maxArity: 6, maxValues: 2 }),
    ),
    fc.constantFrom('equality', 'inclusion'),
    fc.option(fc.nat(3), { nil: undefined, freq: 2 }),
  )
  .map(([relation, kind, maxPremise]) => ({ relation, rules: generateRules(relation, kind, { maxPremise }) }));

function expectSameFixpoints({ relation, rules }) {
  const fixpoints = (of) => everyState(relation).map((state) => `${fixpoint(of, state)}`);
  expect(fixpoints(irredundant(relation, rules))).toEqual(fixpoints(rules));
}

function expectNoRedundancy({ relation, rules }) {
  const kept = irredundant(relation, rules);
  for (const [index, { premise, removals }] of kept.entries()) {
    const state = relation.columns.map(({ alphabet }, i) => alphabet.full & premise[i]);
    for (const [column, removed] of removals.entries()) {
      for (const value of valuesOf(removed)) {
        const others = kept.with(index, { premise, removals: removals.with(column, removed & ~only(value)) });
        expect(fixpoint(others, state)[column] & only(value)).not.toBe(0);
      }
    }
  }
}

test('every state keeps its fixpoint, and every conflict stays one', () => {
  fc.assert(fc.property(anyRuleSet, expectSameFixpoints), { numRuns: trials(200) });
});

test('no conclusion that is left follows from the others', () => {
  fc.assert(fc.property(anyRuleSet, expectNoRedundancy), { numRuns: trials(200) });
});

test("both hold of Roth's and, whose rules fill several words", () => {
  const relation = builtInLogic('roth').gate('and');
  const rules = generateRules(relation, 'inclusion');
  expect(rules.length).toBeGreaterThan(64);
  expect(irredundant(relation, rules).length).toBeLessThan(rules.length);
  expectSameFixpoints({ relation, rules });
  expectNoRedundancy({ relation, rules });
});
