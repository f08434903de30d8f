import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatGiven } from '../../../src/formats/inputs/givens.js';
import { intersectGivens } from '../../../src/netlist/given.js';
import { faultsOf, netlistOf, queryOf } from '../../support/circuits.js';
import { trials } from '../../support/trials.js';

const TEXT = 'circuit inner(p[2] -> q) { q = and(p[0], p[1]) }\ncircuit c(i, a[4] -> y) { low: y = inner(a[1:0]) }';

function given(items, logic = 'kleene') {
  const netlist = netlistOf(TEXT, { logic });
  const merged = [...intersectGivens(queryOf(netlist, items).givens).values()];
  return merged.map(({ name, domain }) => `${name}=${netlist.logic.alphabet.spell(domain).join('/')}`).join(' ');
}

test.each([
  ['i=1', 'i=1'],
  ['i = X , y=TRUE', 'i=u y=1'],
  ['i=u/0', 'i=0/u'],
  ['i!=u', 'i=0/1'],
  ['i={0, u},y!={1}', 'i=0/u y=0/u'],
  ['i!=u,i=1/u', 'i=1'],
  ['i=0,i=1', 'i='],
  ['a=13', 'a[3]=1 a[2]=1 a[1]=0 a[0]=1'],
  ['a=0xD', 'a[3]=1 a[2]=1 a[1]=0 a[0]=1'],
  ['a=0b1u?', 'a[3]=0 a[2]=1 a[1]=u a[0]=0/1/u'],
  ['a[2:1]=2', 'a[2]=1 a[1]=0'],
  ['a[1:0]!=u', 'a[1]=0/1 a[0]=0/1'],
  ['low.p=1', 'low.p[1]=0 low.p[0]=1'],
  ['# known\ni=1  # why\n\n"y"=0,\n', 'i=1 y=0'],
])('%j is %s', (items, expected) => {
  expect(given(items)).toBe(expected);
});

test('a value comes before a number, and where 0 and 1 are not both values, bits are false and true', () => {
  expect(given('i=0x,y=10,a[1:0]=2', 'muth')).toBe('i=0x y=10 a[1]=11 a[0]=00');
  expect(() => given('a=0', 'ternary')).toThrow('would be misread');
  expect(given('i=-1,a[1:0]=0b0+', 'ternary')).toBe('i=- a[1]=0 a[0]=+');
});

test.each([
  ['i=1,j=0', '1:5', "unknown signal 'j'", ''],
  ['q=1', '1:1', "unknown signal 'q'", "did you mean 'low.q'?"],
  ['i=2', '1:3', "'2' is not a value of kleene", '0, 1 and u'],
  ['a=16', '1:3', 'does not fit in 4 bits', '15'],
  ['a=1010', '1:3', 'does not fit', '0b1010'],
  ['a[4]=1', '1:1', "'a' has no bit 4", '3 to 0'],
  ["a=4'hf", '1:3', 'is not a word', '0xd'],
  ['a!=5', '1:4', 'cannot exclude a number', ''],
  ['a=0/1', '1:3', 'one of several numbers', ''],
  ['i', '1:1', 'does not give a signal a value', ''],
  ['i=1 y=0', '1:1', 'unknown signal', 'comma'],
])('%j is refused', (items, at, message, hint) => {
  expect(faultsOf(() => given(items))).toMatchObject([
    { at, message: expect.stringContaining(message), hint: expect.stringContaining(hint) },
  ]);
});

test('what is printed for a given reads back as it, whatever the name', () => {
  const name = fc.string({ unit: fc.constantFrom(...'a1,= "\\#/!\'[]é'), minLength: 1 });
  fc.assert(
    fc.property(name, fc.integer({ min: 0, max: 7 }), (text, domain) => {
      const plain = netlistOf('relation r(a) { 0 }', { logic: 'kleene' });
      const top = { ...plain.top, names: new Map([[text, 0]]) };
      const netlist = { ...plain, top, scopes: [{ ...plain.scopes[0], module: top }] };
      const item = { name: text, signal: 0, domain };
      expect(queryOf(netlist, formatGiven(item, plain.logic.alphabet)).givens).toEqual([item]);
    }),
    { numRuns: trials(500) },
  );
});
