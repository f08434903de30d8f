import { expect, test } from 'vitest';
import { valueOfDigits } from '../../../src/render/timing/diagram.js';
import { timingDiagram } from '../../../src/render/timing/timing-diagram.js';
import { flawsOf, pictureOf } from '../schematic/picture.js';

const wave = (name, changes) => ({
  name,
  changes: Object.entries(changes).map(([time, digits]) => ({ time: +time, ...valueOfDigits(digits) })),
});
const draw = (diagram) => pictureOf(timingDiagram({ title: 'top', subtitle: 'a dump', ...diagram }));
const span = (from, to) => ({ from, to, format: (time) => `${time} ps` });
const stylesOf = ({ paths }, name) =>
  paths.filter(({ group }) => group.tooltip === name).map(({ style }) => style.join(' '));

test('digits are levels, numbers or undefined', () => {
  expect(['0', '1', '0101', 'x', 'xxx', 'zz', '1x'].map(valueOfDigits).map(Object.values)).toEqual([
    ['low', '0'],
    ['high', '1'],
    ['word', '5'],
    ['unknown', 'x'],
    ['unknown', 'x'],
    ['floating', 'z'],
    ['unknown', '0b1x'],
  ]);
});

test('known, undefined, not known yet and gained differ in more than colour', () => {
  const values = {
    known: { shape: 'word', text: '5' },
    undefined: { shape: 'unknown', text: 'u' },
    open: { shape: 'open', text: '?' },
    gained: { shape: 'word', text: '5', emphasis: 'gain' },
  };
  const waves = Object.entries(values).map(([name, value]) => ({ name, changes: [{ time: 0, ...value }] }));
  const picture = draw({ axis: { cycles: 2 }, waves });
  expect(stylesOf(picture, 'known')).toEqual(['wire known heavy']);
  expect(stylesOf(picture, 'undefined')).toContain('band unknown');
  expect(stylesOf(picture, 'open')).toEqual(['wire open dotted']);
  expect(stylesOf(picture, 'gained')).toContain('badge gain');
  expect(picture.words).toEqual(expect.arrayContaining(['not known yet', 'found only by a stronger level']));
  expect(picture.words).not.toContain('not driven');
});

test('only the values within the axis are drawn, the last of them too, and a repeat is no change', () => {
  const waves = [wave('bus', { 0: '0111', 50: '1000', 120: '1000', 200: '1001', 201: '1011' })];
  const { texts } = draw({ axis: span(100, 200), waves });
  expect(texts.filter(({ group }) => group?.tooltip === 'bus').map(({ text }) => text)).toEqual(['bus', '8', '9']);
});

test('moments that lie close together in a long run are stretched apart, and no text overlaps', () => {
  const times = [0, 9_000_000, 9_000_001, 9_000_002];
  const picture = draw({
    axis: span(0, 9_000_002),
    waves: times.map((time, i) => wave(`<n${i}>`, { 0: '0', [time]: 'x' })),
    markers: times.map((time) => ({ time, label: `a long label for ${time}` })),
    path: times.map((time, i) => ({ wave: i, time })),
  });
  expect(picture.words).toEqual(expect.arrayContaining(times.map((time) => `${time} ps`)));
  expect(picture.words.join(' ')).toContain('not to scale');
  expect(flawsOf({ ...picture, wires: [] })).toEqual([]);
  expect(picture.svg).not.toMatch(/NaN|<n0>/);
});

test('a fast clock is one band, however long it runs', () => {
  const changes = Array.from({ length: 50_000 }, (_, time) => ({ time, ...valueOfDigits(String(time % 2)) }));
  const picture = draw({ axis: span(0, 50_000), waves: [{ name: 'clk', changes }] });
  expect(stylesOf(picture, 'clk')).toEqual(['band', 'wire known heavy']);
});

test('a single instant can be drawn', () => {
  const picture = draw({ axis: span(0, 0), waves: [wave('q', { 0: 'x' })], path: [{ wave: 0, time: 0 }] });
  expect(picture.words).toContain('x');
  expect(picture.svg).not.toContain('NaN');
});
