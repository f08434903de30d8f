import { circle, type Mark, type Point, path } from '../picture/figure.js';

const DOT = 3;
const HEAD = { length: 8, halfWidth: 3 };
/** How far an upright arrow bows out, to be seen beside the edges that it joins. */
const BOW = 22;

/** A dot on each point, and an arrow from each to the next. */
export function routeMarks(points: readonly Point[]): Mark[] {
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
