// Draws timing diagrams. cycle-diagram.ts (derived values) and dump.ts (a simulation) describe one as plain data
// (diagram.ts). Here scale.ts maps times to positions, and wave.ts draws each row.

import {
  at,
  badge,
  circle,
  column,
  type Figure,
  FONT,
  type Mark,
  type Point,
  path,
  shortened,
  text,
} from '../picture/figure.js';
import { type LegendEntry, page } from '../picture/page.js';
import type { Marker, TimingDiagram, Wave, WaveShape, WaveValue } from './diagram.js';
import { type Scale, scaleOf } from './scale.js';
import { type Stretch, stretchesOf, WAVE_HEIGHT, waveMarks } from './wave.js';

const ROW_PITCH = 36;
const LINE_HEIGHT = 16;
const NAME_GAP = 22;
/** Changes that are closer than this cannot be told apart. */
const RESOLUTION = 2;
const MAX_NAME_LENGTH = 44;

/** A timing diagram as SVG, in the style of the schematics. */
export function timingDiagram(diagram: TimingDiagram): string {
  const { axis, waves, markers = [], path: stops = [], glossary = [] } = diagram;
  const scale = scaleOf(diagram);
  const stretches = waves.map(({ changes }) => stretchesOf(changes, scale.x, scale.width, RESOLUTION));
  const flags = flagsOf(markers, scale);
  const top = flags.height + LINE_HEIGHT;
  const height = top + waves.length * ROW_PITCH;
  const middleOf = (wave: number): number => top + (wave + 0.5) * ROW_PITCH;

  const ticks = scale.ticks.map(({ x, label }) => ({ x, label: text(label, 'faint', FONT.small) }));
  const chart: Mark[] = [
    path('rule', scale.grid.map((x) => `M${x} ${top}V${height}`).join('')),
    ...ticks.map(({ x, label }) => at(x - label.width / 2, flags.height, label)),
    ...flags.marks,
    ...markers.map(({ time }) => path('marker', `M${scale.x(time)} ${top}V${height}`)),
    ...stretches.map((wave, i) => at(0, middleOf(i) - WAVE_HEIGHT / 2, { marks: waveMarks(wave) }, waves[i].name)),
    ...arrowMarks(stops.map(({ wave, time }) => ({ x: scale.x(time), y: middleOf(wave) }))),
  ];

  const corner = text('cycles' in axis ? 'cycle' : 'time', 'faint', FONT.small);
  const names = waves.map(nameOf);
  const overhang = Math.max(0, ...ticks.map(({ x, label }) => label.width / 2 - x));
  const left = Math.max(corner.width + overhang, ...names.map(({ width }) => width)) + NAME_GAP;
  const right = Math.max(scale.width, flags.width, ...ticks.map(({ x, label }) => x + label.width / 2));
  const marks = [
    at(0, flags.height, corner),
    ...names.map((name, i) => at(0, middleOf(i) - name.height / 2, name, waves[i].name)),
    at(left, 0, { marks: chart }),
  ];
  const caveat = scale.isEven ? [] : ['Time is not to scale: it is stretched where marked moments lie close together.'];
  const legend = waveLegend(diagram, stretches.flat());
  return page(diagram, { width: left + right, height, marks }, legend, [...glossary, ...caveat]);
}

function nameOf({ name, note }: Wave): Figure {
  const below = note ? [text(shortened(note, MAX_NAME_LENGTH), 'faint', FONT.small)] : [];
  return column([text(shortened(name, MAX_NAME_LENGTH)), ...below], 1);
}

/** The markers' labels, each over its time, on the lowest line that has room. */
function flagsOf(markers: readonly Marker[], scale: Scale): Figure {
  const ends: number[] = [];
  const placed = markers
    .toSorted((a, b) => a.time - b.time)
    .map(({ time, label }) => {
      const words = text(shortened(label, MAX_NAME_LENGTH), 'strong', FONT.key);
      const x = Math.max(-NAME_GAP, scale.x(time) - words.width / 2);
      const free = ends.findIndex((end) => end + LINE_HEIGHT <= x);
      const line = free < 0 ? ends.length : free;
      ends[line] = x + words.width;
      return { x, line, words };
    });
  const height = ends.length * LINE_HEIGHT;
  const marks = placed.map(({ x, line, words }) => at(x, height - (line + 1) * LINE_HEIGHT, words));
  return { width: Math.max(0, ...ends), height, marks };
}

