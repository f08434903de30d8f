import { clamp } from '../../base/lists.js';
import { FONT, text } from '../picture/figure.js';
import type { TimingDiagram } from './diagram.js';
import { stretchesOf, waveLabel } from './wave.js';

/** From times to distances along the axis. */
export interface Scale {
  readonly width: number;
  /** Times outside the axis are at its ends. */
  x(time: number): number;
  /** The vertical lines. */
  readonly grid: readonly number[];
  /** The axis's labels, each by its middle. */
  readonly ticks: readonly { readonly x: number; readonly label: string }[];
  /** False if some span had to be stretched. */
  readonly isEven: boolean;
}

const CYCLE_WIDTH = { least: 40, most: 440 };
const TIME_WIDTH = 760;
/** The last value of a span of time has no duration, and still needs room. */
const TAIL = 48;
const LABEL_GAP = 12;

export function scaleOf(diagram: TimingDiagram): Scale {
  const { axis, markers = [], path = [] } = diagram;
  if ('cycles' in axis) return cycleScale(axis.first ?? 0, axis.cycles, diagram);
  const moments = [...markers, ...path].map(({ time }) => time).filter((time) => time > axis.from && time < axis.to);
  const anchors = [...new Set([axis.from, ...moments, axis.to])].sort((a, b) => a - b);
  return timeScale(anchors, axis.format);
}

/** Cycles are wide enough for every label to fit in the cycles that its value lasts. */
function cycleScale(first: number, cycles: number, { waves }: TimingDiagram): Scale {
  let pitch = CYCLE_WIDTH.least;
  for (const { changes } of waves) {
    for (const { left, right, value } of stretchesOf(changes, (time) => time - first, cycles, 0)) {
      const needed = ((value ? waveLabel(value).width : 0) + LABEL_GAP) / Math.max(1, right - left);
      pitch = Math.max(pitch, Math.min(CYCLE_WIDTH.most, Math.ceil(needed)));
    }
  }
  return {
    width: cycles * pitch,
    x: (time) => clamp(time - first, 0, cycles) * pitch,
    grid: Array.from({ length: cycles + 1 }, (_, cycle) => cycle * pitch),
    ticks: Array.from({ length: cycles }, (_, cycle) => ({ x: (cycle + 0.5) * pitch, label: String(first + cycle) })),
    isEven: true,
  };
}

/** A gate's delay is a millionth of a long run, so the span between two `anchors` is stretched until both can be read. */
function timeScale(anchors: readonly number[], format: (time: number) => string): Scale {
  const [from, to] = [anchors[0], anchors[anchors.length - 1]];
  const least = Math.max(...anchors.map((time) => text(format(time), '', FONT.small).width)) + LABEL_GAP;
  const shares = anchors.slice(1).map((time, i) => (TIME_WIDTH * (time - anchors[i])) / (to - from));
  const places = [0];
  for (const [i, share] of shares.entries()) places.push(places[i] + Math.max(least, share));
  const width = places[shares.length] + TAIL;
  const x = (time: number): number => {
    if (time > to) return width;
    const i = anchors.findLastIndex((anchor) => anchor <= time);
    if (i < 0 || i === shares.length) return places[Math.max(0, i)];
    return places[i] + ((places[i + 1] - places[i]) * (time - anchors[i])) / (anchors[i + 1] - anchors[i]);
  };
  const isClear = (time: number): boolean => places.every((place) => Math.abs(place - x(time)) >= least);
  const times = [...anchors, ...roundTimes(from, to, TIME_WIDTH / (1.5 * least)).filter(isClear)];
  return {
    width,
    x,
    grid: times.map(x),
    ticks: times.map((time) => ({ x: x(time), label: format(time) })),
    isEven: shares.every((share) => share >= least),
  };
}

/** Round times for the ticks, 1, 2 or 5 times a power of ten apart, and at most about `most` of them. */
function roundTimes(from: number, to: number, most: number): number[] {
  const rough = Math.max(1, (to - from) / most);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, i) => (first + i) * step);
}
