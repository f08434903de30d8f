import {
  at,
  circle,
  type Figure,
  FONT,
  type Mark,
  type Point,
  path,
  rectangle,
  shortened,
  text,
} from '../picture/figure.js';
import { BUBBLE, type Glyph, LABEL_PITCH, PART_SPACING } from './glyph.js';
import type { SheetPin, SheetSide } from './sheet.js';

const PADDING = 6;
const WEDGE = 5;
const PITCHES: Readonly<Record<SheetSide, number>> = { west: 20, east: LABEL_PITCH };

/** A box with a heading, and its pins named inside it. */
export function boxGlyph(heading: readonly Figure[], pins: readonly SheetPin[], style: string, radius = 0): Glyph {
  const names = pins.map(pinLabel);
  const on = (side: SheetSide): number[] => [...pins.keys()].filter((pin) => pins[pin].side === side);
  const widest = (figures: readonly Figure[]): number => Math.max(0, ...figures.map(({ width }) => width));
  const namesWidth = widest(on('west').map((pin) => names[pin])) + widest(on('east').map((pin) => names[pin]));
  const width = Math.max(widest(heading) + PADDING, namesWidth + 2 * PADDING) + 2 * PADDING;

  let top = PADDING;
  const marks: Mark[] = heading.map((line) => {
    top += line.height + 2;
    return at((width - line.width) / 2, top - line.height - 2, line);
  });
  const spanOf = (side: SheetSide): number => Math.max(0, on(side).length - 1) * PITCHES[side];
  const span = Math.max(spanOf('west'), spanOf('east'));
  const margin = pins.some((pin) => pin.marks?.isActiveLow) ? 2 * BUBBLE : 0;
  const leads = pins.map(({ side = 'west' }, pin): Point[] => {
    const y = top + 8 + (span - spanOf(side)) / 2 + on(side).indexOf(pin) * PITCHES[side];
    marks.push(at(side === 'west' ? PADDING : width - PADDING - names[pin].width, y - 6, names[pin]));
    if (pins[pin].marks?.isClock)
      marks.push(path('port hollow', `M0 ${y - WEDGE}l${WEDGE + 2} ${WEDGE}L0 ${y + WEDGE}`));
    if (pins[pin].marks?.isActiveLow) marks.push(path(style, circle({ x: -BUBBLE, y }, BUBBLE)));
    return [{ x: margin + (side === 'west' ? 0 : width), y }];
  });
  const height = top + span + 22;
  const box = at(margin, 0, { marks: [path(style, rectangle(width, height, radius)), ...marks] });
  return { width: margin + width, height, leads, marks: [box] };
}

/** A clock's name is moved right of the wedge that marks the pin. */
function pinLabel({ name, marks }: SheetPin): Figure {
  const words = text(shortened(name) + (marks?.isBidirectional ? ' ↔' : ''), 'faint', FONT.small);
  return marks?.isClock ? { ...words, width: words.width + WEDGE, marks: [at(WEDGE, 0, words)] } : words;
}

/** How far a frame's contents are from its top. */
const HEADING_HEIGHT = 26;

/** A frame around the drawing of an instance's inside, whose `exits` are on its west and east edges. */
export function frameGlyph(heading: Figure, inside: Figure, exits: readonly Point[], style: string): Glyph {
  const width = Math.max(inside.width, heading.width + 20);
  const height = HEADING_HEIGHT + inside.height + 10;
  const marks = [path(style, rectangle(width, height, 6)), at(10, 7, heading), at(0, HEADING_HEIGHT, inside)];
  return { width, height, marks, leads: exits.map(({ x, y }) => [{ x, y: y + HEADING_HEIGHT }]) };
}

const FLAG_HEIGHT = 20;
const FLAG_MIDDLE = FLAG_HEIGHT / 2;
const FLAG_TIP = 8;

/** A figure with its one pin halfway up a side. */
export function terminalGlyph(figure: Figure, side: SheetSide): Glyph {
  return { ...figure, leads: [[{ x: side === 'west' ? 0 : figure.width, y: figure.height / 2 }]] };
}

/** A flag that points the way the signal flows, or both ways. */
export function portFlag(name: string, isDirected: boolean): Figure {
  const words = text(name);
  const tail = isDirected ? 0 : FLAG_TIP;
  const neck = tail + words.width + (isDirected ? 9 : 4);
  const outline = `M${tail} 0H${neck}L${neck + FLAG_TIP} ${FLAG_MIDDLE}L${neck} ${FLAG_HEIGHT}H${tail}L0 ${FLAG_MIDDLE}Z`;
  const marks = [path('port', outline), at(neck - words.width - 2, 3, words)];
  return { width: neck + FLAG_TIP, height: FLAG_HEIGHT, marks };
}

/** Two strokes across a wire: the wire goes on, but the drawing does not. */
export function breakLine(): Figure {
  return { width: 4, height: 14, marks: [path('port hollow', 'M-3 14L3 0M1 14L7 0')] };
}

export function looseEnd(): Figure {
  return { width: 6, height: 6, marks: [path('port', circle({ x: 3, y: 3 }, 3))] };
}

/** A wire only passes through a frame, but needs room for the label that it gets on the other side. */
export function framePort(): Figure {
  return { width: 2, height: LABEL_PITCH - PART_SPACING, marks: [] };
}