const DOT = 3;
const HEAD = { length: 8, halfWidth: 3 };
/** How far a vertical arrow bows out, to be seen beside the edges that it joins. */
const BOW = 22;

/** A dot on each point, and an arrow from each to the next. */
function arrowMarks(points: readonly Point[]): Mark[] {
  const arrows = points.slice(1).flatMap((to, i) => arrow(points[i], to));
  return [...arrows, ...points.map((point) => path('route', circle(point, DOT)))];
}

function arrow(from: Point, to: Point): Mark[] {
  if (from.x === to.x && from.y === to.y) return [];
  const bend =
    Math.abs(to.x - from.x) < BOW
      ? { x: Math.min(from.x, to.x) - BOW, y: (from.y + to.y) / 2 }
      : { x: from.x + (to.x - from.x) / 8, y: to.y };
  const length = Math.hypot(to.x - bend.x, to.y - bend.y);
  const [dx, dy] = [(to.x - bend.x) / length, (to.y - bend.y) / length];
  const before = (back: number, aside = 0): string =>
    `${to.x - dx * back - dy * aside} ${to.y - dy * back + dx * aside}`;
  const [tip, neck] = [DOT + 2, DOT + 2 + HEAD.length];
  return [
    path('route hollow', `M${from.x} ${from.y}Q${bend.x} ${bend.y} ${before(neck)}`),
    path('route', `M${before(tip)}L${before(neck, HEAD.halfWidth)}L${before(neck, -HEAD.halfWidth)}Z`),
  ];
}

const SAMPLE_WIDTH = 28;

const MEANINGS: readonly (readonly [WaveShape, string])[] = [
  ['word', 'known to have this value'],
  ['unknown', 'undefined'],
  ['floating', 'not driven'],
  ['open', 'not known yet'],
];

/** A key to the marks that these stretches use. */
function waveLegend({ path = [], gainMeaning }: TimingDiagram, stretches: readonly Stretch[]): LegendEntry[] {
  const values = stretches.flatMap(({ value }) => value ?? []);
  const shortest = (test: (value: WaveValue) => boolean): string | undefined =>
    values.filter(test).sort((a, b) => a.text.length - b.text.length)[0]?.text;
  const has = (shape: WaveShape): boolean => values.some((value) => value.shape === shape);
  const [given, gain] = ['given', 'gain'].map((wanted) => shortest(({ emphasis }) => emphasis === wanted));
  const conflict = shortest(({ shape }) => shape === 'conflict');
  const arrow = arrowMarks([4, SAMPLE_WIDTH + 4].map((x) => ({ x, y: 4 })));
  const entries: (false | undefined | LegendEntry)[] = [
    (has('low') || has('high')) && [waveSample('low', 'high'), 'known: false, true'],
    ...MEANINGS.map(([shape, meaning]): false | LegendEntry => has(shape) && [waveSample(shape), meaning]),
    given !== undefined && [badge(given, 'given'), 'given'],
    gain !== undefined && [badge(gain, 'gain'), gainMeaning ?? 'found only by a stronger level'],
    conflict !== undefined && [badge(conflict, 'conflict'), 'no value left'],
    stretches.some(({ value }) => !value) && [waveSample(undefined), 'changes too close to draw'],
    path.length > 1 && [{ width: SAMPLE_WIDTH + 8, height: 8, marks: arrow }, 'from a cause to its effect'],
  ];
  return entries.filter((entry) => !!entry);
}

function waveSample(...shapes: (WaveShape | undefined)[]): Figure {
  const width = SAMPLE_WIDTH / shapes.length;
  const stretches = shapes.map((shape, i) => ({
    left: i * width,
    right: (i + 1) * width,
    value: shape && { shape, text: '' },
  }));
  return { width: SAMPLE_WIDTH, height: WAVE_HEIGHT, marks: waveMarks(stretches) };
}
