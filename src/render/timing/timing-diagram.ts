import { at, column, type Figure, FONT, type Mark, path, shortened, text } from '../picture/figure.js';
import { page } from '../picture/page.js';
import type { Marker, TimingDiagram, Wave } from './diagram.js';
import { waveLegend } from './legend.js';
import { routeMarks } from './route.js';
import { type Scale, scaleOf } from './scale.js';
import { stretchesOf } from './stretches.js';
import { WAVE_HEIGHT, waveMarks } from './wave.js';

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
    ...routeMarks(stops.map(({ wave, time }) => ({ x: scale.x(time), y: middleOf(wave) }))),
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

/** The markers' labels, each over its time, on the lowest line that has room for it. */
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
