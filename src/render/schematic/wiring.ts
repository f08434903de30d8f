import { groupBy } from '../../base/caches.js';
import { circle, type Mark, type Point, path } from '../picture/figure.js';

/** A straight segment of wire, from `from` to `to` along the row or the column `line`. */
interface Run {
  readonly line: number;
  readonly from: number;
  to: number;
}

const DOT = 3;

/** One wire: every segment once, however many routes share it, and a dot wherever it branches. */
export function wireMarks(routes: readonly (readonly Point[])[], style: string): Mark[] {
  const horizontal = runsOf(routes, 'x', 'y');
  const vertical = runsOf(routes, 'y', 'x');
  const strokes = [
    ...horizontal.map(({ line, from, to }) => `M${from} ${line}H${to}`),
    ...vertical.map(({ line, from, to }) => `M${line} ${from}V${to}`),
  ];
  const dots = horizontal.flatMap((a) =>
    vertical.flatMap((b) => (arms(a, b.line) + arms(b, a.line) >= 3 ? circle({ x: b.line, y: a.line }, DOT) : [])),
  );
  return [path(`wire ${style}`, strokes.join('')), ...(dots.length > 0 ? [path(`dot ${style}`, dots.join(''))] : [])];
}

/** In how many directions a run leaves a point of its line. */
function arms({ from, to }: Run, position: number): number {
  if (position < from || position > to) return 0;
  return position === from || position === to ? 1 : 2;
}

function runsOf(routes: readonly (readonly Point[])[], along: keyof Point, across: keyof Point): Run[] {
  const segments: Run[] = [];
  for (const route of routes) {
    for (let i = 1; i < route.length; i++) {
      const [a, b] = [route[i - 1], route[i]];
      if (Math.abs(a[along] - b[along]) <= Math.abs(a[across] - b[across])) continue;
      segments.push({ line: a[across], from: Math.min(a[along], b[along]), to: Math.max(a[along], b[along]) });
    }
  }
  const merged: Run[] = [];
  for (const runs of groupBy(segments, ({ line }) => line).values()) {
    for (const run of runs.sort((a, b) => a.from - b.from)) {
      const last = merged.at(-1);
      if (last?.line === run.line && run.from <= last.to) last.to = Math.max(last.to, run.to);
      else merged.push(run);
    }
  }
  return merged;
}
