// The drawing primitives of schematics and timing diagrams. A figure is a box of marks with a known size, and figures
// are composed in rows and columns. Text is measured without a font, so a picture is the same on every machine.

import { printable, widthOf } from '../lines.js';

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** `style` holds names from the style sheet. */
export type Mark =
  | { readonly kind: 'path'; readonly style: string; readonly path: string }
  | (Point & { readonly kind: 'text'; readonly style: string; readonly text: string; readonly size: number })
  | (Point & { readonly kind: 'group'; readonly marks: readonly Mark[]; readonly tooltip?: string });

/** Marks that all lie between the origin and (`width`, `height`). So text overlaps only if figures do. */
export interface Figure {
  readonly width: number;
  readonly height: number;
  readonly marks: readonly Mark[];
}

export const FONT = { small: 10, key: 11, normal: 12, title: 15 } as const;

/** No common monospace font has a wider advance, in ems, so text is measured without the font at hand. */
const ADVANCE = 0.61;
const MAX_NAME_LENGTH = 28;

export function path(style: string, data: string): Mark {
  return { kind: 'path', style, path: data };
}

export function circle({ x, y }: Point, radius: number): string {
  return `M${x - radius} ${y}a${radius} ${radius} 0 1 0 ${2 * radius} 0a${radius} ${radius} 0 1 0 ${-2 * radius} 0Z`;
}

export function rectangle(width: number, height: number, radius = 0): string {
  if (radius === 0) return `M0 0H${width}V${height}H0Z`;
  const corner = (x: number, y: number): string => `A${radius} ${radius} 0 0 1 ${x} ${y}`;
  const [right, bottom] = [width - radius, height - radius];
  return `M${radius} 0H${right}${corner(width, radius)}V${bottom}${corner(right, height)}H${radius}${corner(0, bottom)}V${radius}${corner(radius, 0)}Z`;
}

export function at(x: number, y: number, { marks }: Pick<Figure, 'marks'>, tooltip?: string): Mark {
  return { kind: 'group', x, y, marks, tooltip };
}

export function text(content: string, style = '', size: number = FONT.normal): Figure {
  const width = Math.ceil(widthOf(content) * ADVANCE * size);
  const marks: Mark[] = [{ kind: 'text', x: 0, y: size - 1, style, text: printable(content), size }];
  return { width, height: size + 2, marks };
}

/** How many columns of text fit in a width. */
export function columnsWithin(width: number, size: number): number {
  return Math.floor(Math.floor(width) / (ADVANCE * size));
}

/** A user's name, without its middle if it is long: names that share a beginning mostly differ at the end. */
export function shortened(name: string, most = MAX_NAME_LENGTH): string {
  const characters = [...printable(name)];
  if (characters.length <= most) return name;
  return `${characters.slice(0, most / 2 - 1).join('')}…${characters.slice(-most / 2).join('')}`;
}

/** A figure in the middle of an outline. */
export function enclosed(content: Figure, width: number, height: number, outline: Mark): Figure {
  return { width, height, marks: [outline, at((width - content.width) / 2, (height - content.height) / 2, content)] };
}

/** Figures side by side, centred on one line. */
export function row(figures: readonly Figure[], gap: number): Figure {
  const height = Math.max(0, ...figures.map((figure) => figure.height));
  let x = 0;
  const marks = figures.map((figure) => {
    x += figure.width + gap;
    return at(x - figure.width - gap, (height - figure.height) / 2, figure);
  });
  return { width: Math.max(0, x - gap), height, marks };
}

/** Figures one under another, flush left. */
export function column(figures: readonly Figure[], gap: number): Figure {
  let y = 0;
  const marks = figures.map((figure) => {
    y += figure.height + gap;
    return at(0, y - figure.height - gap, figure);
  });
  return { width: Math.max(0, ...figures.map(({ width }) => width)), height: Math.max(0, y - gap), marks };
}

/** How a domain stands out. Each has a shape of its own, so that colour carries nothing alone. */
export type Emphasis = 'conflict' | 'gain' | 'given' | 'known' | 'open';

const BADGE_HEIGHT = 16;

export function badge(content: string, emphasis: Emphasis): Figure {
  if (emphasis === 'open') return text(content, 'faint');
  if (emphasis === 'known') return text(content, 'strong');
  const words = text(content, emphasis === 'given' ? 'strong given' : 'strong reversed');
  const width = words.width + (emphasis === 'conflict' ? 16 : 10);
  const half = BADGE_HEIGHT / 2;
  const outlines = {
    given: rectangle(width, BADGE_HEIGHT),
    gain: rectangle(width, BADGE_HEIGHT, half),
    conflict: `M0 ${half}L6 0H${width - 6}L${width} ${half}L${width - 6} ${BADGE_HEIGHT}H6Z`,
  };
  return enclosed(words, width, BADGE_HEIGHT, path(`badge ${emphasis}`, outlines[emphasis]));
}
