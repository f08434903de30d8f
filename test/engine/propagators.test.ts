import fc from 'fast-check';
import { expect, test } from 'vitest';
import { RulePropagator, WideRulePropagator } from '../../src/engine/rule-propagator.js';
import { TablePropagator } from '../../src/engine/table-propagator.js';
import { generateRules } from '../../src/rules/generate.js';
import { randomRelation } from '../support/random.js';
import { trials } from '../support/trials.js';

const withDomains = (options?) =>
  randomRelation(options)
    .filter((relation) => relation.rowCount > 0)
    .chain((relation) => {
      const domains = relation.columns.map(({ alphabet }) => fc.integer({ min: 1, max: alphabet.full }));
      return fc.tuple(fc.constant(relation), fc.tuple(...domains));
    });

/** The fixpoint of a propagator, or null on a conflict. One that calls itself idempotent gets a single call. */
function closure(propagator, start) {
  const domains = Int32Array.from(start);
  for (let before = ''; before !== domains.join(); ) {
    before = domains.join();
    if (!propagator.narrow(domains)) return null;
    if (propagator.idempotent) break;
  }
  return [...domains];
}

function byRules(relation, kind) {
  return new RulePropagator(relation, generateRules(relation, kind), kind === 'inclusion');
}

function arcConsistent(relation, domains) {
  const rows = [...relation.rows()].filter((row) => row.every((value, column) => domains[column] & (1 << value)));
  return rows.length === 0
    ? null
    : domains.map((_, column) => rows.reduce((union, row) => union | (1 << row[column]), 0));
}

test('closure under the inclusion rules is arc consistency', () => {
  fc.assert(
    fc.property(withDomains({ maxValues: 5 }), ([relation, domains]) => {
      expect(closure(byRules(relation, 'inclusion'), domains)).toEqual(arcConsistent(relation, domains));
    }),
    { numRuns: trials(500) },
  );
});

test('both kinds of rule agree on domains of two values', () => {
  fc.assert(
    fc.property(withDomains({ maxValues: 2, maxArity: 6 }), ([relation, domains]) => {
      expect(closure(byRules(relation, 'equality'), domains)).toEqual(closure(byRules(relation, 'inclusion'), domains));
    }),
    { numRuns: trials(500) },
  );
});

test.each(['equality', 'inclusion'])(
  'a table, packed rules and unpacked rules reach one fixpoint of %s rules',
  (kind) => {
    fc.assert(
      fc.property(withDomains(), ([relation, domains]) => {
        const expected = closure(byRules(relation, kind), domains);
        expect(closure(new TablePropagator(relation, kind), domains)).toEqual(expected);
        expect(closure(new WideRulePropagator(relation, generateRules(relation, kind)), domains)).toEqual(expected);
      }),
      { numRuns: trials(500) },
    );
  },
);
