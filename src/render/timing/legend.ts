import { badge } from '../picture/badge.js';
import type { Figure } from '../picture/figure.js';
import type { LegendEntry } from '../picture/page.js';
import type { TimingDiagram, WaveShape, WaveValue } from './diagram.js';
import { routeMarks } from './route.js';
import type { Stretch } from './stretches.js';
import { WAVE_HEIGHT, waveMarks } from './wave.js';

const SAMPLE_WIDTH = 28;

const MEANINGS: readonly (readonly [WaveShape, string])[] = [
  ['word', 'known to have this value'],
  ['unknown', 'undefined'],
  ['floating', 'not driven'],
  ['open', 'not known yet'],
];

/** A key to the marks that these stretches use. */
export function waveLegend({ path = [], gainMeaning }: TimingDiagram, stretches: readonly Stretch[]): LegendEntry[] {
  const values = stretches.flatMap(({ value }) => value ?? []);
  const shortest = (test: (value: WaveValue) => boolean): string | undefined =>
    values.filter(test).sort((a, b) => a.text.length - b.text.length)[0]?.text;
  const has = (shape: WaveShape): boolean => values.some((value) => value.shape === shape);
  const [given, gain] = ['given', 'gain'].map((wanted) => shortest(({ emphasis }) => emphasis === wanted));
  const conflict = shortest(({ shape }) => shape === 'conflict');
  const arrow = routeMarks([4, SAMPLE_WIDTH + 4].map((x) => ({ x, y: 4 })));
  const entries: (false | undefined | LegendEntry)[] = [
    (has('low') || has('high')) && [sample('low', 'high'), 'known: false, true'],
    ...MEANINGS.map(([shape, meaning]): false | LegendEntry => has(shape) && [sample(shape), meaning]),
    given !== undefined && [badge(given, 'given'), 'given'],
    gain !== undefined && [badge(gain, 'gain'), gainMeaning ?? 'found only by a stronger level'],
    conflict !== undefined && [badge(conflict, 'conflict'), 'no value left'],
    stretches.some(({ value }) => !value) && [sample(undefined), 'changes too close to draw'],
    path.length > 1 && [{ width: SAMPLE_WIDTH + 8, height: 8, marks: arrow }, 'from a cause to its effect'],
  ];
  return entries.filter((entry) => !!entry);
}

function sample(...shapes: (WaveShape | undefined)[]): Figure {
  const width = SAMPLE_WIDTH / shapes.length;
  const stretches = shapes.map((shape, i) => ({
    left: i * width,
    right: (i + 1) * width,
    value: shape && { shape, text: '' },
  }));
  return { width: SAMPLE_WIDTH, height: WAVE_HEIGHT, marks: waveMarks(stretches) };
}
