import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readSignals } from '../../../src/formats/inputs/signals.js';
import { Names } from '../../../src/netlist/naming/names.js';
import { coneOf } from '../../../src/render/schematic/cones.js';
import { netlistOf } from '../../support/circuits.js';

const example = (name) => readFileSync(`circuits/${name}`, 'utf8');

function cone(source, roots, depth?) {
  const netlist = netlistOf(source);
  const name = (signal) => Names.of(netlist).name(signal);
  const piece = coneOf(
    netlist,
    roots.flatMap((root) => readSignals(root, netlist)).map(({ signal }) => signal),
    depth,
  );
  const scopes = [...piece.scopes];
  const signals = [...netlist.alphabets.keys()].filter((signal) => piece.cyclesOf(signal).length > 0);
  return {
    gates: scopes.flatMap(piece.placementsIn).map(({ pins }) => name(pins.at(-1).signal)),
    cutDrivers: signals
      .filter((signal) => piece.isCutOff({ signal, cycle: 0 }))
      .map(name)
      .sort(),
    cutReaders: scopes
      .flatMap((scope) =>
        piece.cutReadersIn(scope).map(({ signal, count }) => `${scope.prefix}${name(signal)}+${count}`),
      )
      .sort(),
    scopes: [...piece.scopes].map(({ prefix }) => prefix).sort(),
  };
}

test('a cone holds all that drives a signal, and counts the readers that it leaves out', () => {
  expect(cone(example('adder.net'), ['o2'])).toMatchObject({
    gates: ['x1', 'o2'],
    cutDrivers: [],
    cutReaders: ['i1+1', 'i2+1', 'i3+1', 'x1+1'],
  });
});

test('a depth counts gates, and cuts the wires that come from further back', () => {
  expect(cone(example('adder.net'), ['o1'], 1)).toMatchObject({ gates: ['o1'], cutDrivers: ['a1', 'a2'] });
  expect(cone(example('adder.net'), ['o1'], 2)).toMatchObject({ gates: ['a1', 'a2', 'o1'], cutDrivers: ['x1'] });
});

test('with no signal named, the cone is that of the outputs', () => {
  expect(cone(example('adder.net'), [], 1).gates).toEqual(['o2', 'o1']);
});

test('a cone ends in a loop', () => {
  expect(cone(example('latch.net'), ['q'])).toMatchObject({ gates: ['q', 'qn'], cutDrivers: [], cutReaders: [] });
});

test('a cone passes through a relation from any column', () => {
  const chain = 'relation r(a, b) { 0 1; 1 0 }\ncircuit t(p, s) { r(p, q); r(q, m); r(m, s) }';
  expect(cone(chain, ['p'], 2)).toMatchObject({ gates: ['q', 'm'], cutReaders: ['m+1'] });
});

test('a cone holds only the instances that it enters', () => {
  expect(cone(example('ripple.net'), ['s[1:0]']).scopes).toEqual(['', 'low.', 'low.bit0.', 'low.bit1.']);
});
